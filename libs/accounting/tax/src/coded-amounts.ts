/** Tax on plain amounts, as in an entry or a receipt, where there are no lines with quantities and prices. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type EntryTax } from '@counterfoil/ledger';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import type { LineTax } from '@counterfoil/open-items';
import { sum, type Minor, type Side, type UnitOfWork } from '@counterfoil/records';
import { assess, lineTaxes, splitUnrecoverable, type TaxedLine } from './assessment';
import { restate } from './stated-tax';
import type { TaxCode } from './tax-codes';

export interface AmountsUnderCode {
  code: TaxCode;
  side: Side;
  date: IsoDate;
  minor: Minor;
  /** Above zero for a sale or a purchase, and below for a refund. */
  amounts: Quantity[];
  includesTax: boolean;
  /** The tax of them all, as its issuer states it. */
  stated?: Quantity;
  field: string;
}

export interface AssessedAmounts {
  /** What each amount leaves on its own account: its net, and the tax that is not got back. */
  kept: Quantity[];
  tax: EntryTax;
}

export function taxOfCode(
  { catalog }: UnitOfWork,
  { code, side, date, field }: Pick<AmountsUnderCode, 'code' | 'side' | 'date' | 'field'>,
): LineTax {
  return lineTaxes(catalog, side, [code], date, field)[0] as LineTax;
}

export function assessAmounts(work: UnitOfWork, given: AmountsUnderCode): AssessedAmounts {
  const { code, side, minor, includesTax, stated, field } = given;
  const usual = taxOfCode(work, given);
  if (usual.perUnit !== undefined || (usual.isWithheld && includesTax))
    refuse(
      'invalid_tax_code',
      `the tax under ${code.id} cannot be told from this amount; use an invoice or bill, or an entry with a posting for the tax`,
      field,
    );
  const all = given.amounts.map((amount) => {
    const tax = { ...usual };
    const line: TaxedLine = { net: includesTax ? minor.given(amount, field) : amount, taxes: [tax] };
    return { line, tax };
  });
  const lines = all.map(({ line }) => line);
  assess(lines, minor, includesTax);
  if (stated !== undefined) restate(all, stated, { minor, includesTax }, 'tax');
  if (side === 'purchase') splitUnrecoverable(lines, minor, () => code);
  const whole = minor.sum(all.map(({ tax }) => tax.amount));
  return {
    kept: all.map(({ line, tax }) => add(line.net, tax.unrecoverable ?? '0')),
    tax: entryTax(usual, side, minor, {
      base: sum(lines.map(({ net }) => net)),
      tax: subtract(whole, sum(all.map(({ tax }) => tax.unrecoverable))),
      selfAssessed: usual.reverseAccount && whole,
    }),
  };
}

export function entryTax(
  { code, account, reverseAccount, isWithheld }: LineTax,
  side: Side,
  minor: Minor,
  { base, tax, selfAssessed }: Pick<EntryTax, 'base' | 'tax' | 'selfAssessed'>,
): EntryTax {
  const figures = { base: minor.shown(base), tax: minor.shown(tax), selfAssessed };
  return { code, side, currency: minor.currency, ...figures, account, isWithheld, reverseAccount };
}

/** From a sale's or purchase's own sign to debit positive, or back. */
export const asDebit = (side: Side, amount: Quantity): Quantity =>
  side === 'sale' ? negate(amount) : amount;

/** What a tax posts, debit positive. The first is there even if it is zero. */
export function debitsOf(own: EntryTax): { account: string; value: Quantity }[] {
  const { side, account, tax, reverseAccount, selfAssessed = '0' } = own;
  const first = { account, value: asDebit(side, tax) };
  return reverseAccount === undefined || isZero(selfAssessed)
    ? [first]
    : [first, { account: reverseAccount, value: negate(selfAssessed) }];
}
