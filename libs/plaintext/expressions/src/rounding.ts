import { add, decimalPlaces, isNegative, round, withPlaces, type Quantity } from '@counterfoil/money';

const spareBits = 768;

const bitsOf = (value: bigint): number => value.toString(2).length;
const greatestDivisor = (a: bigint, b: bigint): bigint => (b === 0n ? a : greatestDivisor(b, a % b));

/**
 * Rounds for display. Ledger prints through a binary fraction, so an exact half such as 69.445 goes up or
 * down with that fraction's last bit. Users compare our figures with Ledger's, so halves go the same way.
 */
export function roundAsLedger(quantity: Quantity, places: number): Quantity {
  if (decimalPlaces(quantity) <= places) return withPlaces(quantity, places);
  const exact = withPlaces(quantity, places);
  if (decimalPlaces(exact) !== places + 1 || !exact.endsWith('5')) return round(exact, places);

  const [units, scale] = [BigInt(exact.replace(/[-.]/g, '')), 10n ** BigInt(places + 1)];
  const divisor = greatestDivisor(units, scale);
  const [numerator, denominator] = [units / divisor, scale / divisor];
  const precision = bitsOf(numerator) + bitsOf(denominator) + spareBits;
  let shifted = numerator << BigInt(precision - bitsOf(numerator) + bitsOf(denominator));
  if (bitsOf(shifted / denominator) > precision) shifted >>= 1n;
  const lost = shifted % denominator;
  if (lost === 0n) return round(exact, places);
  const goesOutward = lost * 2n > denominator;
  const nudge = `${goesOutward === isNegative(exact) ? '-' : ''}0.${'0'.repeat(places)}1`;
  return round(add(exact, nudge), places);
}
