import { ChangeSignal, openDisposable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import type { Checkpoint, ProjectionStore, ProjectionTables } from '../projection-store';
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
  const selectPositions = database
    .prepare<[string], [string, number]>('SELECT book, position FROM checkpoints WHERE projection = ?')
    .raw();
  const moveCheckpoint = database.prepare(`
    INSERT INTO checkpoints VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET position = excluded.position, hash = excluded.hash, revision = max(revision, excluded.revision)`);

  const commit = database.transaction(
    (book: string, from: number, to: Checkpoint, changes: Changes): boolean => {
      if ((selectCheckpoint.get(book, name)?.position ?? 0) !== from) return false;
      moveCheckpoint.run(book, name, to.position, to.hash, writeRows(book, changes, to.position));
      return true;
    },
  );
  const reset = database.transaction((book: string): void => {
    for (const table of tables) database.prepare(`DELETE FROM ${table} WHERE book = ?`).run(book);
    database.prepare('DELETE FROM checkpoints WHERE book = ? AND projection = ?').run(book, name);
  });

  return {
    checkpoint: (book) => settle(() => selectCheckpoint.get(book, name)),
    positions: () => settle(() => new Map(selectPositions.all(name))),
    commit: (book, from, to, changes) =>
      settle(() => {
        const committed = commit.immediate(book, from, to, changes);
        if (committed) signal.send(book);
        return committed;
      }),
    reset: (book) => settle(() => reset.immediate(book)),
  };
}
