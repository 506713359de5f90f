import { compare, isNegative, isZero, negate, roundAway, type Quantity } from './quantity';
import { add, subtract } from './sum';

/** What is left this many decimals beyond the last is the end of a division, and no imbalance. */
const divisionPlaces = 4;

const sumOf = (quantities: Quantity[]): Quantity => quantities.reduce((sum, next) => add(sum, next), '0');

/**
 * Rounds signed amounts. An undefined one takes the rest. Otherwise, if they sum to zero only until they are
 * rounded, each side is brought to its rounded total by largest remainders, with ties to the earlier amount.
 */
export function roundedToBalance(amounts: (Quantity | undefined)[], places: number): Quantity[] {
  const exact = amounts.map((amount) => amount ?? '0');
  const rounded = exact.map((amount) => roundAway(amount, places));
  const left = sumOf(rounded);
  if (amounts.includes(undefined)) return rounded.with(amounts.indexOf(undefined), negate(left));
  if (isZero(left) || !isZero(roundAway(sumOf(exact), places + divisionPlaces))) return rounded;
  const debits = exact.map((amount) => (isNegative(amount) ? '0' : amount));
  const credits = exact.map((amount) => (isNegative(amount) ? negate(amount) : '0'));
  const total = roundAway(sumOf(debits), places);
  const debited = roundedToTotal(debits, total, places);
  return roundedToTotal(credits, total, places).map((credit, at) => subtract(debited[at] ?? '0', credit));
}

function roundedToTotal(amounts: Quantity[], total: Quantity, places: number): Quantity[] {
  const unit = places === 0 ? '1' : `0.${'1'.padStart(places, '0')}`;
  const parts = amounts.map((amount) => {
    const nearest = roundAway(amount, places);
    const rounded = compare(nearest, amount) > 0 ? subtract(nearest, unit) : nearest;
    return { rounded, remainder: subtract(amount, rounded) };
  });
  let left = subtract(total, sumOf(parts.map(({ rounded }) => rounded)));
  for (const part of parts.toSorted((a, b) => compare(b.remainder, a.remainder))) {
    if (isZero(left)) break;
    part.rounded = add(part.rounded, unit);
    left = subtract(left, unit);
  }
  return parts.map(({ rounded }) => rounded);
}
