/** An EN 16931 e-invoice as a finished document of the inbox. */
import { earliestBookDate } from '@counterfoil/calendar';
import {
  publishedCreditNote,
  publishedTrade,
  tryInNewBook,
  type StatedDocument,
  type TrialPosting,
} from '@counterfoil/inbox';
import { refuse } from '@counterfoil/ledger';
import { add, isZero, negate, subtract, withPlaces, type Quantity } from '@counterfoil/money';
import { addTo, at, Minor, type Job, type Side } from '@counterfoil/records';
import { InputError } from '@counterfoil/text';
import type { EInvoice } from './einvoice';

const [nameLengthMax, textLengthMax] = [200, 2_000];
const precedingMax = 100;

const oneLine = (text: string, lengthMax = nameLengthMax): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, lengthMax)
    .toWellFormed();

/** Such as `S 19%`, or `AE`. A tax code of the book with that id brings its accounts and rules. */
const codeOf = (category: string, rate: Quantity = '0'): string =>
  oneLine(isZero(rate) ? category || '0%' : `${category} ${withPlaces(rate, 0)}%`);

/** Some profiles give lines more decimals than money has. Rounding their running total keeps their sum. */
function inMinorUnits(amounts: Quantity[], minor: Minor): Quantity[] {
  let total = '0';
  return amounts.map((amount) => {
    const before = minor.times(total, '1');
    total = add(total, amount);
    return subtract(minor.times(total, '1'), before);
  });
}

/** `rate` is what one unit of its currency is worth in the book's. */
export function eInvoiceJob(side: Side, invoice: EInvoice, rate?: Quantity): Job {
  const { issueDate: date, dueDate, currency, seller, terms } = invoice;
  const { code, name, purpose, isSelfBilled, refusal } = terms?.type ?? {};
  if (refusal !== undefined)
    return {
      run: () =>
        refuse('unpostable_type', `its type code ${oneLine(code ?? '', 20)}, ${name}, ${refusal}`, 'data'),
    };
  for (const day of [date, terms?.taxPoint ?? date])
    if (day < earliestBookDate) throw new InputError(`data: its date, ${day}, is before the year 1400`);
  const other = side === 'sale' ? invoice.buyer : seller;
  // The standard allows two decimals in any currency, and the books have only the currency's own.
  const minor = new Minor(currency);
  const rounded = (amount: Quantity = '0'): Quantity => minor.times(amount, '1');
  const taxes = new Map<string, Quantity>();
  for (const own of invoice.taxes) addTo(taxes, codeOf(own.category, own.rate), rounded(own.amount));
  const lines = [...invoice.lines, ...invoice.adjustments];
  const nets = inMinorUnits(
    lines.map((line) => line.net),
    minor,
  );
  const [net, tax] = [minor.sum(nets), minor.sum(taxes.values())];
  const [gross, payable] = [add(net, tax), rounded(invoice.payable)];
  const [prepaid, thirdParty] = [rounded(invoice.prepaid), rounded(invoice.thirdParty)];
  const preceding = terms?.preceding.slice(0, precedingMax).map((number) => oneLine(number)) ?? [];
  const stated: StatedDocument = {
    number: oneLine(invoice.number),
    ...{ date, dueDate, currency, rate, net, tax, gross, prepaid, thirdParty, payable, purpose },
    rounding: minor.sum([payable, prepaid, negate(gross), negate(thirdParty)]),
    preceding: preceding.length > 0 ? preceding : undefined,
    selfBilled: isSelfBilled,
    accountingTax: invoice.taxInAccountingCurrency,
    taxPoint: terms?.taxPoint,
    taxOnPayment: terms?.taxOnPayment,
    isTaxChecked: true,
    party: {
      name: oneLine(other.name) || undefined,
      taxId: other.taxId && oneLine(other.taxId),
      email: other.email && oneLine(other.email),
      address: other.address && oneLine(other.address, textLengthMax),
    },
    lines: lines.map((line, index) => ({
      description: oneLine(line.description, textLengthMax),
      quantity: line.quantity,
      net: at(nets, index),
      taxCode: codeOf(line.taxCategory, line.taxRate),
      taxPercent: line.taxRate,
    })),
    taxes: Array.from(taxes, ([taxCode, amount]) => ({ taxCode, amount })),
    data: {
      eInvoice: {
        payable: invoice.payable,
        prepaid: invoice.prepaid,
        rounding: invoice.rounding,
        thirdParty: invoice.thirdParty,
      },
    },
  };
  // Its number is of the seller's series, whoever has passed it on.
  const source = oneLine(`einvoice:${seller.taxId ?? seller.name}`);
  if (invoice.kind === 'invoice') return publishedTrade(side, source, stated);
  return publishedCreditNote(side, source, { ...stated, document: preceding[0] });
}

/** On each side, what it would post in a new book in its own currency. */
export function trialPostingsOf(invoice: EInvoice): Record<Side, TrialPosting> {
  const on = (side: Side): TrialPosting =>
    tryInNewBook(eInvoiceJob(side, invoice), invoice.currency, invoice.issueDate);
  return { sale: on('sale'), purchase: on('purchase') };
}
