/** Gathers what a document shows besides its own figures, as it was when the document was approved. */
import type { BookSettings, ContactDetails } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import { invoices, payments, type CreditNote, type Trade } from '@counterfoil/open-items';
import { partiesOn, type Party } from '@counterfoil/parties';
import type { BookSource } from '@counterfoil/read-models';
import { sum, type Master, type RecordKind } from '@counterfoil/records';
import { items, unitsOfMeasure, type UnitOfMeasure } from '@counterfoil/stock';
import { taxCodes, type TaxCode } from '@counterfoil/tax';
import { recordNamed } from '../records/record-reads';

type Issued = Trade | CreditNote;

export interface Details {
  book: BookSettings;
  party: Party;
  taxCodes: Map<string, TaxCode>;
  items: Map<string, { sku?: string; unit?: UnitOfMeasure }>;
}

/** The book as it stood when the document was approved. For a draft, that is the book of today. */
export async function sourceAtApproval(
  source: BookSource,
  sourceAt: (position: number) => Promise<BookSource>,
  kind: RecordKind<Issued>,
  document: Issued,
): Promise<BookSource> {
  const versions = document.history.length === 0 ? [] : await source.records.history(kind, document.id);
  const approval = versions.find(({ record }) => record.history.length > 0);
  return approval === undefined ? source : sourceAt(approval.position);
}

async function mastersOf<Kept extends Master>(
  { records }: BookSource,
  kind: RecordKind<Kept>,
  ids: (string | undefined)[],
): Promise<Map<string, Kept>> {
  const found = new Map<string, Kept>();
  for (const id of new Set(ids)) {
    const record = id === undefined ? undefined : await records.get(kind, id);
    if (record !== undefined) found.set(record.id, record);
  }
  return found;
}

/** `then` is the book at the document's approval, and `credited` the invoice that a credit note is tied to. */
export async function detailsAsIssued(
  then: BookSource,
  document: Issued,
  credited?: Trade,
): Promise<Details> {
  const { lines, issued } = document;
  const codes = (credited ?? document).lines.flatMap((line) => line.taxes.map(({ code }) => code));
  const sold = [
    ...(
      await mastersOf(
        then,
        items,
        lines.map(({ item }) => item),
      )
    ).values(),
  ];
  const units = await mastersOf(
    then,
    unitsOfMeasure,
    sold.map(({ unitOfMeasure }) => unitOfMeasure),
  );
  return {
    // A document does not keep the logo itself, which is large.
    book: { ...(issued?.book ?? then.catalog.settings), logo: then.catalog.settings?.logo },
    party: issued?.party ?? (await recordNamed(then, partiesOn(document.side), document.party)),
    taxCodes: await mastersOf(then, taxCodes, codes),
    items: new Map(
      sold.map(({ id, sku, unitOfMeasure = '' }) => [id, { sku, unit: units.get(unitOfMeasure) }]),
    ),
  };
}

function filled<Own extends ContactDetails>(then: Own, today: Own | undefined): Own {
  const given = Object.entries(then).filter(([, value]) => value !== undefined);
  const { country = today?.postalAddress?.country } = then.postalAddress ?? {};
  const postalAddress = { ...(then.postalAddress ?? today?.postalAddress), country };
  return { ...today, ...(Object.fromEntries(given) as Own), postalAddress };
}

/**
 * Takes from today's records what had not been entered at approval. An approved document cannot be edited, so
 * one that was refused for a missing detail could otherwise never become an e-invoice.
 */
export async function withGapsFilled(
  details: Details,
  today: BookSource,
  document: Issued,
): Promise<Details> {
  const codes = await mastersOf(today, taxCodes, [...details.taxCodes.keys()]);
  for (const [id, code] of details.taxCodes) {
    const { category, exemptionReason } = codes.get(id) ?? {};
    codes.set(id, { category, exemptionReason, ...code });
  }
  return {
    ...details,
    book: filled(details.book, today.catalog.settings),
    party: filled(details.party, await today.records.get(partiesOn(document.side), document.party)),
    taxCodes: codes,
  };
}

export async function creditedInvoice({ records }: BookSource, document: Issued): Promise<Trade | undefined> {
  return 'document' in document && document.document ? records.get(invoices, document.document) : undefined;
}

/** The part of an invoice that is settled by money which had come by its date, such as a deposit. */
export async function prepaidOf({ records }: BookSource, document: Issued): Promise<Quantity> {
  const amounts: Quantity[] = [];
  for (const { type, by, amount } of 'settlements' in document ? document.settlements : []) {
    const payment = type === 'payment' && by !== undefined ? await records.get(payments, by) : undefined;
    if (payment !== undefined && payment.date <= document.date) amounts.push(amount);
  }
  return sum(amounts);
}
