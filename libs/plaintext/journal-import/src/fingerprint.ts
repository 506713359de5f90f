import { hash } from 'node:crypto';
import type { JournalItem } from '@counterfoil/journal';
import type { Posting, RecordedEvent } from '@counterfoil/ledger';
import { withPlaces, type Amount } from '@counterfoil/money';

export type RecordKind = JournalItem['kind'];
export type ImportRecord = {
  [Kind in RecordKind]: Pick<JournalItem & { kind: Kind }, 'kind' | 'data'>;
}[RecordKind];

/** An imported record arrives, or with a null fingerprint is taken back. */
export type ImportFact = [id: string, fingerprint: string | null];

/**
 * What makes two records the same: all that they mean, and nothing of how they are laid out or where they
 * stand. It is derived from the log and never stored in it, so it can be improved.
 */
export function fingerprintOf(record: ImportRecord): string {
  return record.kind.charAt(0) + hash('sha256', JSON.stringify(essenceOf(record)), 'base64').slice(0, 21);
}

export function kindOfFingerprint(fingerprint: string): RecordKind {
  return fingerprint.startsWith('e') ? 'entry' : fingerprint.startsWith('p') ? 'price' : 'budget';
}

export function importRecordOf(event: RecordedEvent): ImportRecord | undefined {
  if (event.type === 'EntryPosted') return { kind: 'entry', data: event.data };
  if (event.type === 'PriceRecorded') return { kind: 'price', data: event.data };
  return event.type === 'BudgetSet' ? { kind: 'budget', data: event.data } : undefined;
}

/** What an event says about the source that it was imported from, if it was imported. */
export function importFactOf(event: RecordedEvent): { source: string; fact: ImportFact } | undefined {
  const source = 'origin' in event.data ? event.data.origin?.source : undefined;
  if (source === undefined) return undefined;
  if (event.type === 'PriceWithdrawn') return { source, fact: [event.data.priceId, null] };
  if (event.type === 'BudgetWithdrawn') return { source, fact: [event.data.budgetId, null] };
  if (event.type === 'EntryPosted' && event.data.reverses)
    return { source, fact: [event.data.reverses, null] };
  const record = importRecordOf(event);
  return record && { source, fact: [event.id, fingerprintOf(record)] };
}

export function essenceOfPostings(postings: Posting[]): unknown[] {
  return postings.map(
    ({ account, amount, kind, status, date, auxDate, note, cost, price, totalPrice, lot }) => {
      const essence: unknown[] = [account, plain(amount), kind, status, date, auxDate, note];
      if (cost ?? lot)
        essence.push(
          plain(cost),
          plain(price),
          plain(totalPrice),
          plain(lot?.price),
          lot?.date,
          lot?.note,
          lot?.fixed,
        );
      return essence;
    },
  );
}

function essenceOf({ kind, data }: ImportRecord): unknown[] {
  if (kind === 'price') return [data.date, data.time, data.commodity, plain(data.price)];
  if (kind === 'budget') return [data.period, data.description, essenceOfPostings(data.postings)];
  const tags = Object.entries(data.tags ?? {}).map((tag) => tag.join(':'));
  return [
    data.date,
    data.auxDate,
    data.status,
    data.code,
    data.description,
    data.note,
    tags.sort(),
    essenceOfPostings(data.postings),
  ];
}

function plain(amount: Amount | undefined): string | undefined {
  return amount && `${withPlaces(amount.quantity, 0)} ${amount.commodity}`;
}
