/** Reads a table that has no rules. */
import type { IsoDate } from '@counterfoil/calendar';
import {
  currenciesMeantBy,
  isRemark,
  markShownBy,
  ordersFitting,
  quantityOf,
  readDateCell,
  readNumberCell,
  type DateOrder,
  type DecimalMark,
} from '@counterfoil/journal';
import { absolute, isNegative, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { findColumns, type Columns } from './columns';
import { Doubt, doubtAboutMark } from './doubt';
import { closingWords, moneyInWords, moneyOutWords, oneOf, openingWords, unbookedWords } from './headers';
import { runningOrder } from './running-balance';
import { described, plainText, type BankOptions } from './statement';
import type { Row, Table } from './table';
import type { TableLine } from './table-statements';

const [isOut, isIn, isUnbooked] = [oneOf(moneyOutWords), oneOf(moneyInWords), oneOf(unbookedWords)];
const statesBalance = oneOf(`${openingWords}|${closingWords}`);

export class TableReader {
  readonly columns: Columns;
  readonly order: DateOrder;
  readonly mark: DecimalMark | undefined;
  /** The column of money out has minus signs of its own. */
  readonly isOutSigned: boolean;
  /** The currency that the header of the amounts, or a title, names. */
  readonly currency: string | undefined;
  readonly lines: TableLine[];
  readonly warnings: string[] = [];
  /** The balance shows that a fee comes on top of the amount. */
  takesFee = false;
  private readonly amountColumns: number[];
  private readonly dates = new Map<string, IsoDate | undefined>();

  constructor(
    readonly table: Table,
    options: BankOptions,
  ) {
    const columns = (this.columns = findColumns(table, options.columns));
    this.amountColumns = [columns.amount, columns.in, columns.out].filter((column) => column !== undefined);
    const rows = table.rows.filter((row) => this.isMovement(row));
    const numbersIn = (column = -1): ReturnType<typeof readNumberCell>[] =>
      rows.map(({ cells }) => readNumberCell(cells[column] ?? ''));
    this.mark =
      options.decimalMark ?? markShownBy([...this.amountColumns, columns.balance].flatMap(numbersIn));
    this.order = options.dateOrder ?? this.dateOrder(rows);
    const outs = numbersIn(columns.out).map((number) => (number && quantityOf(number, '.')) ?? '0');
    this.isOutSigned = outs.filter(isNegative).length * 2 > outs.filter((out) => !isZero(out)).length;
    this.currency = this.namedCurrency();
    this.lines = this.withFees(rows.flatMap((row) => this.line(row) ?? []));
  }

  private isMovement({ line, cells }: Row): boolean {
    const { date, status = -1 } = this.columns;
    const isDated = this.dates.has(cells[date] ?? '');
    if (
      isUnbooked.test(cells[status] ?? '') ||
      (!isDated && cells.some((cell) => isUnbooked.test(cell)) && !/\d/.test(cells[date] ?? ''))
    )
      this.warnings.push(`line ${line}: left out a row that is not booked`);
    else if (!isDated && isRemark(cells, date, this.amountColumns))
      this.warnings.push(`line ${line}: left out ${quoted(described(cells))}, which has no date`);
    else {
      if (/\d/.test(cells[date] ?? '')) this.dates.set(cells[date] ?? '', undefined);
      return true;
    }
    return false;
  }

  private dateOrder(rows: Row[]): DateOrder {
    const cellOf = ({ cells }: Row): string => cells[this.columns.date] ?? '';
    const [order, other] = ordersFitting(this.dates.keys());
    if (order !== undefined && other === undefined) return order;
    const example = (test: (dmy?: string, mdy?: string) => boolean): string => {
      const row = rows.find((each) => {
        const readings = readDateCell(cellOf(each), true);
        return readings !== undefined && test(readings.dmy, readings.mdy);
      });
      return row === undefined ? 'another date' : `${quoted(cellOf(row))} on line ${row.line}`;
    };
    if (order === undefined)
      throw new InputError(
        `the dates contradict each other: ${example((_, mdy) => !mdy)} cannot have the month first, and ${example((dmy) => !dmy)} cannot have the day first`,
      );
    const datesIn = (within: Row[], pattern: RegExp): string[] =>
      within
        .flatMap(({ cells }) => cells.flatMap((cell) => cell.match(pattern) ?? []))
        .filter((text) => readDateCell(text));
    // A description may quote a date in the other side's order, so in the rows only whole cells count.
    const elsewhere = [
      ...datesIn(this.table.titles, /\b\d\d?[-/]\d\d?[-/]\d{4}\b/g),
      ...datesIn(rows, /^\d\d?[-/]\d\d?[-/]\d{4}\b|^\d\d?\/\d\d?\/\d\d\b/g),
    ];
    const [shown, second] = ordersFitting([...this.dates.keys(), ...elsewhere]);
    if (shown !== undefined && second === undefined) return shown;
    throw new Doubt(
      `${example((dmy, mdy) => dmy !== mdy)} may have the day or the month first, and no day is over 12; give --date-order dmy or --date-order mdy`,
      'dateOrder',
      ['dmy', 'mdy'],
    );
  }

  private namedCurrency(): string | undefined {
    const { header, titles } = this.table;
    const inHeader = this.amountColumns.flatMap(
      (column) => header?.cells[column]?.match(/\p{Sc}|\b[A-Za-z]{3}\b/gu) ?? [],
    );
    const inTitles = titles.flatMap(
      ({ cells }) => /^(?:currency|währung|devise)\W+([A-Z]{3})\b/i.exec(cells.join(' '))?.[1] ?? [],
    );
    return [...inHeader, ...inTitles].find((word) => currenciesMeantBy(word).length > 0);
  }

  private line(row: Row): TableLine | undefined {
    const { line, cells } = row;
    const { columns } = this;
    const text = (column = -1): string | undefined => plainText(cells[column] ?? '') || undefined;
    const overflow = cells.slice(this.table.columns.length).filter(Boolean);
    if (overflow.length > 0 && !columns.description.includes(this.table.columns.length - 1))
      throw new InputError(
        `line ${line} has more fields than the header; a text or number in it may lack its quotation marks`,
      );
    if (this.amountColumns.every((column) => column >= cells.length))
      throw new InputError(`line ${line} ends before its amount; the file may be cut short`);
    const description = described([...columns.description.map((column) => cells[column]), ...overflow]);
    const [date, amount, balance] = [this.date(row), this.amount(row), this.number(row, columns.balance)];
    const unit = this.amountColumns.map((column) => readNumberCell(cells[column] ?? '')?.unit).find(Boolean);
    const currency = text(columns.currency) ?? unit ?? this.currency;
    if (amount !== undefined && !statesBalance.test(description))
      return {
        line,
        date,
        amount,
        description,
        id: text(columns.id),
        name: text(columns.name),
        balance,
        currency,
        fee: this.number(row, columns.fee),
      };
    if (statesBalance.test(description))
      return {
        line,
        date,
        amount: '0',
        description,
        balance: balance ?? amount,
        currency,
        isBalanceOnly: true,
      };
    this.warnings.push(`line ${line}: left out ${quoted(description)}, which has no amount`);
    return undefined;
  }

  private date({ line, cells }: Row): IsoDate {
    const cell = cells[this.columns.date] ?? '';
    const date = this.dates.get(cell) ?? readDateCell(cell, true)?.[this.order];
    if (date === undefined)
      throw new InputError(
        `line ${line}: ${quoted(cell)} in ${this.table.label(this.columns.date)} is not a date`,
      );
    this.dates.set(cell, date);
    return date;
  }

  private amount(row: Row): Quantity | undefined {
    const { amount, in: into, out, direction } = this.columns;
    const [signed, received, paid] = [amount, into, out].map((column) => this.number(row, column));
    if (amount === undefined) {
      if ((received ?? paid) === undefined) return undefined;
      return subtract(received ?? '0', this.isOutSigned ? negate(paid ?? '0') : (paid ?? '0'));
    }
    if (signed === undefined || direction === undefined) return signed;
    const word = row.cells[direction] ?? '';
    if (isOut.test(word) || isIn.test(word)) return isOut.test(word) ? negate(signed) : signed;
    throw new InputError(
      `line ${row.line}: ${quoted(word)} in ${this.table.label(direction)} says neither in nor out`,
    );
  }

  private number({ line, cells }: Row, column = -1): Quantity | undefined {
    const cell = cells[column] ?? '';
    if (/^[-–—]*$/.test(cell)) return undefined;
    const number = readNumberCell(cell);
    if (number === undefined)
      throw new InputError(`line ${line}: ${quoted(cell)} in ${this.table.label(column)} is not an amount`);
    const quantity = quantityOf(number, this.mark);
    if (quantity === undefined) throw doubtAboutMark(line, cell);
    return quantity;
  }

  private withFees(lines: TableLine[]): TableLine[] {
    const hasFees = lines.some(({ fee = '0' }) => !isZero(fee));
    if (!hasFees || this.columns.fee === undefined) return lines;
    const net = lines.map((line) => ({ ...line, amount: subtract(line.amount, absolute(line.fee ?? '0')) }));
    this.takesFee = runningOrder(net).breaks.length < runningOrder(lines).breaks.length;
    if (this.columns.balance === undefined && !/^"net/i.test(this.table.label(this.columns.amount ?? -1)))
      this.warnings.push(
        `the fees in ${this.table.label(this.columns.fee)} are taken to be part of the amounts`,
      );
    return this.takesFee ? net : lines;
  }
}
