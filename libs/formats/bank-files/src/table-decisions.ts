/** What was decided about a table: in words, and as a rules file that reads it the same way. */
import { currenciesMeantBy, readDateCell, type DateOrder } from '@counterfoil/journal';
import { quoted } from '@counterfoil/text';
import { closingWords, moneyOutWords, openingWords, unbookedWords } from './headers';
import type { TableReader } from './table-reader';

const orderNames: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** The format of the first date. Rules also accept a date in any form that has only one reading. */
function dateFormatOf({ table, columns, order }: TableReader): string | undefined {
  const [cell = ''] = table.values(columns.date).filter((each) => readDateCell(each, true));
  const [, first = '', gap = '', , last = '', time = ''] =
    /^(\d+)([-/. ]+)(\d+)[-/. ]+(\d+)(.*)$/.exec(cell) ?? [];
  if (first === '') return undefined;
  const year = (digits: string): string => (digits.length === 4 ? '%Y' : '%y');
  const parts =
    first.length === 4 || order === 'ymd'
      ? [year(first), '%-m', '%-d']
      : [...(order === 'dmy' ? ['%-d', '%-m'] : ['%-m', '%-d']), year(last)];
  const clock = time
    .replace(/\d\d?:\d\d/, '%-H:%M')
    .replace(/:\d\d(\.\d+)?/, ':%S%Q')
    .replace(/[ap]m$/i, '%p');
  return parts.join(gap) + clock.replace(/(Z|[-+]\d\d:?\d\d)$/, '%z');
}

export function decisionsOf(reader: TableReader): string[] {
  const { table, columns, order, mark, takesFee } = reader;
  const label = (column: number | undefined): string =>
    column === undefined ? 'no column' : table.label(column);
  const hasOrder = /^%-[dm]|^%y/.test(dateFormatOf(reader) ?? '');
  const amounts =
    columns.amount === undefined
      ? `money in from ${label(columns.in)}, money out from ${label(columns.out)}`
      : `amounts from ${label(columns.amount)}` +
        (columns.direction === undefined ? '' : `, in or out by ${label(columns.direction)}`);
  return [
    table.header === undefined ? 'no header' : `header on line ${table.header.line}`,
    `dates from ${label(columns.date)}${hasOrder ? `, ${orderNames[order]}` : ''}`,
    amounts + (takesFee ? `, less ${label(columns.fee)}` : ''),
    ...(mark === undefined ? [] : [`decimal mark ${quoted(mark)}`]),
    `descriptions from ${columns.description.map(label).join(', ') || 'no column'}`,
    ...(['balance', 'currency', 'id'] as const).flatMap((role) =>
      columns[role] === undefined ? [] : `${role} from ${label(columns[role])}`,
    ),
  ];
}

export function rulesOf(reader: TableReader, isNegated = false): string {
  const { table, columns, mark, isOutSigned, takesFee } = reader;
  const cell = (column: number): string => `%${column + 1}`;
  const signed = (column: number, isTurned = false): string =>
    `${isTurned === isNegated ? '' : '-'}${cell(column)}`;
  const rule = (name: string, value: string | number | undefined): string[] =>
    value === undefined ? [] : [`${name} ${value}`];
  const from = (name: string, column: number | undefined, form = cell): string[] =>
    rule(name, column === undefined ? undefined : form(column));
  const when = (conditions: string[], action: string): string[] => [
    '',
    `if ${conditions.join('\n& ')}`,
    `  ${action}`,
  ];
  const is = (column: number, words: string): string => `${cell(column)} ^(${words})$`;
  const amountColumns = [columns.amount, columns.in, columns.out].filter((column) => column !== undefined);
  const currency = reader.currency && (currenciesMeantBy(reader.currency)[0] ?? reader.currency);
  const amounts = takesFee
    ? [
        'account1 assets:bank',
        ...from('amount2', columns.amount, (column) => signed(column, true)),
        ...from('amount3', columns.fee),
        'account3 expenses:fees',
      ]
    : [
        ...from('amount', columns.amount, signed),
        ...from('amount-in', columns.in, signed),
        ...from('amount-out', columns.out, (column) => signed(column, isOutSigned)),
        ...from('balance', columns.balance, signed),
      ];
  return [
    ...rule('separator', table.separator === '\t' ? 'tab' : table.separator),
    ...rule('skip', table.skip || undefined),
    ...rule('decimal-mark', mark),
    ...rule('date-format', dateFormatOf(reader)),
    ...from('date', columns.date),
    ...rule('description', columns.description.map(cell).join(' ') || undefined),
    ...from('code', columns.id),
    ...rule('currency', columns.currency === undefined ? currency : cell(columns.currency)),
    ...amounts,
    ...(columns.direction === undefined || columns.amount === undefined
      ? []
      : when([is(columns.direction, moneyOutWords)], `amount ${signed(columns.amount, true)}`)),
    ...(columns.status === undefined ? [] : when([is(columns.status, unbookedWords)], 'skip')),
    ...(reader.lines.some(({ isBalanceOnly }) => isBalanceOnly)
      ? columns.description.flatMap((column) => when([is(column, `${openingWords}|${closingWords}`)], 'skip'))
      : []),
    ...when(
      amountColumns.map((column) => is(column, '-?')),
      'skip',
    ),
    '',
  ].join('\n');
}
