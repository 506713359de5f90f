/** What was decided about a table, as a rules file that reads it the same way. */
import { currenciesMeantBy, readDateCell, type DateOrder } from '@counterfoil/journal';
import { columnsOf } from './amount-columns';
import { isMostlyNegative } from './figures';
import { languages, type Topic } from './languages';
import type { Layout } from './layout';
import { isBalance } from './rows';
import type { Section } from './section';
import { phrasesOf, plain, type Side } from './words';

const wordsMax = 40;

/** The format of the first date. Rules also accept a date in any form that has only one reading. */
export function dateFormatOf({ table, columns }: Section, order: DateOrder): string | undefined {
  const cell = table.values(columns.date).find((each) => readDateCell(each, true)) ?? '';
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

const cell = (column: number): string => `%${column + 1}`;
const rule = (name: string, value: string | number | undefined): string[] =>
  value === undefined ? [] : [`${name} ${value}`];
const when = (conditions: string[], action: string): string[] => [
  '',
  `if ${conditions.join('\n& ')}`,
  `  ${action}`,
];
const matches = (column: number, pattern: string): string => `${cell(column)} ^(${pattern})$`;
const anyOf = (words: string[]): string =>
  [...new Set(words.map((word) => word.toLowerCase()))]
    .slice(0, wordsMax)
    .map((word) => word.replace(/[\\^$.|?+()[\]{}*]/g, '\\$&').replace(/\s+/g, ' '))
    .join('|');

/** A later file may have words that this one lacks, so those of its language are added. */
function wordsLike(seen: string[], topic: Topic, related: Topic[]): string[] {
  const plainly = seen.map(plain);
  const own = languages.filter((language) =>
    related.some((each) => phrasesOf(each, [language]).some((phrase) => plainly.includes(plain(phrase)))),
  );
  return phrasesOf(topic, own).filter((phrase) => !phrase.includes('*'));
}

export function rulesOf({ separator, skip }: Layout, section: Section, order: DateOrder): string {
  const { columns, trial, texts, mark } = section;
  const from = (name: string, column: number | undefined): string[] =>
    rule(name, column === undefined ? undefined : cell(column));
  const { column: currencyColumn, fixed } = trial.currency;
  return [
    ...rule('separator', separator === '\t' ? 'tab' : separator),
    ...rule('skip', skip || undefined),
    ...rule('decimal-mark', mark),
    ...rule('date-format', dateFormatOf(section, order)),
    ...from('date', columns.date),
    ...rule('description', texts.description.map(cell).join(' ') || undefined),
    ...from('code', columns.id),
    ...rule(
      'currency',
      currencyColumn === undefined ? fixed && (currenciesMeantBy(fixed)[0] ?? fixed) : cell(currencyColumn),
    ),
    ...amountRules(section),
    ...skipRules(section),
    '',
  ].join('\n');
}

function amountRules({ trial: { reading, form }, isTurned, figures }: Section): string[] {
  const { source, direction, negativeSide, fees } = reading;
  const signed = (name: string, column: number | undefined, isOpposite = false): string[] =>
    rule(name, column === undefined ? undefined : `${isOpposite === isTurned ? '' : '-'}${cell(column)}`);
  // With fees, the bank's posting is what balances the others.
  const [name, isOther] = fees.length > 0 ? ['amount2', true] : ['amount', false];
  const amount = (side: Side): string[] =>
    signed(name, source.amount, ((side === 'out') !== (side === negativeSide)) !== isOther);
  const marks = [...(direction.marks ?? [])];
  const outs = marks.flatMap(([mark, side]) => (side === 'out' ? mark : []));
  const ins = marks.flatMap(([mark, side]) => (side === 'in' ? plain(mark) : []));
  const likeOuts = wordsLike(
    marks.map(([mark]) => mark),
    'out',
    ['in', 'out'],
  ).filter((word) => !ins.includes(plain(word)));
  return [
    ...(fees.length > 0 ? ['account1 assets:bank'] : []),
    ...amount('in'),
    ...signed(`${name}-in`, source.in, (negativeSide === 'in') !== isOther),
    ...signed(`${name}-out`, source.out, (negativeSide === 'out') !== isOther),
    ...fees.flatMap((column, at) => [
      `amount${at + 3} ${isMostlyNegative(figures.nonZero(column)) ? '-' : ''}${cell(column)}`,
      `account${at + 3} expenses:fees`,
    ]),
    ...(fees.length > 0 || form.isBefore || form.account !== undefined
      ? []
      : signed('balance', form.column, form.isOwed)),
    ...(direction.by === 'marks' && direction.column !== undefined
      ? when([matches(direction.column, anyOf([...outs, ...likeOuts]))], amount('out').join())
      : []),
  ];
}

function skipRules({ columns, figures: { rows }, trial, table, lines }: Section): string[] {
  const skip = (column: number | undefined, words: string[]): string[] =>
    column === undefined || words.length === 0 ? [] : when([matches(column, anyOf(words))], 'skip');
  const { status = -1 } = columns;
  const kept = new Set(lines.flatMap(({ line, isBalanceOnly }) => (isBalanceOnly ? [] : line)));
  const statusesOf = (isKept: boolean): string[] => [
    ...new Set(
      rows.flatMap(
        ({ line, kind, cells }) =>
          (kept.has(line) === isKept && (isKept || kind === 'unbooked') && cells[status]) || [],
      ),
    ),
  ];
  const booked = statusesOf(true).map(plain);
  const unbooked = [
    ...statusesOf(false),
    ...wordsLike(table.values(status), 'unbooked', ['booked', 'unbooked']),
  ];
  const figures = rows.filter(
    (row) => row.dateText !== undefined && (isBalance(row) || row.kind === 'total'),
  );
  const { column: marks, marks: sides = [] } = trial.reading.direction;
  return [
    ...skip(
      columns.status,
      unbooked.filter((word) => !booked.includes(plain(word))),
    ),
    ...columns.bookingDates.flatMap((column) => when([matches(column, '-*')], 'skip')),
    ...skip(
      marks,
      [...sides].flatMap(([mark, side]) => (side === undefined ? mark : [])),
    ),
    ...[...new Set(figures.map(({ label }) => label?.column ?? 0))].flatMap((column) =>
      skip(
        column,
        figures.flatMap(({ cells, label }) => (label?.column === column ? (cells[column] ?? []) : [])),
      ),
    ),
    ...when(
      columnsOf(trial.reading.source).map((column) => matches(column, '-?')),
      'skip',
    ),
  ];
}
