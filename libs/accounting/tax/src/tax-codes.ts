import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { isNegative, isZero, type Quantity } from '@counterfoil/money';
import { exceeds, masterColumns, namedAccount, type Master, type MasterKind } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';

export const taxTreatments = ['standard', 'zero-rated', 'exempt', 'reverse-charge'] as const;
export const taxPoints = ['approval', 'payment'] as const;

/** Its id is the code. */
export interface TaxCode extends Master {
  treatment?: (typeof taxTreatments)[number];
  /** Oldest first. */
  rates?: { from?: IsoDate; percent: Quantity }[];
  outputAccount?: string;
  inputAccount?: string;
  /** The recoverable share of tax on purchases, from 0 to 1. All of it, unless set. */
  recoverable?: Quantity;
  point?: (typeof taxPoints)[number];
}

const isUntaxed = ({ treatment }: TaxCode): boolean => treatment === 'zero-rated' || treatment === 'exempt';

export const taxCodes: MasterKind<TaxCode, 'tax-code'> = {
  name: 'tax-code',
  path: 'tax-codes',
  columns: (code) => masterColumns(code, code.id),
  complete({ catalog }, code) {
    const rates = (code.rates ?? []).toSorted((a, b) => compareText(a.from ?? '', b.from ?? ''));
    if (isUntaxed(code) ? rates.some(({ percent }) => !isZero(percent)) : rates.length === 0)
      refuse('invalid_tax_code', 'a zero-rated or exempt code has no rate, and any other needs one', 'rates');
    if (
      rates.some(
        ({ percent, from }, index) => isNegative(percent) || (index > 0 && from === rates[index - 1]?.from),
      )
    )
      refuse('invalid_tax_code', 'no rate is negative, and no two start on one day', 'rates');
    checkFraction(code.recoverable, 'recoverable');
    code.rates = rates;
    code.outputAccount &&= namedAccount(catalog, code.outputAccount, 'outputAccount');
    code.inputAccount &&= namedAccount(catalog, code.inputAccount, 'inputAccount');
  },
};

export function percentOn(code: TaxCode, date: IsoDate, field: string): Quantity {
  if (isUntaxed(code)) return '0';
  const rate = code.rates?.findLast(({ from = '' }) => from <= date);
  return rate?.percent ?? refuse('missing_tax_rate', `the tax code ${code.id} has no rate on ${date}`, field);
}

export function checkFraction(fraction: Quantity | undefined, field: string): void {
  if (fraction !== undefined && (isNegative(fraction) || exceeds(fraction, '1')))
    refuse('invalid_amount', 'it must be from 0 to 1', field);
}
