/** What an auditor refers to an entry by: its number, its document, and who recorded it when. */
import { documentKinds } from '@counterfoil/business';
import type { IsoDate } from '@counterfoil/calendar';
import type { EntryReference, Recording } from '@counterfoil/contract';
import { kindNameOf } from '@counterfoil/records';
import type { BookEntry } from '@counterfoil/reports';
import { eventsAfter, type AuditedBook } from './events-at';

type Stamp = Omit<Recording, 'position'>;

/** Reading over a gap this small is cheaper than another trip to the store. */
const gapMax = 8;
const runLengthMax = 256;
const idsPerQuery = 500;

/** Looks all of them up together, and returns a function that refers to any one of them. */
export async function referrer(
  audited: AuditedBook,
  entries: BookEntry[],
): Promise<(entry: BookEntry, date: IsoDate) => EntryReference> {
  const stamps = await stampsAt(
    audited,
    entries.map(({ position }) => position),
  );
  const numbers = await documentNumbers(
    audited,
    entries.flatMap(({ entry }) => entry.document ?? []),
  );
  return ({ id, position, entry }, date) => {
    const stamp = stamps.get(position);
    if (stamp === undefined) throw new Error(`The entry at ${position} was not looked up`);
    const { number = String(position), description, document: documentId, code } = entry;
    const document = documentId === undefined ? code : (numbers.get(documentId) ?? documentId);
    return {
      entryId: id,
      number,
      date,
      description,
      document,
      documentId,
      position,
      actor: stamp.actor,
      recordedAt: stamp.recordedAt,
    };
  };
}

/** All events of a command have one actor and time, so one of them speaks for those after it. */
async function stampsAt({ book, log }: AuditedBook, positions: number[]): Promise<Map<number, Stamp>> {
  const wanted = [...new Set(positions)].sort((a, b) => a - b);
  const stamps = new Map<number, Stamp>();
  for (let at = 0; at < wanted.length;) {
    const first = wanted[at] ?? 0;
    let last = first;
    for (const position of wanted.slice(at + 1, at + runLengthMax))
      if (position - last <= gapMax && position - first < runLengthMax) last = position;
      else break;
    for (const event of await eventsAfter(log, book, first - 1, last - first + 1)) {
      const { actor, recordedAt, commandEndsAt = event.position } = event;
      for (; (wanted[at] ?? Infinity) <= commandEndsAt; at++)
        stamps.set(wanted[at] ?? 0, { actor, recordedAt });
    }
  }
  return stamps;
}

async function documentNumbers(
  { source }: AuditedBook,
  documents: string[],
): Promise<Map<string, string | undefined>> {
  const numbers = new Map<string, string | undefined>();
  const all = [...new Set(documents)];
  for (const kind of documentKinds) {
    const own = all.filter((id) => kindNameOf(id) === kind.name);
    for (let at = 0; at < own.length; at += idsPerQuery) {
      const ids = own.slice(at, at + idsPerQuery);
      for (const { id, number } of (await source.records.page(kind, { ids }, ids.length)).records)
        numbers.set(id, number);
    }
  }
  return numbers;
}
