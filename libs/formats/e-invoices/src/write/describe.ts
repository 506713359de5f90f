import type { BookSettings } from '@counterfoil/ledger';
import {
  absolute,
  add,
  decimalPlaces,
  isNegative,
  isZero,
  negate,
  proportion,
  subtract,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import { carried, partsOf, type CreditNote, type Trade, type TradeLine } from '@counterfoil/open-items';
import type { Party } from '@counterfoil/parties';
import { at, equals, isPositive, Minor, nameOf, sum } from '@counterfoil/records';
import type { UnitOfMeasure } from '@counterfoil/stock';
import type { TaxCode } from '@counterfoil/tax';
import { isCurrencyCode, unitCodeOf } from './code-lists';
import type { Fault, OutgoingInvoice, OutgoingLine } from './outgoing';
import { partiesOf } from './parties';
import { assessLines, breakdownOf, findRateFault } from './vat';

/** An approved invoice or credit note to a customer, with the records that it refers to. */
export interface IssuedInvoice {
  document: Trade | CreditNote;
  book: BookSettings;
  party: Party;
  taxCodes: Map<string, TaxCode>;
  items: Map<string, { sku?: string; unit?: UnitOfMeasure }>;
  /** The invoice that a credit note is tied to. */
  credited?: Trade;
  /** What was paid by the day of issue. */
  prepaid: Quantity;
}

const moneyPlaces = 2;

export function describeInvoice(issued: IssuedInvoice): OutgoingInvoice | Fault[] {
  const { document, book, credited, prepaid } = issued;
  const { currency, bookCurrency } = document;
  const invoice = 'settlements' in document ? document : undefined;
  const faults: Fault[] = [];
  const money = (amount: Quantity, field: string): Quantity => {
    const shown = withPlaces(amount, moneyPlaces);
    if (decimalPlaces(shown) > moneyPlaces)
      faults.push({
        kind: 'inexpressible',
        field,
        cause: `EN 16931 allows two decimals, and ${amount} has more`,
      });
    return shown;
  };
  const checkCurrency = (code: string, field: string): void => {
    if (!isCurrencyCode(code))
      faults.push({
        kind: 'inexpressible',
        field,
        cause: `EN 16931 needs a currency of ISO 4217, and "${code}" is none`,
      });
  };

  checkCurrency(currency, 'currency');
  const supplied = document.lines.filter(({ purpose }) => purpose === undefined);
  const amountFor = (purpose: TradeLine['purpose']): Quantity =>
    sum(document.lines.map((line) => (line.purpose === purpose ? line.net : undefined)));
  const [rounding, gross] = [amountFor('rounding'), add(document.net, document.tax)];
  if (!isZero(amountFor('third-party')))
    faults.push({
      kind: 'inexpressible',
      field: 'lines',
      cause: 'EN 16931 has no place for what is collected for third parties',
    });
  const payable = subtract(document.gross, prepaid);
  // Advance invoices that it deducts count as prepaid.
  const paidBefore = subtract(add(gross, rounding), payable);
  const assessed = assessLines(supplied, (credited ?? document).lines, issued.taxCodes, faults);
  const taxes = breakdownOf(assessed);
  if (faults.length === 0)
    for (const cause of taxes.flatMap((tax) => findRateFault(tax) ?? []))
      faults.push({ kind: 'inexpressible', field: 'tax', cause });
  const categories = new Set(taxes.map(({ category }) => category));
  const { seller, buyer } = partiesOf(book, issued.party, categories, faults);
  const isTaxConverted = currency !== bookCurrency && !isZero(document.tax);
  if (isTaxConverted) checkCurrency(bookCurrency, 'book.currency');

  const lines = assessed.map(({ line, category, rate }, index): OutgoingLine => {
    const { sku, unit } = issued.items.get(line.item ?? '') ?? {};
    const name = line.description.trim();
    if (name === '')
      faults.push({
        kind: 'missing',
        field: `lines[${index}].description`,
        cause: 'EN 16931 needs a name for each line (BT-153)',
      });
    const net = money(line.net, `lines[${index}].net`);
    return { name, sku, unitCode: unitCodeOf(unit), ...pricingOf(line, document), net, category, rate };
  });
  const charged = document.lines.flatMap((line) => line.taxes).filter(({ amount }) => !isZero(amount));
  const described: OutgoingInvoice = {
    kind: invoice ? 'invoice' : 'creditNote',
    isAdvance: invoice?.stage === 'advance',
    number: nameOf(document),
    issueDate: document.date,
    dueDate: invoice?.dueDate,
    currency,
    isTaxDueOnPayment:
      charged.length > 0 && charged.every(({ pendingAccount }) => pendingAccount !== undefined),
    note: document.notes?.trim() || undefined,
    buyerReference: document.reference?.trim() || undefined,
    preceding: credited && { number: nameOf(credited), issueDate: credited.date },
    seller,
    buyer,
    // The books issue goods on the invoice's date, and know no other address than the buyer's.
    delivery: categories.has('K')
      ? { date: (credited ?? document).date, country: buyer.address.country }
      : undefined,
    account:
      invoice && book.iban ? { iban: book.iban.replaceAll(' ', '').toUpperCase(), bic: book.bic } : undefined,
    paymentTerms: invoice ? book.bankDetails?.trim() || undefined : 'Credited to your account',
    lines,
    taxes: taxes.map((tax) => ({ ...tax, base: money(tax.base, 'net'), amount: money(tax.amount, 'tax') })),
    net: money(document.net, 'net'),
    tax: money(document.tax, 'tax'),
    taxInAccountingCurrency: isTaxConverted
      ? { quantity: money(taxValueOf(issued), 'tax'), commodity: bookCurrency }
      : undefined,
    gross: money(gross, 'gross'),
    prepaid: isZero(paidBefore) ? undefined : money(paidBefore, 'paid'),
    rounding: isZero(rounding) ? undefined : money(rounding, 'gross'),
    payable: money(payable, 'open'),
  };
  // What can never be stated comes first, so that nobody fills in details in vain.
  faults.sort((left, right) => Number(left.kind === 'missing') - Number(right.kind === 'missing'));
  return faults.length > 0 ? faults : described;
}

/** The standard's prices are without tax and never negative, so a line's sign goes to its quantity. */
function pricingOf(
  { quantity, price, net }: TradeLine,
  { currency, pricesIncludeTax }: Trade | CreditNote,
): Pick<OutgoingLine, 'quantity' | 'price' | 'allowance'> {
  if (price !== undefined && !pricesIncludeTax) {
    const signed = { quantity: isNegative(price) ? negate(quantity) : quantity, price: absolute(price) };
    const off = withPlaces(subtract(proportion(quantity, price, '1', moneyPlaces), net), moneyPlaces);
    if (isZero(off)) return signed;
    // In a currency without cents, a difference may be only rounding.
    if (isPositive(off) && !equals(new Minor(currency).times(quantity, price), net))
      return { ...signed, allowance: off };
  }
  const units = isZero(quantity) ? '1' : absolute(quantity);
  // With as many more decimals as the quantity has digits, the product rounds to the net.
  const places = moneyPlaces + (units.split('.')[0] ?? '').length;
  return {
    quantity: isNegative(net) ? negate(units) : units,
    price: withPlaces(proportion(absolute(net), '1', units, places), moneyPlaces),
  };
}

/** The tax as it was issued, in the book's currency. */
function taxValueOf({ document, credited }: IssuedInvoice): Quantity {
  const parts = partsOf(credited ?? document).filter(({ type, line }) => type === 'tax' && !line.purpose);
  const settlement = credited?.settlements.find(({ type, by }) => type === 'credit' && by === document.id);
  if (settlement === undefined) return sum(parts.map(({ value }) => value));
  return (
    settlement.credit?.taxValue ??
    sum(
      parts.flatMap(({ index }) => [carried(settlement, index), at(settlement.credit?.beyondValues, index)]),
    )
  );
}
