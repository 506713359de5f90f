import { openDisposable, settle } from '@counterfoil/sqlite';
import type { Snapshot, SnapshotStore } from '../snapshot-store';

const schema = {
  version: 1,
  definition: `
    CREATE TABLE snapshots (book TEXT PRIMARY KEY, position INTEGER NOT NULL, hash TEXT NOT NULL, state TEXT NOT NULL) STRICT;
    CREATE TABLE segments (
      book TEXT NOT NULL, topic TEXT NOT NULL, position INTEGER NOT NULL, facts TEXT NOT NULL, UNIQUE (book, topic, position)
    ) STRICT`,
};

export function openSqliteSnapshotStore(file: string): SnapshotStore {
  const database = openDisposable(file, schema);
  const selectSnapshot = database.prepare<[string], Snapshot>(
    'SELECT position, hash, state FROM snapshots WHERE book = ?',
  );
  const selectPosition = database
    .prepare<[string], number>('SELECT position FROM snapshots WHERE book = ?')
    .pluck();
  const selectSegments = database
    .prepare<[string, string], string>(
      'SELECT facts FROM segments WHERE book = ? AND topic = ? ORDER BY position',
    )
    .pluck();
  const replaceSnapshot = database.prepare('INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?)');
  const insertSegment = database.prepare('INSERT INTO segments VALUES (?, ?, ?, ?)');

  const save = database.transaction(
    (book: string, previous: number, snapshot: Snapshot, segments: Map<string, string>) => {
      if ((selectPosition.get(book) ?? 0) !== previous) return false;
      replaceSnapshot.run(book, snapshot.position, snapshot.hash, snapshot.state);
      for (const [topic, facts] of segments) insertSegment.run(book, topic, snapshot.position, facts);
      return true;
    },
  );
  const factLists = database.transaction((book: string, topics: string[], position: number) =>
    (selectPosition.get(book) ?? 0) === position
      ? topics.map((topic) => selectSegments.all(book, topic))
      : undefined,
  );
  const discard = database.transaction((book: string) => {
    for (const table of ['snapshots', 'segments'])
      database.prepare(`DELETE FROM ${table} WHERE book = ?`).run(book);
  });

  return {
    load: (book) => settle(() => selectSnapshot.get(book)),
    save: (book, previous, snapshot, segments) =>
      settle(() => save.immediate(book, previous, snapshot, segments)),
    factList: (book, topic, position) => settle(() => factLists(book, [topic], position)?.[0]),
    factLists: (book, topics, position) => settle(() => factLists(book, topics, position)),
    discard: (book) => settle(() => discard.immediate(book)),
    close: () => settle(() => void database.close()),
  };
}
