import { sql, type Expression, type Kysely, type SqlBool } from 'kysely';

interface Versioned {
  book: string;
  position: number;
  since: number;
  until: number | null;
}

/**
 * The columns that projectors write and reports read. A row is valid from the position `since` until the position
 * that replaces or withdraws it, which lets any report be asked as of an earlier position. Quantities are text,
 * because SQLite cannot add decimals exactly.
 */
export interface Tables {
  checkpoints: { book: string; projection: string; position: number; hash: string; revision: number };
  checkpoints_removals: { count: number };
  catalog: { book: string; since: number; ordinal: number; change: string };
  series: { book: string; id: number; since: number; traits: string };
  times: { book: string; recorded_at: string; position: number };
  entries: Versioned & { id: string; reverses: number | null; entry: string };
  postings: Versioned & { date: string; ordinal: number; series: number; quantity: string; cost: string };
  text_pages: { book: string; page: number; earliest: string; latest: string; filters: Uint8Array };
  totals: { book: string; period: string; series: number; count: number; quantity: string; cost: string };
  periods: { book: string; period: string; revision: number };
  price_pairs: { book: string; commodity: string; target: string; source: string };
  prices: Omit<Versioned, 'since'> &
    Tables['price_pairs'] & { moment: string; ordinal: number; price: string };
  records: Omit<Versioned, 'position'> &
    Record<'kind' | 'id' | 'sort' | 'action' | 'recorded_at' | 'actor' | 'text' | 'record', string> &
    Record<'date' | 'state' | 'party' | 'parent' | 'number' | 'closed', string | null>;
  summaries: Record<'book' | 'summary' | 'period' | 'key' | 'quantity' | 'value', string> & { count: number };
  /** The lines of the command from `since` to `position`. */
  summary_changes: { book: string; position: number; since: number; lines: string };
  /** What the projector remembers of a document or a book. No report reads it. */
  summary_memos: { book: string; id: string; memo: string };
}

export type Queries = Kysely<Tables>;

export const projections = ['balances', 'prices', 'records'] as const;
export type ProjectionName = (typeof projections)[number];

/** Runs queries that all see one state of the database. */
export type InSnapshot = <Result>(work: (queries: Queries) => Promise<Result>) => Promise<Result>;

export function notEndedBy(position: number): Expression<SqlBool> {
  return sql<SqlBool>`(until is null or until > ${position})`;
}

export function validAt(position: number): Expression<SqlBool> {
  return sql<SqlBool>`since <= ${position} and ${notEndedBy(position)}`;
}

/** Rows after a key, for paging in the order of those columns. */
export function following(columns: string[], values: (string | number)[]): Expression<SqlBool> {
  return sql<SqlBool>`(${sql.join(columns.map((column) => sql.ref(column)))}) > (${sql.join(values)})`;
}
