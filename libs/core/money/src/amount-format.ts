import type { Amount } from './amount';
import { absolute, isNegative, type Quantity } from './quantity';

/** How a commodity's amounts are written. */
export interface CommodityStyle {
  side: 'prefix' | 'suffix';
  spaced: boolean;
  precision: number;
  decimalMark: '.' | ',';
  /** The mark between groups of three digits, if there is one. */
  groupMark?: string;
  /** From the right, the last one repeating, if the groups are not all of three. */
  groupSizes?: number[];
}

/** The style of a commodity that nobody has written down: `$1.50`, but `1.50 USD`. */
export function usualStyle(commodity: string, precision: number): CommodityStyle {
  const isSign = /^\p{Sc}$/u.test(commodity);
  return { side: isSign ? 'prefix' : 'suffix', spaced: !isSign, precision, decimalMark: '.' };
}

export function formatCommodity(commodity: string): string {
  return /[\s\d.,;:?!\-+*/^&|=<>{}[\]()@]/.test(commodity) ? `"${commodity}"` : commodity;
}

/** Keeps every digit. */
export function formatAmount(
  { quantity, commodity }: Amount,
  style: CommodityStyle,
  symbol = formatCommodity(commodity),
): string {
  const number = formatNumber(quantity, style);
  if (commodity === '') return number;
  const gap = style.spaced ? ' ' : '';
  return style.side === 'prefix' ? symbol + gap + number : number + gap + symbol;
}

function formatNumber(
  quantity: Quantity,
  { decimalMark, groupMark, groupSizes = [] }: CommodityStyle,
): string {
  if (groupMark === undefined && decimalMark === '.' && !quantity.startsWith('-0')) return quantity;
  const [whole = '', fraction] = absolute(quantity).split('.');
  let grouped = whole;
  for (let at = whole.length, group = 0; groupMark !== undefined; group++) {
    at -= groupSizes[group] ?? groupSizes.at(-1) ?? 3;
    if (at <= 0) break;
    grouped = grouped.slice(0, at) + groupMark + grouped.slice(at);
  }
  return (isNegative(quantity) ? '-' : '') + grouped + (fraction === undefined ? '' : decimalMark + fraction);
}

/** From ISO 4217. The runtime's own list is about display, and changes with its version. */
const unusualMinorPlaces = new Map(
  Object.entries({
    0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
    3: 'BHD IQD JOD KWD LYD OMR TND',
    4: 'CLF UYW',
  }).flatMap(([places, codes]) => codes.split(' ').map((code) => [code, Number(places)])),
);

/** The decimals of a currency's minor unit. Two, unless its ISO code says otherwise. */
export function minorPlaces(currency: string): number {
  return unusualMinorPlaces.get(currency) ?? 2;
}
