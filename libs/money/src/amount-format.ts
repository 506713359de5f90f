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
export function formatAmount({ quantity, commodity }: Amount, style: CommodityStyle): string {
  const number = formatNumber(quantity, style);
  if (commodity === '') return number;
  const gap = style.spaced ? ' ' : '';
  const symbol = formatCommodity(commodity);
  return style.side === 'prefix' ? symbol + gap + number : number + gap + symbol;
}

function formatNumber(quantity: Quantity, { decimalMark, groupMark }: CommodityStyle): string {
  const [whole = '', fraction] = absolute(quantity).split('.');
  const grouped = groupMark === undefined ? whole : whole.replace(/\B(?=(\d{3})+$)/g, groupMark);
  return (isNegative(quantity) ? '-' : '') + grouped + (fraction === undefined ? '' : decimalMark + fraction);
}
