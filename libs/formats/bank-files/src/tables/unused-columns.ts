/** Explains each column of amounts or marks that a reading does not use, and warns where it cannot. */
import { absolute, compare, isNegative, isZero } from '@counterfoil/money';
import { columnsOf } from './amount-columns';
import { isProven, statedIn } from './balances';
import { currencyColumns } from './currencies';
import { holdsOnlyMarks, isBalanceMark, marksIn } from './directions';
import type { Section } from './section';

export function unusedColumns(section: Section): { decisions: string[]; warnings: string[] } {
  const { table, figures, trial, texts, columns } = section;
  const { source, direction, fees } = trial.reading;
  const used = [
    ...columnsOf(source),
    ...fees,
    direction.column,
    trial.form.column,
    trial.form.account,
    columns.status,
    columns.id,
  ];
  const decisions: string[] = [];
  const warnings: string[] = [];
  for (const column of table.columns.filter((each) => !used.includes(each))) {
    const heading = table.heading(column);
    const isMoney =
      figures.numeric.includes(column) &&
      !texts.description.includes(column) &&
      (heading.namesAmount || heading.has('fee', 'balance') || figures.looksLikeMoney(column));
    const hasMarks =
      !isMoney && holdsOnlyMarks(marksIn(figures, column)) && !texts.description.includes(column);
    // A plain "IBAN" is more often that of the other side.
    const namesAccounts =
      heading.is('account') ||
      (heading.is('accountName') && !table.values(column).some((cell) => /\d/.test(cell)));
    if (namesAccounts && new Set(table.values(column)).size > 1 && !isProven(trial))
      warnings.push(`${table.label(column)} names several accounts, but all rows are read as those of one`);
    const stated = isMoney ? statedIn(figures, column) : undefined;
    if (stated !== undefined) {
      const taken = `${table.label(column)} is the same in every row, and is taken for the ${stated.anchor === 'start' ? 'opening' : 'closing'} balance`;
      (heading.is('opening', 'closing') ? decisions : warnings).push(taken);
      continue;
    }
    if (isMoney ? figures.nonZero(column).length === 0 : !hasMarks) continue;
    const reason =
      (isMoney ? reasonForAmounts(section, column) : reasonForMarks(section, column)) ??
      (isProven(trial) ? 'the balances agree without it' : undefined);
    if (reason !== undefined) decisions.push(`not ${table.label(column)}: ${reason}`);
    else
      warnings.push(
        `${table.label(column)} holds ${isMoney ? 'amounts' : 'marks of money in and out'} that are not used, and no balance shows that this is right`,
      );
  }
  return { decisions, warnings };
}

function reasonForAmounts({ table, figures, trial }: Section, column: number): string | undefined {
  const [heading, quantities] = [table.heading(column), figures.in(column)];
  const chosen = table.heading(columnsOf(trial.reading.source)[0] ?? -1);
  const isRepeated = (at: number): boolean =>
    isZero(quantities[at] ?? '0') ||
    compare(absolute(quantities[at] ?? '0'), absolute(trial.amounts[at] ?? '0')) === 0;
  if (heading.has('balance')) return 'it is another balance';
  if (heading.has('fee')) return 'its fees are part of the amounts';
  if (figures.movements.every(isRepeated)) return 'it repeats the amounts';
  if (heading.is('gross') || chosen.is('net')) return 'it is before fees';
  if (heading.has('notAmount') && !heading.has('own')) return 'it is no movement of money';
  const isOwn = chosen.has('own') || trial.reading.source.rank === 0;
  const hasOtherCurrency =
    column + 1 !== trial.currency.column && currencyColumns(table).includes(column + 1);
  return heading.has('foreign') || hasOtherCurrency || (isOwn && heading.namesAmount)
    ? 'it is in the currency that was paid'
    : undefined;
}

function reasonForMarks({ figures, trial }: Section, column: number): string | undefined {
  const marks = marksIn(figures, column);
  const agrees = (at: number): boolean => {
    const [side, amount = '0'] = [marks.get(figures.rows[at]?.cells[column] ?? ''), trial.amounts[at]];
    return side === undefined || isZero(amount) || isNegative(amount) === (side === 'out');
  };
  if (figures.movements.every(agrees)) return 'it repeats the direction';
  if (isBalanceMark(figures, column, -1)) return 'it marks the balance';
  return marks.size === 1 ? 'it is the same in every row' : undefined;
}
