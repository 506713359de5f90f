import type { Progress } from '@counterfoil/runtime';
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

/** One book's rows for the events after `from`. */
export interface Commit<Changes> {
  book: string;
  from: number;
  to: Checkpoint;
  changes: Changes;
}

/** The writing side of one projection. */
export interface ProjectionStore<Changes> extends Pick<Progress, 'removals'> {
  /** Of these books, or of all. One that has not begun is left out. */
  checkpoints(books?: string[]): Promise<Map<string, Checkpoint>>;
  /**
   * Writes the rows and checkpoints of different books in one transaction, and returns the books that it wrote.
   * It passes over one whose checkpoint is not at `from`, and may pass over one that another is writing.
   */
  commit(commits: Commit<Changes>[]): Promise<string[]>;
  /** Removes the book's rows and checkpoint. */
  reset(book: string): Promise<void>;
}
