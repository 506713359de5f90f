import type { IsoDate } from '@counterfoil/calendar';
import type { Entry } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import type { Dictionary, ProjectionStore, ProjectionTables } from '@counterfoil/read-models';

export const balanceTables: ProjectionTables = {
  name: 'balances',
  tables: ['catalog', 'series', 'times', 'entries', 'postings', 'text_pages', 'periods', 'totals'],
};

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

export interface BalanceChanges extends Dictionary {
  /** They are those of the events after the one position, up to the other. */
  from: number;
  to: number;
  /** In order. A version with `since` after `position` replaces the one before it. */
  entries: EntryVersion[];
  totals: TotalChange[];
  /** The last position recorded at each time. */
  times: Map<string, number>;
}

export interface EntryAsOf {
  book: string;
  position: number;
  asOf: number;
}

export interface BalanceStore extends ProjectionStore<BalanceChanges> {
  dictionaries(books: string[]): Promise<(Dictionary & { position: number })[]>;
  /**
   * Each entry as it was after the event `asOf`, if the store has come that far. Its latest version would not do:
   * another projector may move on, and a rebuild bring the checkpoint back, before the caller commits.
   */
  entriesAsOf(wanted: EntryAsOf[]): Promise<(Entry | undefined)[]>;
}

/** The last position among these rows, or 0. */
export function revisionOf({ catalog, series }: Dictionary): number {
  return Math.max(catalog.at(-1)?.since ?? 0, series.at(-1)?.since ?? 0);
}
