/** The ways that one column of amounts may get its signs: as written, from marks, or from the balance. */
import { absolute, compare, isNegative, isZero, subtract } from '@counterfoil/money';
import type { Choices } from './choices';
import type { Figures } from './figures';
import { markPairs } from './languages';
import { runningOrder } from './running-balance';
import { plain, says, sideOfMark, type Side } from './words';

export interface Direction {
  by: 'sign' | 'marks' | 'cell' | 'heading' | 'balance';
  /** That of the marks. */
  column?: number;
  /** What each mark means, as it is written. */
  marks?: Map<string, Side | undefined>;
  /** For each row. A row with marks that say neither has none. */
  sides?: (Side | undefined)[];
  /** Taken only if the file's balances speak for it. */
  needsProof?: boolean;
  /** Nothing but a balance says which mark is money in. */
  isUnoriented?: boolean;
  /** The value of `--column direction=` that chooses it. */
  answer?: string;
}

const marksMax = 12;
const unknownMarksMax = 4;
const asWritten: Direction = { by: 'sign', answer: 'none' };
const creditInCell = /\+|(?<![a-z])(cr|c|h)(?![a-z$])/i;

export function directionCandidates(
  figures: Figures,
  amount: number,
  choices: Choices,
  taken: (number | undefined)[],
): Direction[] {
  if (choices.none.includes('direction')) return [asWritten];
  if (choices.direction === amount) return [byCell(figures, amount)];
  if (choices.direction !== undefined) {
    const marks = marksIn(figures, choices.direction, Infinity);
    const outs = choices.outMarks?.map(plain);
    if (outs === undefined) return assignments(figures, choices.direction, marks);
    const sideOf = (mark: string): Side | undefined =>
      outs.includes(plain(mark)) ? 'out' : isNeutral(mark, marks) ? undefined : (marks.get(mark) ?? 'in');
    return [
      byMarks(figures, choices.direction, new Map([...marks.keys()].map((mark) => [mark, sideOf(mark)]))),
    ];
  }
  const free = figures.table.columns.filter((column) => column !== amount && !taken.includes(column));
  return figures.isUnsigned(amount) ? forUnsigned(figures, amount, free) : forSigned(figures, amount, free);
}

/** The distinct cells of a column, each with the side that it is known to mean. Empty if there are too many. */
export function marksIn(
  { rows, movements }: Figures,
  column: number,
  limit = marksMax,
): Map<string, Side | undefined> {
  const marks = new Map<string, Side | undefined>();
  for (const at of movements) {
    const cell = rows[at]?.cells[column] ?? '';
    if (!marks.has(cell) && marks.set(cell, sideOfMark(cell)).size > limit) return new Map();
  }
  const written = [...marks.keys()].filter(Boolean);
  const pair = markPairs.find(
    (letters) =>
      written.length === 2 && letters.every((letter) => written.some((mark) => plain(mark) === letter)),
  );
  for (const mark of pair ? written : []) marks.set(mark, plain(mark) === pair?.[0] ? 'out' : 'in');
  return marks;
}

const knownSides = (marks: Map<string, Side | undefined>): Set<Side> =>
  new Set([...marks.values()].filter((side) => side !== undefined));
const isNeutral = (mark: string, marks: Map<string, Side | undefined>): boolean =>
  knownSides(marks).size > 0 && says(plain(mark), 'neutral');
const isNamed = ({ table }: Figures, column: number): boolean =>
  table.heading(column).side === 'both' || table.heading(column).is('direction');

export const holdsOnlyMarks = (marks: Map<string, Side | undefined>): boolean =>
  knownSides(marks).size > 0 &&
  [...marks].every(([mark, side]) => side !== undefined || mark === '' || isNeutral(mark, marks));

function byMarks({ rows, table }: Figures, column: number, marks: Map<string, Side | undefined>): Direction {
  const sides = rows.map(({ cells: { [column]: cell = '' } }) =>
    marks.has(cell) ? marks.get(cell) : sideOfMark(cell),
  );
  return { by: 'marks', column, marks, sides, answer: table.nameOf(column) };
}

