/** What the writer and the document projector derive from events. */
import { withUploadOfOriginal } from '@counterfoil/attachments';
import { bankIndexEntries } from '@counterfoil/banking';
import { foreignMovementIndexEntries } from '@counterfoil/currencies';
import type { RecordChange, RecordedEvent, RecordKindName, ReservedMovement } from '@counterfoil/ledger';
import {
  indexEntriesOf,
  rateIndexEntries,
  type Identified,
  type IndexEntry,
  type RecordColumns,
  type RecordKind,
} from '@counterfoil/records';
import { recordKinds } from './kinds';

const byName = new Map(recordKinds.map((kind) => [kind.name, kind]));
const sortLengthMax = 200;

function kindNamed(name: RecordKindName): RecordKind {
  const kind = byName.get(name);
  if (kind === undefined)
    throw new Error(`The log holds a ${name}, which needs a later release of Counterfoil`);
  return kind;
}

export function indexFactsOf(event: RecordedEvent): IndexEntry[] {
  if (event.type === 'EntryPosted')
    return [...bankIndexEntries(event), ...foreignMovementIndexEntries(event.id, event.data)];
  if (event.type !== 'RecordChanged') return rateIndexEntries(event);
  return withUploadOfOriginal(event.data).flatMap(({ kind, record }) =>
    indexEntriesOf(kindNamed(kind), record as Identified),
  );
}

export function reservedBy({ kind, record }: RecordChange): ReservedMovement[] {
  return kindNamed(kind).reserves?.(record as Identified) ?? [];
}

export function columnsOf({ kind, record }: RecordChange): Omit<RecordColumns, 'text'> & { text: string } {
  const { number, externalId } = record as Identified;
  const {
    sort,
    date,
    state,
    party,
    parent,
    closed,
    text = [],
  } = kindNamed(kind).columns(record as Identified);
  return {
    date,
    state,
    party,
    parent,
    closed,
    number,
    sort: sort.slice(0, sortLengthMax).toWellFormed(),
    text: [number, externalId, ...text].filter(Boolean).join('\n').toLowerCase(),
  };
}
