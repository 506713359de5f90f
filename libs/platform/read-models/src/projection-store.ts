import type { ProjectionName, Tables } from './sql/tables';

/** A projection's name in the checkpoints, and the tables that it alone writes. */
export interface ProjectionTables {
  name: ProjectionName;
  tables: (keyof Tables)[];
}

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
