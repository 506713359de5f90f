/** A receipt is money that has moved, so its amounts include their tax, and that tax is due at once. */
import { refuse, type EntryTax } from '@counterfoil/ledger';
import { negate, subtract, type Quantity } from '@counterfoil/money';
import {
  activeMaster,
  at,
  Holdings,
  Minor,
  sum,
  type Holding,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { asDebit, assessAmounts, debitsOf, taxCodes } from '@counterfoil/tax';
import type { IsoDate } from '@counterfoil/calendar';

interface Taxable {
  date: IsoDate;
  unit?: string;
  amount: Quantity;
  currency: string;
  bookCurrency: string;
  split: { account: string; taxCode?: string }[];
}

interface Terms {
  side: Side | undefined;
  isIn: boolean;
  /** Of each part, in the book's currency. */
  values: Quantity[];
  stated?: Quantity;
}

/** The receipt's tax, and the holdings that move it from the accounts of its parts to the tax accounts. */
export function receiptTax(
  work: UnitOfWork,
  { date, unit, amount, currency, bookCurrency, split }: Taxable,
  { side, isIn, values, stated }: Terms,
): { taxes?: EntryTax[]; holdings: Holding[] } {
  const codes = [...new Set(split.flatMap(({ taxCode }) => taxCode ?? []))];
  if (stated !== undefined && codes.length !== 1)
    refuse('invalid_request', 'it goes with exactly one tax code', 'tax');
  if (codes.length === 0) return { holdings: [] };
  if (side === undefined) return refuse('invalid_request', 'a transfer has no tax', 'taxCode');
  work.needRecords(taxCodes, codes);
  const minor = new Minor(bookCurrency);
  const signed = (value: Quantity): Quantity => (isIn === (side === 'sale') ? value : negate(value));
  const moved = new Holdings();
  const taxes = codes.map((name) => {
    const parts = [...split.entries()].filter(([, { taxCode }]) => taxCode === name);
    const amounts = parts.map(([index]) => signed(at(values, index)));
    const { kept, tax } = assessAmounts(work, {
      code: activeMaster(work, taxCodes, name, 'taxCode'),
      side,
      date,
      minor,
      amounts,
      includesTax: true,
      stated: stated && signed(minor.share(new Minor(currency).given(stated, 'tax'), sum(values), amount)),
      field: 'taxCode',
    });
    for (const [place, [, { account }]] of parts.entries())
      moved.debit({ unit, account, value: asDebit(side, subtract(at(kept, place), at(amounts, place))) });
    for (const debit of debitsOf(tax)) moved.debit({ unit, ...debit });
    return tax;
  });
  return { taxes, holdings: moved.list() };
}
