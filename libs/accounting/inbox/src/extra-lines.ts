/** What a stated document adds to its net and tax, as lines with a `purpose`, so that payments share over them too. */
import { total } from '@counterfoil/invoicing';
import { refuse, type AccountUse, type Catalog, type Role } from '@counterfoil/ledger';
import {
  absolute,
  allocate,
  divide,
  isNegative,
  isZero,
  negate,
  roundAway,
  shiftPoint,
  subtract,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import { isCharged, partsOf, type OpenItem, type Priced, type TradeLine } from '@counterfoil/open-items';
import {
  at,
  equals,
  exceeds,
  isPositive,
  Minor,
  priceOn,
  rateOn,
  sum,
  usualAccount,
  type UnitOfWork,
} from '@counterfoil/records';
import { mismatch, type StatedDocument } from './stated';

type Totalled = Priced & OpenItem;

const impliedRatePlaces = 10;

/** A strict book on a chart that has no account for the use takes a more general one. */
function accountFor(catalog: Catalog, use: AccountUse, otherwise: Role | AccountUse): string {
  const account = usualAccount(catalog, use);
  const isThere = !catalog.settings?.strict || catalog.get('account', account) !== undefined;
  return isThere ? account : usualAccount(catalog, otherwise);
}

/** Where an amount that a document says was paid waits, until the payment itself is in the book. */
export const prepaidAccountOf = (catalog: Catalog): string =>
  accountFor(catalog, 'unmatched-prepaid', 'suspense');

export function extraLine(
  purpose: TradeLine['purpose'],
  description: string,
  account: string,
  net: Quantity,
): TradeLine {
  return { purpose, description, account, net, quantity: '1', taxes: [] };
}

/** Adds rounding and what is collected for others. Returns the prepaid amount, which is left to settle. */
export function takeExtras(work: UnitOfWork, document: Totalled, stated: StatedDocument): Quantity {
  const { catalog } = work;
  const minor = new Minor(document.currency);
  const given = (field: 'rounding' | 'thirdParty' | 'prepaid'): Quantity =>
    minor.given(stated[field] ?? '0', field);
  const [rounding, thirdParty, prepaid] = [given('rounding'), given('thirdParty'), given('prepaid')];
  if (stated.payable !== undefined) {
    const due = minor.sum([stated.gross, rounding, thirdParty, negate(prepaid)]);
    mismatch('payable', stated.payable, 'gross less prepaid, with rounding and third parties, is', due);
  }
  const count = document.lines.length;
  if (!isZero(rounding))
    document.lines.push(
      extraLine('rounding', 'Rounding', accountFor(catalog, 'rounding', 'other-expense'), rounding),
    );
  if (!isZero(thirdParty)) {
    // The seller owes it onward. To the buyer it is one more cost.
    const account =
      document.side === 'sale'
        ? accountFor(catalog, 'third-party-collections', 'other-current-liability')
        : usualAccount(catalog, 'operating-expense');
    document.lines.push(extraLine('third-party', 'Collected for third parties', account, thirdParty));
  }
  if (isNegative(prepaid))
    document.lines.push(
      extraLine('paid-out', 'Paid out earlier', prepaidAccountOf(catalog), negate(prepaid)),
    );
  if (document.lines.length > count) total(work, document);
  if (isNegative(document.gross))
    refuse('totals_mismatch', 'it takes the total below zero', isZero(rounding) ? 'thirdParty' : 'rounding');
  if (!isPositive(prepaid)) return minor.zero;
  return (document.prepaid = prepaid);
}

/** The tax that a foreign document states in the book's currency, if it does. */
export function accountingTaxOf(
  { currency, bookCurrency }: OpenItem,
  { accountingTax, tax = '0' }: StatedDocument,
): Quantity | undefined {
  if (accountingTax?.commodity !== bookCurrency || currency === bookCurrency || isZero(tax)) return undefined;
  const { quantity } = accountingTax;
  if (!isZero(quantity) && isNegative(quantity) !== isNegative(tax))
    refuse('totals_mismatch', `it is ${quantity}, but the tax is ${tax} ${currency}`, 'accountingTax');
  return new Minor(bookCurrency).times(quantity, '1');
}

/**
 * Tax that a foreign document states in the book's currency is what the state gets, whatever the rate. Where
 * there is no other rate, the two amounts of tax give it.
 */
export function takeAccountingTax(
  work: UnitOfWork,
  document: Totalled,
  given: StatedDocument,
  date: string,
): void {
  const { currency, bookCurrency } = document;
  const stated = accountingTaxOf(document, given);
  if (stated === undefined) return;
  const minor = new Minor(bookCurrency);
  const [quantity, tax] = [given.accountingTax?.quantity ?? stated, given.tax ?? '0'];
  const implied = withPlaces(roundAway(divide(quantity, tax), impliedRatePlaces), 0);
  const rate = document.rate ?? priceOn(work, document, date) ?? implied;
  // A small tax may round to nothing, but no rate follows from that.
  if (isZero(implied) && !(isPositive(rate) && isZero(minor.times(tax, rate))))
    refuse('totals_mismatch', `it is ${quantity}, but the tax is ${tax} ${currency}`, 'accountingTax');
  document.rate = rateOn(work, document, date, rate);
  const taxes = document.lines.flatMap((line) => (line.purpose ? [] : line.taxes.filter(isCharged)));
  const converted = sum(
    partsOf(document).map((part) => (part.tax && taxes.includes(part.tax) ? part.value : undefined)),
  );
  if (equals(converted, stated)) return;
  const values = allocate(
    stated,
    taxes.map(({ amount }) => amount),
    minor.places,
  );
  for (const [index, own] of taxes.entries()) own.fixedValue = at(values, index);
  // At one rate, the issuer and we still round each line's tax apart. That is no exchange difference, so the net takes it.
  const roundingMax = shiftPoint(String(taxes.filter(({ amount }) => !isZero(amount)).length), -minor.places);
  if (!exceeds(absolute(subtract(converted, stated)), roundingMax)) return;
  const account = usualAccount(work.catalog, 'realised-exchange');
  const line = extraLine('exchange', `Tax as stated in ${bookCurrency}`, account, new Minor(currency).zero);
  document.lines.push({ ...line, fixedValue: subtract(converted, stated) });
}
