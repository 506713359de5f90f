import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type Catalog } from '@counterfoil/ledger';
import { absolute, isNegative, isZero, type Quantity } from '@counterfoil/money';
import {
  exceeds,
  isPositive,
  masterColumns,
  namedAccount,
  saveMaster,
  usualAccount,
  type Master,
  type MasterInput,
  type MasterKind,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { compareText } from '@counterfoil/text';

export const taxTreatments = ['standard', 'zero-rated', 'exempt', 'reverse-charge', 'withholding'] as const;
/**
 * The categories of EN 16931: standard, zero-rated, exempt, reverse charge, intra-Community supply, export, outside
 * the scope of VAT, and the taxes of the Canary Islands and of Ceuta and Melilla.
 */
export const taxCategories = ['S', 'Z', 'E', 'AE', 'K', 'G', 'O', 'L', 'M'] as const;
export type TaxCategory = (typeof taxCategories)[number];
export const taxPoints = ['approval', 'payment'] as const;

export interface TaxRate {
  from?: IsoDate;
  /** Zero for a tax by the unit. */
  percent: Quantity;
  /** In the book's currency. */
  perUnit?: Quantity;
}

/** Its id is the code. */
export interface TaxCode extends Master {
  treatment?: (typeof taxTreatments)[number];
  /** On e-invoices. By default it follows from the treatment. */
  category?: TaxCategory;
  /** Why no tax is charged, as invoices say it. */
  exemptionReason?: string;
  /** Oldest first. */
  rates?: TaxRate[];
  /** It is charged on the net and on the line's other taxes. */
  compound?: boolean;
  /** For the tax on sales. */
  outputAccount?: string;
  /** For the tax on purchases. */
  inputAccount?: string;
  /** The recoverable share of tax on purchases, from 0 to 1. All of it, unless set. */
  recoverable?: Quantity;
  point?: (typeof taxPoints)[number];
  /** The accounts that it had earlier. The report still looks at them. */
  formerAccounts?: { account: string; side: Side }[];
}

export type TaxRule = Omit<TaxCode, 'name'>;

const isUntaxed = ({ treatment }: TaxRule): boolean => treatment === 'zero-rated' || treatment === 'exempt';
const sizeOf = ({ percent, perUnit }: TaxRate): Quantity => perUnit ?? percent;

export const taxCodes: MasterKind<TaxCode, 'tax-code'> = {
  name: 'tax-code',
  path: 'tax-codes',
  columns: (code) => masterColumns(code, code.id),
  complete({ catalog }, code, before) {
    code.rates = (code.rates ?? []).toSorted((a, b) => compareText(a.from ?? '', b.from ?? ''));
    readNegativeAsWithheld(code, code.rates);
    checkRates(code, code.rates);
    checkCategory(code, code.rates);
    checkFraction(code.recoverable, 'recoverable');
    if (code.treatment === 'withholding' && exceeds('1', code.recoverable ?? '1'))
      refuse(
        'invalid_tax_code',
        'withheld tax is never a cost, so it has no recoverable share',
        'recoverable',
      );
    code.outputAccount &&= namedAccount(catalog, code.outputAccount, 'outputAccount');
    code.inputAccount &&= namedAccount(catalog, code.inputAccount, 'inputAccount');
    if (before !== undefined) keepFormerAccounts(code, before);
  },
};

export type TaxCodeInput = Omit<MasterInput<TaxCode>, 'rates' | 'formerAccounts'> & {
  rates?: Partial<TaxRate>[] | null;
};

export function saveTaxCode(work: UnitOfWork, id: string, { rates, ...input }: TaxCodeInput): TaxCode {
  const completed = rates?.map((rate, index) =>
    (rate.percent ?? rate.perUnit) === undefined
      ? refuse('invalid_request', 'it is required, unless there is perUnit', `rates[${index}].percent`)
      : { ...rate, percent: rate.percent ?? '0' },
  );
  return saveMaster(work, taxCodes, id, { ...input, rates: rates && completed });
}

function keepFormerAccounts(code: TaxCode, before: TaxCode): void {
  for (const [side, field] of [
    ['sale', 'outputAccount'],
    ['purchase', 'inputAccount'],
  ] as const) {
    const account = before[field];
    const isKept = code.formerAccounts?.some((own) => own.account === account && own.side === side);
    if (account !== undefined && account !== code[field] && !isKept)
      code.formerAccounts = [...(code.formerAccounts ?? []), { account, side }];
  }
}

/** Many systems write withholding as a negative rate. */
function readNegativeAsWithheld(code: TaxCode, rates: TaxRate[]): void {
  const sizes = rates.map(sizeOf);
  if (
    (code.treatment ?? 'withholding') !== 'withholding' ||
    !sizes.some(isNegative) ||
    sizes.some(isPositive)
  )
    return;
  code.treatment = 'withholding';
  code.rates = rates.map(({ from, percent, perUnit }) => ({
    from,
    percent: absolute(percent),
    perUnit: perUnit && absolute(perUnit),
  }));
}

function checkRates(code: TaxCode, rates: TaxRate[]): void {
  const fault = (detail: string): never => refuse('invalid_tax_code', detail, 'rates');
  if (rates.some(({ percent, perUnit }) => perUnit !== undefined && !isZero(percent)))
    fault('a rate has percent or perUnit, not both');
  if (isUntaxed(code) ? rates.some((rate) => !isZero(sizeOf(rate))) : rates.length === 0)
    fault('a zero-rated or exempt code has no rate, and any other needs one');
  if (
    rates.some(
      (rate, index) => isNegative(sizeOf(rate)) || (index > 0 && rate.from === rates[index - 1]?.from),
    )
  )
    fault('no rate is negative, and no two start on one day');
  if (code.compound && rates.some(({ perUnit }) => perUnit !== undefined))
    fault('a compound tax is a percentage');
  if (code.treatment === 'withholding' && rates.some(({ percent }) => exceeds(percent, '100')))
    fault('no more than 100 percent can be withheld');
}

function checkCategory({ category, treatment }: TaxCode, rates: TaxRate[]): void {
  const isCharging = treatment !== 'reverse-charge' && rates.some((rate) => !isZero(sizeOf(rate)));
  if (isCharging && category !== undefined && !['S', 'L', 'M'].includes(category))
    refuse(
      'invalid_tax_code',
      `no tax is charged in category ${category}, so the code can have no rate`,
      'category',
    );
}

export function taxRateOn(code: TaxRule, date: IsoDate, field: string): TaxRate {
  if (isUntaxed(code)) return { percent: '0' };
  const rate = code.rates?.findLast(({ from = '' }) => from <= date);
  return rate ?? refuse('missing_tax_rate', `the tax code ${code.id} has no rate on ${date}`, field);
}

export function percentOn(code: TaxRule, date: IsoDate, field: string): Quantity {
  const { percent, perUnit } = taxRateOn(code, date, field);
  return perUnit === undefined
    ? percent
    : refuse('invalid_tax_code', `${code.id} is a tax by the unit, and this needs a percentage`, field);
}

export function taxAccountOf(code: TaxRule, side: Side, catalog: Catalog): string {
  const isWithheld = code.treatment === 'withholding';
  return side === 'sale'
    ? (code.outputAccount ?? usualAccount(catalog, isWithheld ? 'withheld-tax-receivable' : 'output-tax'))
    : (code.inputAccount ?? usualAccount(catalog, isWithheld ? 'withheld-tax-payable' : 'input-tax'));
}

export function checkFraction(fraction: Quantity | undefined, field: string): void {
  if (fraction !== undefined && (isNegative(fraction) || exceeds(fraction, '1')))
    refuse('invalid_amount', 'it must be from 0 to 1', field);
}
