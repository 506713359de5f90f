/** An EN 16931 e-invoice as a finished document of the inbox. */
import { earliestBookDate } from '@counterfoil/calendar';
import type { EInvoice } from '@counterfoil/e-invoices';
import { publishedCreditNote, publishedTrade, type StatedDocument } from '@counterfoil/inbox';
import { add, isZero, subtract, withPlaces, type Quantity } from '@counterfoil/money';
import { addTo, at, Minor, type Job, type Side } from '@counterfoil/records';
import { invalidField } from '@counterfoil/service-kit';

const [nameLengthMax, textLengthMax] = [200, 2_000];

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

export function eInvoiceJob(side: Side, invoice: EInvoice): Job {
  const {
    issueDate: date,
    dueDate,
    currency,
    net,
    tax,
    gross,
    payable,
    prepaid,
    rounding,
    thirdParty,
    seller,
  } = invoice;
  const other = side === 'sale' ? invoice.buyer : seller;
  const taxes = new Map<string, Quantity>();
  for (const { category, rate, amount } of invoice.taxes) addTo(taxes, codeOf(category, rate), amount);
  if (date < earliestBookDate) throw invalidField('data', `its date, ${date}, is before the year 1400`);
  const lines = [...invoice.lines, ...invoice.adjustments];
  const nets = inMinorUnits(
    lines.map((line) => line.net),
    new Minor(currency),
  );
  const stated: StatedDocument = {
    number: oneLine(invoice.number),
    date,
    dueDate,
    currency,
    net,
    tax,
    gross,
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
    data: { eInvoice: { payable, prepaid, rounding, thirdParty } },
  };
  // Its number is of the seller's series, whoever has passed it on.
  const source = oneLine(`einvoice:${seller.taxId ?? seller.name}`);
  if (invoice.kind === 'invoice') return publishedTrade(side, source, stated);
  return publishedCreditNote(side, source, {
    ...stated,
    document: invoice.precedingInvoice && oneLine(invoice.precedingInvoice),
  });
}
