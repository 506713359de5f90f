import type { ProjectionStore, ProjectionTables, Tables } from '@counterfoil/read-models';
import type { RecordColumns } from '@counterfoil/records';
import { summaryTables, type MemoStore, type SummaryChanges } from './summary-rows';

export const recordTables: ProjectionTables = { name: 'records', tables: ['records', ...summaryTables] };

/** One version of a record. It ends the version before it. */
export interface RecordRow extends Omit<RecordColumns, 'text'> {
  kind: string;
  id: string;
  since: number;
  action: string;
  recordedAt: string;
  actor: string;
  /** What a search looks in. */
  text: string;
  record: object;
}

export interface RecordChanges {
  records: RecordRow[];
  summaries: SummaryChanges;
}

export type RecordStore = ProjectionStore<RecordChanges> & MemoStore;

type StoredRecord = Omit<Tables['records'], 'book'>;

export const recordColumnNames = [
  ...['kind', 'id', 'since', 'until', 'sort', 'date', 'state', 'party', 'parent', 'number', 'closed'],
  ...['action', 'recorded_at', 'actor', 'text', 'record'],
] as (keyof StoredRecord)[];

/** The rows to insert, and the versions stored earlier that they end. */
export function storedRecords(changes: RecordRow[]): {
  rows: StoredRecord[];
  endings: { kind: string; id: string; until: number }[];
} {
  const latest = new Map<string, StoredRecord>();
  const endings: { kind: string; id: string; until: number }[] = [];
  const rows = changes.map((change) => {
    const { kind, id, since, sort, action, actor, text } = change;
    const { date = null, state = null, party = null, parent = null, number = null, closed = null } = change;
    const before = latest.get(`${kind} ${id}`);
    if (before === undefined) endings.push({ kind, id, until: since });
    else before.until = since;
    const row: StoredRecord = {
      kind,
      id,
      since,
      until: null,
      sort,
      date,
      state,
      party,
      parent,
      number,
      closed,
      action,
      recorded_at: change.recordedAt,
      actor,
      text,
      record: JSON.stringify(change.record),
    };
    latest.set(`${kind} ${id}`, row);
    return row;
  });
  return { rows, endings };
}