/** Where only credits are marked, as "100.00 CR", the rest is money out. */
function byCell({ rows, table }: Figures, column: number): Direction {
  const sides = rows.map(({ cells }): Side => (creditInCell.test(cells[column] ?? '') ? 'in' : 'out'));
  return { by: 'cell', column, sides, answer: table.nameOf(column) };
}

/** Each way to give sides to the marks that are not known. */
function assignments(figures: Figures, column: number, marks: Map<string, Side | undefined>): Direction[] {
  const unknown = [...marks.keys()].filter(
    (mark) => marks.get(mark) === undefined && !isNeutral(mark, marks),
  );
  const [known, otherKnown] = knownSides(marks);
  const isTerse = isNamed(figures, column) || [...marks.keys()].every((mark) => mark.length <= 3);
  if (unknown.length === 0) return [byMarks(figures, column, marks)];
  if (unknown.join() === '' && known !== undefined && otherKnown === undefined && isTerse)
    return [byMarks(figures, column, new Map([...marks, ['', known === 'in' ? 'out' : 'in']]))];
  const subsets =
    unknown.length > unknownMarksMax
      ? unknown.slice(0, marksMax).map((mark) => [mark])
      : unknown.reduce<string[][]>((all, mark) => [...all, ...all.map((subset) => [...subset, mark])], [[]]);
  const knownOuts = [...marks.keys()].filter((mark) => marks.get(mark) === 'out');
  return subsets
    .filter(
      (outs) =>
        outs.length + knownOuts.length > 0 &&
        (known !== undefined || outs.length < unknown.length || unknown.length === 1),
    )
    .map((outs) => ({
      ...byMarks(
        figures,
        column,
        new Map([
          ...marks,
          ...unknown.map((mark): [string, Side] => [mark, outs.includes(mark) ? 'out' : 'in']),
        ]),
      ),
      isUnoriented: known === undefined,
      answer:
        figures.table.nameOf(column) +
        (marks.size === 1 && marks.has('') ? '' : `:${[...knownOuts, ...outs].join('|')}`),
    }));
}

function forUnsigned(figures: Figures, amount: number, free: number[]): Direction[] {
  const { table, rows, movements } = figures;
  const fallbacks = [{ ...asWritten, needsProof: true }, ...byBalance(figures, amount, free)];
  const columns = free
    .map((column) => ({ column, marks: marksIn(figures, column) }))
    .filter(({ marks }) => marks.size > 0);
  const sure = columns.filter(({ marks }) => holdsOnlyMarks(marks));
  const merit = ({ column, marks }: (typeof columns)[number]): number =>
    knownSides(marks).size + (isNamed(figures, column) ? 2 : 0);
  // A balance may have a column of marks of its own, which is the further one.
  const [best] = sure.sort(
    (a, b) =>
      Number(isBalanceMark(figures, a.column, amount)) - Number(isBalanceMark(figures, b.column, amount)) ||
      merit(b) - merit(a),
  );
  const named = columns.find(
    ({ column }) =>
      isNamed(figures, column) && !figures.nonZero(column).some((number) => number.includes('.')),
  );
  const found = best && (named === undefined || isNamed(figures, best.column)) ? best : named;
  if (found !== undefined) {
    const all = assignments(figures, found.column, found.marks);
    return [...all, ...(all.length > 1 || all[0]?.isUnoriented ? [asWritten] : []), ...fallbacks];
  }
  const cells = movements
    .filter((at) => !isZero(figures.in(amount)[at] ?? '0'))
    .map((at) => rows[at]?.cells[amount] ?? '');
  const credits = cells.filter((cell) => creditInCell.test(cell));
  if (credits.length > 0 && credits.length < cells.length)
    return [
      byCell(figures, amount),
      ...(credits.every((cell) => /c|h/i.test(cell)) ? [] : [asWritten]),
      ...fallbacks,
    ];
  if (credits.length > 0) return [asWritten];
  if (movements.some((at) => rows[at]?.side === 'out'))
    return [{ by: 'heading', sides: rows.map(({ side }) => side ?? 'in') }, ...fallbacks];
  const longestIn = (column: number): number =>
    Math.max(0, ...table.values(column).map(({ length }) => length));
  const mayBeMarks = ({ column, marks }: (typeof columns)[number]): boolean => {
    const [heading, written] = [table.heading(column), [...marks.keys()]];
    if (
      marks.size < 2 ||
      heading.is('description', 'name', 'remark', 'currency', 'account', 'accountName', 'card') ||
      heading.has('notAmount')
    )
      return false;
    if (knownSides(marks).size > 0) return true;
    if (marks.size > 2 || written.some((mark) => mark.length > 20 || /\d\d/.test(mark))) return false;
    if (heading.is('kind') || written.every((mark) => mark.length <= 3 && !/\d/.test(mark))) return true;
    // Two words in all, beside a text that says more.
    return (
      (movements.length > 2 || !table.heading(amount).namesAmount) &&
      !written.includes('') &&
      !figures.numeric.includes(column) &&
      free.some((other) => !figures.numeric.includes(other) && longestIn(other) > longestIn(column))
    );
  };
  const guesses = table.heading(amount).is('net') ? [] : columns.filter(mayBeMarks).slice(0, 3);
  return [
    asWritten,
    ...guesses.flatMap(({ column, marks }) => assignments(figures, column, marks)),
    ...fallbacks.slice(1),
  ];
}

