/** The columns that may hold a table's amounts, ranked by their headers and by what is in them. */
import { isNegative, isZero } from '@counterfoil/money';
import type { Choices } from './choices';
import { currenciesOf, currencySourceOf } from './currencies';
import type { Figures } from './figures';
import type { Side } from './words';

export interface AmountColumns {
  amount?: number;
  in?: number;
  out?: number;
  /** Lower is likelier. Several of the lowest rank leave a doubt. */
  rank: number;
  /** Nothing but a balance says which of the two is money in. */
  isUnoriented?: boolean;
}

const ranks = {
  ownCurrency: 0,
  ownPair: 1,
  net: 2,
  pair: 3,
  amount: 4,
  longer: 5,
  lone: 5,
  vague: 7,
  foreign: 8,
  money: 9,
  number: 10,
};
const candidatesMax = 12;

export const columnsOf = ({ amount, in: into, out }: Omit<AmountColumns, 'rank'>): number[] =>
  [amount, into, out].filter((column) => column !== undefined);

const otherSide = (side: Side): Side => (side === 'in' ? 'out' : 'in');

export function amountCandidates(figures: Figures, choices: Choices): AmountColumns[] {
  const { table } = figures;
  if (choices.amount !== undefined) return [{ amount: choices.amount, rank: 0 }];
  // Marks may stand in the cells of the amounts.
  const chosen = Object.values({ ...choices, direction: undefined });
  const free = figures.numeric.filter((column) => {
    const heading = table.heading(column);
    const isOther =
      heading.has('balance') || (heading.has('fee') && heading.side === undefined && !heading.is('net'));
    return !chosen.includes(column) && !isOther;
  });
  const sideOf = (column: number): Side | undefined => {
    const { side } = table.heading(column);
    return side === 'both' ? undefined : side;
  };
  const sided = (side: Side): number[] => {
    const all = free.filter((column) => sideOf(column) === side);
    const filled = all.filter((column) => table.values(column).length > 0);
    return filled.length > 0 ? filled : all;
  };
  const isIdle = (column: number): boolean => figures.filled(column).length === 0;
  const hasNamed = free.some((column) => table.heading(column).namesAmount && !isIdle(column));
  const usable = free.filter(
    (column) =>
      figures.movements.length === 0 || (hasNamed ? !isIdle(column) : table.values(column).length > 0),
  );
  const complementOf = (column: number): number | undefined =>
    usable
      .filter(
        (other) =>
          fillsGaps(figures, other, column) &&
          rankOf(figures, other) !== undefined &&
          !table.heading(other).has('foreign'),
      )
      .sort((a, b) => figures.filled(b).length - figures.filled(a).length)[0];
  const holdsOnlyBalances = (column: number): boolean =>
    isIdle(column) && figures.in(column).some((number) => !isZero(number ?? '0'));
  for (const side of ['in', 'out'] as const) {
    const column = choices[side];
    if (column === undefined) continue;
    const other =
      choices[otherSide(side)] ??
      complementOf(column) ??
      sided(otherSide(side))[0] ??
      usable.find(holdsOnlyBalances);
    return [{ [side]: column, [otherSide(side)]: other, rank: 0 }];
  }

  const pairs = sided('in').flatMap((into, at): AmountColumns[] => {
    const outs = sided('out');
    const out =
      outs.length === sided('in').length
        ? outs[at]
        : (outs.find((each) => fillsGaps(figures, each, into)) ?? outs[0]);
    const heading = table.heading(into);
    const rank = heading.has('own') ? ranks.ownPair : heading.has('foreign') ? ranks.foreign : ranks.pair;
    return out !== undefined && (usable.includes(into) || usable.includes(out))
      ? [{ in: into, out, rank }]
      : [];
  });
  const singles = usable
    .filter((column) => !pairs.some((pair) => columnsOf(pair).includes(column)))
    .flatMap((column): AmountColumns[] => {
      const [rank, side] = [rankOf(figures, column), sideOf(column)];
      if (rank === undefined) return [];
      const other = rank === ranks.foreign ? undefined : complementOf(column);
      if (other === undefined)
        return [{ [side ?? 'amount']: column, rank: rank + (figures.isComplete(column) ? 0 : 0.5) }];
      const found = pairings(figures, column, other, [side, sideOf(other)]);
      // Beside a column that is called the amount, the other may be no amount at all.
      const alone =
        found.length > 1 && side === undefined && table.heading(column).namesAmount
          ? [{ amount: column }]
          : [];
      return [...found, ...alone].map((each) => ({
        ...each,
        rank: Math.min(rank, rankOf(figures, other) ?? rank),
      }));
    });
  const distinct = new Map(
    [...pairs, ...singles].map((each) => [`${each.amount} ${each.in} ${each.out}`, each]),
  );
  return withOwnCurrencyFirst(
    figures,
    [...distinct.values()].sort((a, b) => a.rank - b.rank).slice(0, candidatesMax),
  );
}

