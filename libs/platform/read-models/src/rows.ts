/**
 * What projectors write. Rows are valid from the position `since` until the position that replaces or
 * withdraws them, which is what lets any report be asked as of an earlier position.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { CatalogChange, Entry } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import type { RecordColumns } from '@counterfoil/records';
import type { BookPrice, Series } from '@counterfoil/reports';

export interface PostingRow {
  date: IsoDate;
  index: number;
  series: number;
  quantity: Quantity;
  cost: Quantity;
}

/** An entry as posted, or as a status change left it. */
export interface EntryVersion {
  id: string;
  position: number;
  since: number;
  entry: Entry;
  /** The position of the entry that it reverses. */
  reverses?: number;
  postings: PostingRow[];
}

export interface TotalChange {
  /** See `totalPeriodsOf`. */
  period: string;
  series: number;
  count: number;
  quantity: Quantity;
  cost: Quantity;
}

/** The names that other rows refer to. A series' id is its index. */
export interface Dictionary {
  catalog: { since: number; change: CatalogChange }[];
  series: { since: number; id: number; series: Series }[];
}

export interface BalanceChanges extends Dictionary {
  /** In order. A version with `since` after `position` replaces the one before it. */
  entries: EntryVersion[];
  totals: TotalChange[];
  /** The last position recorded at each time. */
  times: Map<string, number>;
}

export interface PriceChanges {
  added: BookPrice[];
  /** Ends the prices that the event at `position` gave. */
  withdrawn: { position: number; until: number }[];
}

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

export const yearPeriod = (date: IsoDate): string => `Y${date.slice(0, 4)}`;
export const monthPeriod = (date: IsoDate): string => `M${date.slice(0, 7)}`;

/** Each posting is totalled into its year and its month. */
export function totalPeriodsOf(date: IsoDate): string[] {
  return [yearPeriod(date), monthPeriod(date)];
}

/** The last position among these rows, or 0. */
export function revisionOf({ catalog, series }: Dictionary): number {
  return Math.max(catalog.at(-1)?.since ?? 0, series.at(-1)?.since ?? 0);
}
