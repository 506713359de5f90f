/** A reading is one way to get the amounts of a table. These are all that its headers and cells allow. */
import {
  absolute,
  add,
  compare,
  decimalPlaces,
  isNegative,
  isZero,
  negate,
  subtract,
  type Quantity,
} from '@counterfoil/money';
import { amountCandidates, columnsOf, type AmountColumns } from './amount-columns';
import type { Choices } from './choices';
import type { Columns } from './columns';
import { directionCandidates, type Direction } from './directions';
import { isMostlyNegative, type Figures } from './figures';
import { isBalance } from './rows';
import type { Side } from './words';

export interface Reading {
  source: AmountColumns;
  direction: Direction;
  /** The side that the file writes with a minus. An amount with the other sign than its side's is a reversal. */
  negativeSide?: Side;
  /** The columns of fees that come on top of the amount. */
  fees: number[];
  /** The amounts are yet to be turned round, so a fee adds to them. */
  isReversed: boolean;
  /** Taken only if the file's balances speak for it. */
  needsProof: boolean;
}

const feeColumnsMax = 4;

export function readingsOf(figures: Figures, columns: Columns, choices: Choices): Reading[] {
  const taken = [columns.date, ...columns.otherDates, columns.status, columns.id, columns.account];
  return amountCandidates(figures, choices).flatMap((source) => {
    const directions: Direction[] =
      source.amount === undefined
        ? [{ by: 'sign' }]
        : directionCandidates(figures, source.amount, choices, taken);
    const fees = feeCandidates(figures, source, choices);
    return directions.flatMap((direction) =>
      negativeSides(figures, source, direction).flatMap((negativeSide, at) =>
        fees.map(({ columns, needsProof }) => ({
          ...{ source, direction, negativeSide, fees: columns },
          isReversed: choices.negate === true && source.amount !== undefined && direction.by === 'sign',
          needsProof: needsProof || at > 0 || direction.needsProof === true,
        })),
      ),
    );
  });
}

/** The likeliest first. */
function negativeSides(figures: Figures, source: AmountColumns, { sides }: Direction): (Side | undefined)[] {
  const written = (side: Side): Quantity[] => {
    if (source.amount === undefined) return source[side] === undefined ? [] : figures.nonZero(source[side]);
    const amounts = figures.in(source.amount);
    return figures.movements.flatMap((at) =>
      sides?.[at] === side && !isZero(amounts[at] ?? '0') ? (amounts[at] ?? []) : [],
    );
  };
  const hasSides = source.amount === undefined || sides !== undefined;
  if (!hasSides || columnsOf(source).every((column) => figures.isUnsigned(column))) return [undefined];
  const likeliest = (['out', 'in'] as const).find((side) => isMostlyNegative(written(side)));
  return [...new Set([likeliest, undefined, 'out', 'in'] as const)];
}

/** Those that are called so, and those without a known header whose amounts are all smaller. */
function feeColumns(figures: Figures, source: AmountColumns): number[] {
  const isSmaller = (fee: Quantity | undefined, at: number): boolean =>
    isZero(fee ?? '0') ||
    columnsOf(source).some(
      (column) => compare(absolute(fee ?? '0'), absolute(figures.in(column)[at] ?? '0')) < 0,
    );
  return figures.numeric.filter((column) => {
    const [heading, fees] = [figures.table.heading(column), figures.nonZero(column)];
    if (heading.has('balance', 'notAmount') || columnsOf(source).includes(column) || fees.length === 0)
      return false;
    if (heading.has('fee')) return true;
    const isUnknown = !heading.namesAmount && !heading.has('foreign', 'description', 'name');
    const isAlike = fees.every(
      (fee) => isNegative(fee) === isNegative(fees[0] ?? '') && decimalPlaces(fee) <= 2,
    );
    return (
      isUnknown &&
      isAlike &&
      figures.looksLikeMoney(column) &&
      figures.movements.every((at) => isSmaller(figures.in(column)[at], at))
    );
  });
}

function feeCandidates(
  figures: Figures,
  source: AmountColumns,
  choices: Choices,
): { columns: number[]; needsProof: boolean }[] {
  const { table } = figures;
  const all = feeColumns(figures, source).slice(0, feeColumnsMax);
  const named = all.filter((column) => table.heading(column).has('fee'));
  if (choices.fee !== undefined)
    return [{ columns: named.includes(choices.fee) ? named : [choices.fee], needsProof: false }];
  if (all.length === 0 || choices.none.includes('fee')) return [{ columns: [], needsProof: false }];
  const heading = table.heading(columnsOf(source)[0] ?? -1);
  const isIncluded =
    heading.is('net') ||
    (named.length > 0 && named.every((column) => table.heading(column).has('includedFee')));
  const alone = all.filter((column) => named.length !== 1 || column !== named[0]);
  return [
    { columns: [], needsProof: heading.is('gross') && named.length > 0 },
    ...(named.length > 0 ? [{ columns: named, needsProof: isIncluded }] : []),
    ...alone.map((column) => ({ columns: [column], needsProof: isIncluded || named.length > 0 })),
  ];
}

/** The amount of each row, before any fee. */
export function grossAmounts(
  figures: Figures,
  { source, direction, negativeSide }: Reading,
): (Quantity | undefined)[] {
  const sized = (side: Side, written: Quantity): Quantity =>
    (side === 'out') === (side === negativeSide) ? written : negate(written);
  if (source.amount === undefined) {
    const [received, paid] = [source.in, source.out].map((column) =>
      column === undefined ? [] : figures.in(column),
    );
    return figures.rows.map((_, at) => {
      const [into, out] = [received?.[at], paid?.[at]];
      if (into === undefined || out === undefined)
        return (into && sized('in', into)) ?? (out && sized('out', out));
      return add(sized('in', into), sized('out', out));
    });
  }
  const { sides } = direction;
  if (sides === undefined) return figures.in(source.amount);
  return figures.in(source.amount).map((written, at) => {
    const [side, row] = [sides[at], figures.rows[at]];
    if (written === undefined || side !== undefined) return written && side && sized(side, written);
    return row !== undefined && (isBalance(row) || row.kind === 'total') ? written : undefined;
  });
}

export function netAmounts(figures: Figures, reading: Reading): (Quantity | undefined)[] {
  return reading.fees.reduce(
    (amounts, column) => {
      const [fees, less] = [
        figures.in(column),
        isMostlyNegative(figures.nonZero(column)) === reading.isReversed ? subtract : add,
      ];
      return amounts.map((amount, at) => {
        const fee = fees[at];
        const isFeeAlone =
          amount === undefined && reading.direction.sides === undefined && !isZero(fee ?? '0');
        return fee !== undefined && (amount !== undefined || isFeeAlone) ? less(amount ?? '0', fee) : amount;
      });
    },
    grossAmounts(figures, reading),
  );
}