function rankOf(figures: Figures, column: number): number | undefined {
  const heading = figures.table.heading(column);
  if (heading.is('net')) return ranks.net;
  if (heading.has('own') && heading.namesAmount) return ranks.net;
  if (heading.has('foreign')) return heading.has('notAmount') ? undefined : ranks.foreign;
  if (heading.is('amount') || heading.side === 'both')
    return heading.side === 'in' || heading.side === 'out' ? ranks.lone : ranks.amount;
  if (heading.side !== undefined) return ranks.lone;
  if (heading.has('notAmount')) return undefined;
  if (heading.is('gross', 'vagueAmount')) return ranks.vague;
  if (heading.has('amountWord')) return ranks.longer;
  if (heading.is('description', 'name', 'id')) return undefined;
  return figures.looksLikeMoney(column) ? ranks.money : ranks.number;
}

/** It has an amount in some rows, and only in those where the other has none. */
function fillsGaps(figures: Figures, column: number, other: number): boolean {
  const [filled, others] = [figures.filled(column), figures.in(other)];
  return column !== other && filled.length > 0 && filled.every((at) => isZero(others[at] ?? '0'));
}

/** The ways that two columns can be money in and money out. */
function pairings(
  figures: Figures,
  first: number,
  second: number,
  [firstSide, secondSide]: (Side | undefined)[],
): Omit<AmountColumns, 'rank'>[] {
  const [firstIsOut, firstIsIn] = [
    { out: first, in: second },
    { in: first, out: second },
  ];
  if (firstSide !== secondSide) return [firstSide === 'in' || secondSide === 'out' ? firstIsIn : firstIsOut];
  const isAllNegative = (column: number): boolean =>
    figures.filled(column).length > 0 && figures.nonZero(column).every(isNegative);
  // A card's file may put the minus on its credits, so only the first column's settles it.
  if (isAllNegative(Math.min(first, second)) && figures.isUnsigned(Math.max(first, second)))
    return [first < second ? firstIsOut : firstIsIn];
  return [firstIsOut, firstIsIn].map((pair) => ({ ...pair, isUnoriented: true }));
}

/** Where the likeliest amounts are in several currencies and others are all in one, those are the account's. */
function withOwnCurrencyFirst(figures: Figures, candidates: AmountColumns[]): AmountColumns[] {
  const [first, second] = candidates;
  if (first === undefined || second === undefined) return candidates;
  const currenciesIn = (candidate: AmountColumns): string[] => {
    const all = currenciesOf(figures, columnsOf(candidate), currencySourceOf(figures, columnsOf(candidate)));
    return [...new Set(figures.movements.flatMap((at) => all[at]?.toUpperCase() ?? []))];
  };
  const isWhole = (candidate: AmountColumns): boolean =>
    figures.movements.every((at) =>
      columnsOf(candidate).some((column) => figures.in(column)[at] !== undefined),
    );
  const likeliest = currenciesIn(first);
  return candidates.map((candidate) => {
    const [only, other] =
      candidate === first || candidate.rank >= ranks.number || !isWhole(candidate)
        ? []
        : currenciesIn(candidate);
    if (only === undefined || other !== undefined) return candidate;
    if (likeliest.length > 1 && first.rank > ranks.net) return { ...candidate, rank: ranks.ownCurrency };
    const isRival =
      likeliest.length === 1 &&
      likeliest[0] !== only &&
      first.rank > ranks.net &&
      Math.floor(candidate.rank) !== ranks.foreign;
    return isRival ? { ...candidate, rank: first.rank } : candidate;
  });
}
