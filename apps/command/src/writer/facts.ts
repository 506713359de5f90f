/** The facts that a writer files away from each event, by topic, to look up when a command needs them. */
import { documentKinds, indexFactsOf, reservedBy } from '@counterfoil/business';
import type { IdempotencyRecord, LoggedEvent } from '@counterfoil/event-store';
import { importFactOf, type ImportFact } from '@counterfoil/journal-import';
import {
  movementOf,
  particularMovements,
  Timeline,
  type Movement,
  type StatusChange,
} from '@counterfoil/ledger';
import { foldIndex, recordIndex, type IndexFact } from '@counterfoil/records';

interface Facts {
  /** By account. */
  movements: Movement;
  /** By entry id: what has happened to it since it was posted. */
  entry: StatusChange | { reversedBy: string };
  /** By idempotency key. */
  key: Omit<IdempotencyRecord, 'key'> & { to: number };
  /** By source. */
  imported: ImportFact;
  /** By the name of one of the indexes over records and rates. */
  index: IndexFact;
  /** By the name of a document's record index: the position of the event that holds it, as the log has it anyway. */
  document: { position: number; record?: unknown };
}

export type FactKind = keyof Facts;
export type Fact<Name extends FactKind = FactKind> = Facts[Name];

export function topicOf(kind: FactKind, name: string): string {
  return `${kind}:${name}`;
}

const documentIndex = new RegExp(`^(?:${documentKinds.map(({ name }) => recordIndex(name, '')).join('|')})`);

export const isDocumentIndex = (name: string): boolean => documentIndex.test(name);

export function fileFacts(
  event: LoggedEvent,
  file: <Name extends FactKind>(kind: Name, name: string, fact: Fact<Name>) => void,
): void {
  if (event.type === 'EntryPosted') {
    const entry = event.data;
    for (const posting of entry.postings) {
      file('movements', posting.account, movementOf(entry, posting));
      for (const movement of particularMovements(entry, posting))
        file('movements', posting.account, movement);
    }
    if (entry.reverses !== undefined) file('entry', entry.reverses, { reversedBy: event.id });
  } else if (event.type === 'EntryStatusChanged') {
    const { entryId, status, posting } = event.data;
    file('entry', entryId, { status, posting });
  } else if (event.type === 'RecordChanged') {
    for (const [account, movement] of reservedBy(event.data)) file('movements', account, movement);
  }
  if (event.idempotency !== undefined) {
    const { key, request, from } = event.idempotency;
    file('key', key, { request, from, to: event.position });
  }
  for (const [index, member, value] of indexFactsOf(event)) {
    if (isDocumentIndex(index)) file('document', index, { position: event.position, record: value });
    else file('index', index, [member, value]);
  }
  const imported = importFactOf(event);
  if (imported !== undefined) file('imported', imported.source, imported.fact);
}

/**
 * A segment of a fact list as it is stored. Movements shrink to one for each day, an index to one fact a member,
 * and a document to its last position.
 */
export function segmentOf(topic: string, facts: Fact[]): string {
  if (topic.startsWith(topicOf('document', ''))) return JSON.stringify(facts.slice(-1), ['position']);
  const prefix = topicOf('index', '');
  if (topic.startsWith(prefix))
    return JSON.stringify([
      ...foldIndex(topic.slice(prefix.length), facts as IndexFact[], { keepsRemovals: true }),
    ]);
  const isMovements = topic.startsWith(topicOf('movements', ''));
  return JSON.stringify(isMovements ? new Timeline(facts as Movement[]).movements() : facts);
}
