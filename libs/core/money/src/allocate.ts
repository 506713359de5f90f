/** Shares of an amount, worked out in whole numbers so that nothing is rounded twice. */
import { decimalPlaces, quantityOfUnits, withPlaces, type Quantity } from './quantity';

const unitsOf = (quantity: Quantity, places: number): bigint =>
  BigInt(withPlaces(quantity, places).replace('.', ''));
const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);

/** `amount × part ÷ whole` to `places` decimals, halves away from zero. */
export function proportion(amount: Quantity, part: Quantity, whole: Quantity, places: number): Quantity {
  const scale = Math.max(decimalPlaces(part), decimalPlaces(whole));
  const own = Math.max(decimalPlaces(amount), places);
  const dividend = unitsOf(amount, own) * unitsOf(part, scale);
  const divisor = unitsOf(whole, scale) * 10n ** BigInt(own - places);
  const rounded = (2n * magnitude(dividend) + magnitude(divisor)) / (2n * magnitude(divisor));
  return quantityOfUnits(dividend < 0n === divisor < 0n ? rounded : -rounded, places);
}

/**
 * Parts that add up to the amount. Each gets its floor, and what is left goes to the largest remainders, ties
 * to the earlier part. Weights may be negative. If they sum to zero, the first part gets everything.
 */
export function allocate(amount: Quantity, weights: Quantity[], places: number): Quantity[] {
  if (decimalPlaces(withPlaces(amount, places)) > places)
    throw new RangeError(`${amount} cannot be shared out in ${places} decimals`);
  const signed = unitsOf(amount, places);
  if (signed === 0n) return weights.map(() => quantityOfUnits(0, places));
  const scale = weights.reduce((most, weight) => Math.max(most, decimalPlaces(weight)), 0);
  const scaled = weights.map((weight) => unitsOf(weight, scale));
  const sum = scaled.reduce((total, weight) => total + weight, 0n);
  if (sum === 0n) return weights.map((_, index) => quantityOfUnits(index === 0 ? signed : 0n, places));
  const whole = magnitude(sum);
  let left = magnitude(signed);
  const parts = scaled.map((weight) => {
    const product = magnitude(signed) * (sum < 0n ? -weight : weight);
    const remainder = ((product % whole) + whole) % whole;
    const units = (product - remainder) / whole;
    left -= units;
    return { units, remainder };
  });
  const byRemainder = parts.toSorted((a, b) => Number(b.remainder - a.remainder));
  for (const part of byRemainder.slice(0, Number(left))) part.units++;
  return parts.map(({ units }) => quantityOfUnits(signed < 0n ? -units : units, places));
}
