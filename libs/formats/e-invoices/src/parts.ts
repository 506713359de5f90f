import { dateOf, decimalOf, flagOf, moneyOf, optional, type XmlElement } from '@counterfoil/files';
import { negate, withPlaces, type Amount, type Quantity } from '@counterfoil/money';
import type { EInvoiceType } from './document-types';
import { type EInvoice, type EInvoiceLine, type EInvoiceTerms } from './einvoice';

/** What a syntax reader found, before it is checked. */
export interface StatedInvoice extends Omit<EInvoice, 'tax'> {
  tax: Quantity | undefined;
  totals: XmlElement;
  /** The stated sum of the lines. */
  lineTotal: Quantity | undefined;
  /** Factur-X EXTENDED lets the net differ from the sum of its parts by a cent for each. */
  toleratesCents: boolean;
}

/** By UNTDID 2005 in UBL and 2475 in CII: the codes that make tax due when it is paid, and on delivery. */
const [paidCodes, deliveredCodes] = [
  ['432', '72'],
  ['35', '29'],
];

export function termsOf(
  type: EInvoiceType,
  preceding: XmlElement[],
  point: { date?: XmlElement; code?: string; delivered?: XmlElement },
): EInvoiceTerms {
  const { code = '' } = point;
  return {
    type,
    preceding: [...new Set(preceding.map(({ value }) => value).filter(Boolean))],
    taxPoint: optional(point.date ?? (deliveredCodes.includes(code) ? point.delivered : undefined), dateOf),
    taxOnPayment: paidCodes.includes(code),
  };
}

export const rateOf = (element: XmlElement): Quantity => withPlaces(decimalOf(element), 0);

const currencyIdOf = (amount: XmlElement): string | undefined =>
  amount.attribute('currencyID')?.toUpperCase() || undefined;

export const isIn = (currency: string, amount: XmlElement): boolean =>
  (currencyIdOf(amount) ?? currency) === currency;

export type MoneyReader = (element: XmlElement) => Quantity;

export function moneyIn(currency: string): MoneyReader {
  return (element) => {
    if (isIn(currency, element)) return moneyOf(element);
    throw element.problem(`is in ${currencyIdOf(element)}, but the document is in ${currency}`);
  };
}

export function foreignAmountAmong(amounts: XmlElement[], currency: string): Amount | undefined {
  const foreign = amounts.find((amount) => !isIn(currency, amount));
  return foreign && { quantity: moneyOf(foreign), commodity: currencyIdOf(foreign) ?? '' };
}

export function adjustmentOf(
  indicator: XmlElement,
  amount: Quantity,
  reason: string | undefined,
): Pick<EInvoiceLine, 'description' | 'net'> {
  return flagOf(indicator)
    ? { description: reason ?? 'Charge', net: amount }
    : { description: reason ?? 'Allowance', net: negate(amount) };
}

export function addressOf(address: XmlElement | undefined, paths: string[]): string | undefined {
  return paths.flatMap((path) => address?.text(path) ?? []).join(', ') || undefined;
}