export const isBalanceMark = ({ table }: Figures, column: number, amount: number): boolean =>
  column - 1 !== amount && table.heading(column - 1).has('balance');

/** Signs and marks may agree, or be each other's opposite as on many cards. Then the marks count. */
function forSigned(figures: Figures, amount: number, free: number[]): Direction[] {
  for (const column of free) {
    const marks = marksIn(figures, column);
    if (!holdsOnlyMarks(marks) || marks.has('') || isBalanceMark(figures, column, amount)) continue;
    const direction = byMarks(figures, column, marks);
    if (knownSides(marks).size < 2 && !isNamed(figures, column)) {
      // "Credit" in every row may be the kind of card.
      if (knownSides(marks).has('in') && figures.nonZero(amount).every(isNegative))
        return [direction, asWritten];
      continue;
    }
    const outs = figures.movements.flatMap((at) =>
      direction.sides?.[at] === 'out' ? (figures.in(amount)[at] ?? []) : [],
    );
    // Many negative debits among positive ones may be reversals, or the signs may be the truth.
    const isUnclear = outs.filter(isNegative).length * 3 >= outs.length && outs.length > 0;
    return [direction, { ...asWritten, needsProof: !isUnclear }];
  }
  return [asWritten];
}

/** Each amount is money out if the balance falls by it. That says nothing of the first. */
function byBalance(figures: Figures, amount: number, free: number[]): Direction[] {
  const { rows, movements, table } = figures;
  const column = table.named('balance').find((each) => figures.numeric.includes(each));
  if (column === undefined || movements.length < 2 || !figures.isComplete(column)) return [];
  const [first = 0, ...later] = runningOrder(
    movements.map((at) => ({ at, amount: '0', date: rows[at]?.date ?? '' })),
  ).ordered.map(({ at }) => at);
  const [amounts, balances] = [figures.in(amount), figures.in(column)];
  const sides: Side[] = rows.map(() => 'in');
  let before = first;
  for (const at of later) {
    const change = subtract(balances[at] ?? '0', balances[before] ?? '0');
    if (compare(absolute(change), amounts[at] ?? '0') !== 0) return [];
    [sides[at], before] = [isNegative(change) ? 'out' : 'in', at];
  }
  const sidesLikeFirst = (each: number): Side[] => {
    const cell = rows[first]?.cells[each];
    const byCell = new Map(later.map((at) => [rows[at]?.cells[each], sides[at]]));
    const tells =
      new Set(byCell.values()).size === 2 &&
      byCell.size <= marksMax &&
      later.every((at) => byCell.get(rows[at]?.cells[each]) === sides[at]);
    const side = tells && cell && !figures.numeric.includes(each) ? byCell.get(cell) : undefined;
    return side ? [side] : [];
  };
  const learned = new Set(free.flatMap(sidesLikeFirst));
  return (learned.size === 1 ? [...learned] : (['in', 'out'] as const)).map((side) => ({
    by: 'balance',
    sides: sides.with(first, side),
    needsProof: true,
    isUnoriented: true,
  }));
}
