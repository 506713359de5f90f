/** What was decided about a table, in words. */
import type { DateOrder } from '@counterfoil/journal';
import { quoted } from '@counterfoil/text';
import { dateFormatOf } from './saved-rules';
import type { Section } from './section';

const orderNames: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };
const linesNamedMax = 5;

export function onLines(what: string, rows: { line: number }[]): string[] {
  const lines = [...new Set(rows.map(({ line }) => line))];
  const more = lines.length > linesNamedMax ? ` and ${lines.length - linesNamedMax} more` : '';
  if (lines.length <= 1) return lines.map((line) => `${what} on line ${line}`);
  return [`${what}s on lines ${lines.slice(0, linesNamedMax).join(', ')}${more}`];
}

export function decisionsOf(section: Section, order: DateOrder): string[] {
  const { table, columns, trial, texts, mark } = section;
  const { source, direction, negativeSide, fees } = trial.reading;
  const label = (column: number | undefined): string =>
    column === undefined ? 'no column' : table.label(column);
  const from = (role: string, column: number | undefined, how = ''): string[] =>
    column === undefined ? [] : [`${role} from ${label(column)}${how}`];
  const hasOrder = /^%-[dm]|^%y/.test(dateFormatOf(section, order) ?? '');
  const signs = {
    sign: '',
    marks: `, in or out by ${label(direction.column)}`,
    cell: ', out unless marked as a credit',
    heading: ', in or out by the heading above',
    balance: ', in or out as the balance moves',
  };
  const amounts =
    source.amount === undefined
      ? `money in from ${label(source.in)}, money out from ${label(source.out)}`
      : `amounts from ${label(source.amount)}${signs[direction.by]}`;
  const { column: balance, isBefore, isOwed, account } = trial.form;
  return [
    ...onLines('title', table.titles),
    table.header === undefined ? 'no header' : `header on line ${table.header.line}`,
    `dates from ${label(columns.date)}${hasOrder ? `, ${orderNames[order]}` : ''}`,
    amounts + (fees.length > 0 ? `, less ${fees.map(label).join(' and ')}` : ''),
    ...(negativeSide === 'in' ? ['money in is written with a minus'] : []),
    ...(mark === undefined ? [] : [`decimal mark ${quoted(mark)}`]),
    `descriptions from ${texts.description.map(label).join(', ') || 'no column'}`,
    ...from('balance', balance, isBefore ? ', before each amount' : ''),
    ...(Boolean(isOwed) !== section.isTurned && trial.holds > 0 ? ['the balances are what is owed'] : []),
    ...from('currency', trial.currency.column),
    ...from('accounts', account),
    ...from('id', columns.id),
    ...onLines(
      'balance',
      section.lines.filter(({ isBalanceOnly }) => isBalanceOnly),
    ),
  ];
}
