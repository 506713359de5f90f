/** Amounts go from decimal strings to text and back. Only `plotted` makes a float of one. */
import {
  absolute,
  decimalPlaces,
  formatAmount,
  isNegative,
  minorPlaces,
  roundAway,
  scanAmount,
  shiftPoint,
  usualStyle,
  withPlaces,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { readTyped, TypedError } from './typed';

const grouped = { ...usualStyle('', 0), groupMark: ',' };
const knownPlaces = new Map<string, number>();

export function placesOf(currency: string): number {
  const places = knownPlaces.get(currency) ?? minorPlaces(currency);
  knownPlaces.set(currency, places);
  return places;
}

/** Every digit, unless `places` rounds it. */
export function formatQuantity(quantity: Quantity, places?: number | null): string {
  const shown = typeof places === 'number' ? roundAway(quantity, places) : quantity;
  return signOf(shown) + formatAmount({ quantity: absolute(shown), commodity: '' }, grouped);
}

export function formatMoney({ quantity, commodity }: Amount, places?: number): string {
  const number = formatQuantity(quantity, places);
  if (commodity === '') return number;
  return usualStyle(commodity, 0).side === 'prefix'
    ? number.replace(/\d/, (digit) => commodity + digit)
    : `${number}\u00a0${commodity}`;
}

export function formatPercent(share: Quantity, places = 0): string {
  return `${formatQuantity(shiftPoint(share, 2), places)}%`;
}

export const formatCount = (count: number): string => count.toLocaleString('en');

/** A quantity with no more decimals than it needs. */
export const formatUnits = (quantity: Quantity): string => formatQuantity(withPlaces(quantity, 0));

/** Where a figure goes on a chart. */
export const plotted = (quantity: Quantity): number => Number(quantity);

/** Reads `1,200.50`, `12,5` or `30 EUR`. A bare number is in `currency`, with at least its usual decimals. */
export function parseAmount(text: string, currency: string): Amount {
  const written = text.trim();
  const found = readTyped(written, () =>
    scanAmount(written, 0, { dialect: 'ledger', decimalMarkOf: () => undefined }),
  );
  if (found?.end !== written.length)
    throw new TypedError(`${quoted(written)} is not an amount. Type one such as 1,200.50`, written);
  // As a group of thousands it would be a thousand times too much, and nobody groups that way.
  if (/(^|\D)0,\d{3}(\D|$)/.test(written))
    throw new TypedError(`write ${quoted(written)} with a decimal point`, written);
  const { quantity, commodity } = found.amount;
  if (commodity !== '') return found.amount;
  const places = currency === '' ? 0 : placesOf(currency);
  return { quantity: withPlaces(quantity, Math.max(places, decimalPlaces(quantity))), commodity: currency };
}

export function parseQuantity(text: string): Quantity {
  const { quantity, commodity } = parseAmount(text, '');
  if (commodity !== '') throw new TypedError(`${quoted(text.trim())} is not a number`, text.trim());
  return quantity;
}

/** Undefined while what is typed cannot be read. */
export function whileTyping<Value>(parse: () => Value): Value | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const signOf = (quantity: Quantity): string => (isNegative(quantity) ? '−' : '');
