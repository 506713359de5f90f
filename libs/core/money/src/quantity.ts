import Decimal from 'decimal.js';

// Trailing zeros record how it was written.
/** An exact decimal, such as "-1200.50". */
export type Quantity = string;

/** Digits that a quantity may have as input. */
export const quantityDigitsMax = 255;

/** The decimals that a quotient shows beyond those of its terms. */
export const quotientPlaces = 6;

// Made on first use, because most reports never need decimal.js loaded.
let Exact: typeof Decimal | undefined;
let Quotient: typeof Decimal | undefined;

/** Its precision is far above that of any allowed input, so nothing rounds. */
function exact(quantity: Quantity): Decimal {
  return new (Exact ??= Decimal.clone({ precision: 100_000 }))(quantity);
}

export function isQuantity(text: string): boolean {
  return /^-?\d+(\.\d+)?$/.test(text) && text.replace(/[-.]/g, '').length <= quantityDigitsMax;
}

export function isZero(quantity: Quantity): boolean {
  return !/[1-9]/.test(quantity);
}

export function isNegative(quantity: Quantity): boolean {
  return quantity.startsWith('-') && !isZero(quantity);
}

export function negate(quantity: Quantity): Quantity {
  if (quantity.startsWith('-')) return quantity.slice(1);
  return isZero(quantity) ? quantity : `-${quantity}`;
}

export function absolute(quantity: Quantity): Quantity {
  return quantity.startsWith('-') ? quantity.slice(1) : quantity;
}

export function decimalPlaces(quantity: Quantity): number {
  const point = quantity.indexOf('.');
  return point < 0 ? 0 : quantity.length - point - 1;
}

export function compare(left: Quantity, right: Quantity): number {
  return exact(left).comparedTo(right);
}

/** As scaled integers. The result has no more decimals than it needs. */
export function multiply(left: Quantity, right: Quantity): Quantity {
  const units = BigInt(left.replace('.', '')) * BigInt(right.replace('.', ''));
  return withPlaces(quantityOfUnits(units, decimalPlaces(left) + decimalPlaces(right)), 0);
}

/** The quantity that is so many units of the last of `places` decimals. */
export function quantityOfUnits(units: bigint | number, places: number): Quantity {
  if (places === 0) return String(units);
  const digits = String(units < 0 ? -units : units).padStart(places + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The only operation that rounds without being told to: a quotient keeps 40 significant digits. */
export function divide(dividend: Quantity, divisor: Quantity): Quantity {
  if (isZero(divisor)) throw new RangeError('Division by zero');
  Quotient ??= Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_EVEN });
  return new Quotient(dividend).dividedBy(divisor).toFixed();
}

/** Rounds halves to even, as Ledger and hledger do for display. The result has exactly `places` decimals. */
export function round(quantity: Quantity, places: number): Quantity {
  if (decimalPlaces(quantity) <= places) return withPlaces(quantity, places);
  return tidy(exact(quantity).toFixed(places, Decimal.ROUND_HALF_EVEN));
}

/** Rounds halves away from zero, as businesses do. */
export function roundAway(quantity: Quantity, places: number): Quantity {
  return tidy(exact(quantity).toFixed(places, Decimal.ROUND_HALF_UP));
}

export const floor = (quantity: Quantity): Quantity => tidy(exact(quantity).floor().toFixed());
export const ceiling = (quantity: Quantity): Quantity => tidy(exact(quantity).ceil().toFixed());
export const truncate = (quantity: Quantity): Quantity => tidy(exact(quantity).trunc().toFixed());

/** The same value with at least `places` decimals, and no more than it needs. */
export function withPlaces(quantity: Quantity, places: number): Quantity {
  const present = decimalPlaces(quantity);
  if (present < places) return quantity + (present === 0 ? '.' : '') + '0'.repeat(places - present);
  let end = quantity.length;
  for (let spare = present - places; spare > 0 && quantity[end - 1] === '0'; spare--) end--;
  return quantity.slice(0, quantity[end - 1] === '.' ? end - 1 : end);
}

/** Drops leading zeros and the sign of zero. */
export function tidy(quantity: Quantity): Quantity {
  if (!quantity.startsWith('0') && !quantity.startsWith('-0')) return quantity;
  const trimmed = quantity.replace(/^(-?)0+(?=\d)/, '$1');
  return isZero(trimmed) ? absolute(trimmed) : trimmed;
}

/** Moves the decimal point, keeping the digits that were written. */
export function shiftPoint(quantity: Quantity, exponent: number): Quantity {
  const places = decimalPlaces(quantity) - exponent;
  const units = BigInt(quantity.replace('.', '') + '0'.repeat(Math.max(0, -places)));
  return quantityOfUnits(units, Math.max(0, places));
}
