/** Whether a table has money in as positive, or the other way round, as many cards have it. */
import { isNegative, isZero } from '@counterfoil/money';
import { quoted } from '@counterfoil/text';
import { Doubt } from '../doubt';
import { columnsOf } from './amount-columns';
import { isProven, type Trial } from './balances';
import type { Choices } from './choices';
import { isText } from './columns';
import { marksIn } from './directions';
import type { Figures } from './figures';
import { plain, says, sideOfMark } from './words';

const sampledRowsMax = 1_000;

const doubtAboutSigns = (cause: string): Doubt =>
  new Doubt(`${cause}; give --negate if money out is positive in this file, or else --no-negate`, 'negate', [
    'true',
    'false',
  ]);

/** Whether the amounts are to be turned round. */
export function isTurned(
  figures: Figures,
  trial: Trial,
  choices: Choices,

  warnings: string[],
): boolean {
  const signs = new Signs(figures, trial);
  if (choices.negate !== undefined) return choices.negate && !signs.areTurnedAlready;
  const isChosen = (choices.in ?? choices.out ?? choices.outMarks) !== undefined;
  const { source, direction } = trial.reading;
  if (trial.form.isOwed && !isChosen) signs.checkOwed(warnings);
  else if (signs.areAsWritten || ((source.isUnoriented || direction.isUnoriented) && !isChosen)) {
    signs.checkForCard();
    if (!choices.none.includes('direction') && signs.areAsWritten) signs.checkAllIn(warnings);
  }
  return false;
}

class Signs {
  readonly areAsWritten: boolean;
  /** The places of the rows that are read as money in, and as money out. */
  private readonly received: number[];
  private readonly paid: number[];

  constructor(
    private readonly figures: Figures,
    private readonly trial: Trial,
  ) {
    const moving = figures.movements.filter((at) => !isZero(trial.amounts[at] ?? '0'));
    this.paid = moving.filter((at) => isNegative(trial.amounts[at] ?? '0'));
    this.received = moving.filter((at) => !isNegative(trial.amounts[at] ?? '0'));
    this.areAsWritten = trial.reading.source.amount !== undefined && trial.reading.direction.by === 'sign';
  }

  /** The reading takes a positive amount for money out without being told. */
  get areTurnedAlready(): boolean {
    const { negativeSide, direction } = this.trial.reading;
    const isAllOut = negativeSide === undefined && this.received.length === 0;
    return (
      !this.areAsWritten &&
      !this.trial.form.isOwed &&
      (negativeSide === 'in' || direction.by === 'cell' || isAllOut)
    );
  }

  /** A debit raises the balance of a card's statement, but also that of a cash book, where it is money in. */
  checkOwed(warnings: string[]): void {
    const { table } = this.figures;
    const { source, direction } = this.trial.reading;
    const isMostlyOut = this.paid.length > this.received.length;
    if ((this.hasCardHeaders && (!this.areAsWritten || isMostlyOut)) || this.repaymentAmong(this.received))
      return;
    const words = [
      ...columnsOf(source).map((column) => table.heading(column).text),
      ...(direction.marks?.keys() ?? []),
    ];
    if (this.areAsWritten || words.some((word) => says(plain(word), 'ledgerSide')))
      throw doubtAboutSigns(
        'the balance moves against the amounts, so either it is what is owed, or the amounts are the other way round',
      );
    warnings.push('the balance rises with money out, so it is taken for what is owed');
  }

  checkForCard(): void {
    const { table, rows } = this.figures;
    const repayment = this.paid.length > this.received.length ? undefined : this.repaymentAmong(this.paid);
    if (repayment !== undefined)
      throw doubtAboutSigns(
        `${quoted(repayment)} looks like the repayment of a card, but would be money out`,
      );
    if (this.hasCardHeaders && this.received.length > this.paid.length)
      throw doubtAboutSigns('this looks like a card, but most amounts would be money in');
    const unknown =
      this.areAsWritten && this.received.length > this.paid.length
        ? table.columns.find((column) => this.followsSigns(column))
        : undefined;
    if (unknown !== undefined)
      throw doubtAboutSigns(
        `the marks in ${table.label(unknown)} are not known, and most amounts would be money in, as on some cards`,
      );
    for (const column of this.areAsWritten ? table.named('kind') : []) {
      const marks = marksIn(this.figures, column);
      const outs = [...marks].flatMap(([mark, side]) =>
        side === 'out' || says(plain(mark), 'purchase') ? mark : [],
      );
      const kindOf = (at: number): string => rows[at]?.cells[column] ?? '';
      const found = this.received.find((at) => outs.includes(kindOf(at)));
      const isNet = table.heading(this.trial.reading.source.amount ?? -1).is('net');
      if (found !== undefined && !isNet && !this.paid.some((at) => outs.includes(kindOf(at))))
        throw doubtAboutSigns(
          `the rows with ${quoted(kindOf(found))} in ${table.label(column)} would be money in`,
        );
    }
  }

  /** A column that is not called the amount may be one of two, in a month without money in. */
  checkAllIn(warnings: string[]): void {
    if (this.paid.length > 0 || this.received.length === 0 || isProven(this.trial)) return;
    const { table } = this.figures;
    const { amount = -1 } = this.trial.reading.source;
    const mayTellMore = (column: number): boolean => {
      const [only, other] = marksIn(this.figures, column).keys();
      return (
        column !== amount &&
        only !== undefined &&
        other === undefined &&
        (only.length <= 4 || !/[1-9\p{L}]/u.test(only))
      );
    };
    if (!table.heading(amount).namesAmount && (table.header !== undefined || table.columns.some(mayTellMore)))
      throw doubtAboutSigns(
        `no amount in ${table.label(amount)} is negative, and nothing says whether they are money in or out`,
      );
    warnings.push('no amount is negative, so all are read as money in; if all are money out, give --negate');
  }

  /** It has one short mark for all that is positive, and another for all that is negative. */
  private followsSigns(column: number): boolean {
    const { rows, table } = this.figures;
    const marksOf = (places: number[]): string[] => [
      ...new Set(places.map((at) => rows[at]?.cells[column] ?? '')),
    ];
    const [ins, outs] = [marksOf(this.received), marksOf(this.paid)];
    const isMark = (cell: string): boolean => /^\p{L}{1,4}$/u.test(cell) && sideOfMark(cell) === undefined;
    const isOther = table.heading(column).is('description', 'name', 'currency');
    return (
      !isOther &&
      ins.length === 1 &&
      outs.length === 1 &&
      ins[0] !== outs[0] &&
      [...ins, ...outs].every(isMark)
    );
  }

  private get hasCardHeaders(): boolean {
    return this.figures.table.named('card').length > 0;
  }

  private repaymentAmong(places: number[]): string | undefined {
    const { table, rows } = this.figures;
    const texts = table.columns.filter((column) => table.mostly(column, isText));
    return places
      .slice(0, sampledRowsMax)
      .flatMap((at) => texts.map((column) => rows[at]?.cells[column] ?? ''))
      .find((cell) => says(plain(cell), 'repayment'));
  }
}
