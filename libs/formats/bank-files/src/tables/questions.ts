/** The questions about a table's columns. Each choice is a value for `--column`. */
import { InputError, quoted } from '@counterfoil/text';
import { Doubt } from '../doubt';
import { columnsOf, type AmountColumns } from './amount-columns';
import type { Direction } from './directions';
import type { Figures } from './figures';
import type { Table } from './table';

const marksShownMax = 6;

const labelsOf = (table: Table, columns: number[]): string =>
  [...new Set(columns)]
    .sort((a, b) => a - b)
    .map((column) => table.label(column))
    .join(' and ');

/** As it is typed in a shell. */
const asOption = (choice: string): string =>
  `--column ${/^[\p{L}\d=:/.+_-]+$/u.test(choice) ? choice : `'${choice.replaceAll("'", "'\\''")}'`}`;

function question(cause: string, all: string[], advice?: string): Doubt {
  const choices = [...new Set(all)];
  return new Doubt(`${cause}; give ${advice ?? choices.map(asOption).join(' or ')}`, 'columns', choices);
}

export function doubtWithoutColumns({ table, numeric }: Figures): InputError {
  const choices = numeric
    .filter((column) => table.values(column).length > 0)
    .map((column) => `amount=${table.nameOf(column)}`);
  return choices.length === 0
    ? new InputError('no column holds amounts that can be read')
    : question('no column is known to hold the amounts', choices);
}

export function doubtAboutColumns(table: Table, sources: AmountColumns[]): Doubt {
  const columns = sources.flatMap(columnsOf);
  const isOnePair = new Set(columns).size === 2 && sources.every(({ amount }) => amount === undefined);
  const choices = sources.map((source) => {
    const role = (['amount', 'out'] as const).find((each) => source[each] !== undefined) ?? 'in';
    return `${role}=${table.nameOf(source[role] ?? 0)}`;
  });
  return question(
    `${labelsOf(table, columns)} could each hold ${isOnePair ? 'the money out' : 'the amounts'}`,
    choices,
  );
}

export function doubtAboutDirection(
  figures: Figures,
  { amount = 0 }: AmountColumns,
  directions: Direction[],
): InputError {
  const { table } = figures;
  if (directions.every(({ by }) => by === 'balance')) return firstLineUnsigned(figures, directions);
  const choices = directions.flatMap(({ answer }) => (answer === undefined ? [] : `direction=${answer}`));
  const columns = labelsOf(
    table,
    directions.flatMap(({ column }) => column ?? []),
  );
  const marks = [...new Set(directions.flatMap((each) => [...(each.marks?.keys() ?? [])]))];
  const example = choices.find((choice) => choice.includes(':'));
  if (example !== undefined) {
    const allOut = `out=${table.nameOf(amount)}`;
    return question(
      `no amount has a sign, and the marks in ${columns} (${marks.slice(0, marksShownMax).map(quoted).join(', ')}) may say which are money out`,
      [...choices, allOut],
      `--column direction=COLUMN:MARKS with all the marks of money out, joined by |, as in ${asOption(example)}; ` +
        `or --column direction=none if all is money in, or ${asOption(allOut)} if all is money out`,
    );
  }
  return question(
    marks.join() === ''
      ? `${columns} may mark only money in, so that amounts without a mark are money out`
      : `the direction may be that of the marks in ${columns}, or that of the signs`,
    choices,
    `${asOption(choices.find((choice) => choice !== 'direction=none') ?? '')} to follow the marks, ` +
      'or --column direction=none to take the amounts as they are written',
  );
}

function firstLineUnsigned({ rows, movements }: Figures, [one, other]: Direction[]): InputError {
  const first = movements.find((at) => one?.sides?.[at] !== other?.sides?.[at]) ?? 0;
  const falling = movements.find((at) => at !== first && one?.sides?.[at] === 'out') ?? first;
  return new InputError(
    `line ${rows[falling]?.line}: the balance falls by this amount, but nothing marks it as money out, ` +
      `and no balance tells the direction of line ${rows[first]?.line}; add a row "Opening balance" with the balance before it`,
  );
}

export function doubtAboutFees(table: Table, fees: number[][], areNamed: boolean): Doubt {
  const columns = labelsOf(table, fees.flat());
  const onTop = [
    ...new Set(fees.flatMap(([first]) => (first === undefined ? [] : `fee=${table.nameOf(first)}`))),
  ];
  return question(
    areNamed
      ? `the fees in ${columns} may come on top of the amounts, or be part of them`
      : `${columns} may hold fees that come on top of the amounts`,
    [...onTop, 'fee=none'],
    `${onTop.map(asOption).join(' or ')} if they come on top, or else --column fee=none`,
  );
}
