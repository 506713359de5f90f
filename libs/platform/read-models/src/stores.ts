import type { BalanceChanges, Dictionary, EntryVersion, PriceChanges, RecordRow } from './rows';

/** The last event that a projection has applied. */
export interface Checkpoint {
  position: number;
  hash: string;
}

/** The writing side of one projection. */
export interface ProjectionStore<Changes> {
  checkpoint(book: string): Promise<Checkpoint | undefined>;
  positions(): Promise<Map<string, number>>;
  /** Writes rows and checkpoint together. Returns false and writes nothing unless the checkpoint is at `from`. */
  commit(book: string, from: number, to: Checkpoint, changes: Changes): Promise<boolean>;
  /** Removes the book's rows and checkpoint. */
  reset(book: string): Promise<void>;
}

export interface BalanceStore extends ProjectionStore<BalanceChanges> {
  dictionary(book: string): Promise<Dictionary & { position: number }>;
  /**
   * An entry as it was after the event `asOf`, if the store has come that far. Its latest version would not do:
   * another projector may move on, and a rebuild bring the checkpoint back, before the caller commits.
   */
  entryAsOf(book: string, position: number, asOf: number): Promise<EntryVersion['entry'] | undefined>;
}

export type PriceStore = ProjectionStore<PriceChanges>;

export type RecordStore = ProjectionStore<RecordRow[]>;

export interface ProjectionStores {
  balances: BalanceStore;
  prices: PriceStore;
  records: RecordStore;
  close(): Promise<void>;
}
