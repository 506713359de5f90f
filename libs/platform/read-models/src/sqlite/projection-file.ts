import { ChangeSignal, openDisposable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import type { Checkpoint, Commit, ProjectionStore, ProjectionTables } from '../projection-store';
import type { InSnapshot } from '../sql/tables';
import { ReaderPool } from './reader-pool';
import { schema } from './schema';

/** Writes a book's rows, and returns the last position that changed its dictionary, or 0. */
export type RowWriter<Changes> = (book: string, changes: Changes, position: number) => number;

/** The read models' file, open for writing. The projectors of one thread share it. */
export interface ProjectionFile {
  database: SqliteDatabase;
  inSnapshot: InSnapshot;
  storeOf<Changes>(projection: ProjectionTables, writeRows: RowWriter<Changes>): ProjectionStore<Changes>;
  close(): Promise<void>;
}

export function openProjectionFile(file: string): ProjectionFile {
  const database = openDisposable(file, schema);
  const signal = new ChangeSignal(file);
  const pool = new ReaderPool(file);
  return {
    database,
    inSnapshot: pool.inSnapshot,
    storeOf: (projection, writeRows) => projectionStore(database, signal, projection, writeRows),
    async close() {
      signal.close();
      await pool.close();
      database.close();
    },
  };
}

function projectionStore<Changes>(
  database: SqliteDatabase,
  signal: ChangeSignal,
  { name, tables }: ProjectionTables,
  writeRows: RowWriter<Changes>,
): ProjectionStore<Changes> {
  const selectCheckpoint = database.prepare<[string, string], Checkpoint>(
    'SELECT position, hash FROM checkpoints WHERE book = ? AND projection = ?',
  );
  const selectCheckpoints = database.prepare<[string], Checkpoint & { book: string }>(
    'SELECT book, position, hash FROM checkpoints WHERE projection = ?',
  );
  const moveCheckpoint = database.prepare(`
    INSERT INTO checkpoints VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET position = excluded.position, hash = excluded.hash, revision = max(revision, excluded.revision)`);

  const selectRemovals = database.prepare<[], number>('SELECT count FROM checkpoints_removals').pluck();

  function checkpoints(books?: string[]): Map<string, Checkpoint> {
    if (books === undefined)
      return new Map(selectCheckpoints.all(name).map(({ book, ...checkpoint }) => [book, checkpoint]));
    const found = new Map<string, Checkpoint>();
    for (const book of books) {
      const checkpoint = selectCheckpoint.get(book, name);
      if (checkpoint !== undefined) found.set(book, checkpoint);
    }
    return found;
  }
  const readCheckpoints = database.transaction(checkpoints);

  const commit = database.transaction((commits: Commit<Changes>[]): string[] => {
    const due = commits.filter(
      ({ book, from }) => (selectCheckpoint.get(book, name)?.position ?? 0) === from,
    );
    for (const { book, to, changes } of due)
      moveCheckpoint.run(book, name, to.position, to.hash, writeRows(book, changes, to.position));
    return due.map(({ book }) => book);
  });
  const reset = database.transaction((book: string): void => {
    for (const table of tables) database.prepare(`DELETE FROM ${table} WHERE book = ?`).run(book);
    database.prepare('DELETE FROM checkpoints WHERE book = ? AND projection = ?').run(book, name);
  });

  return {
    checkpoints: (books) => settle(() => readCheckpoints(books)),
    removals: () => settle(() => selectRemovals.get() ?? 0),
    commit: (commits) =>
      settle(() => {
        const written = commit.immediate(commits);
        signal.send(written);
        return written;
      }),
    reset: (book) => settle(() => reset.immediate(book)),
  };
}
