import { hash } from 'node:crypto';
import { insertRows, longTimeoutMs, migrate, type Migrations, type Postgres } from '@counterfoil/postgres';
import type { Snapshot, SnapshotStore } from '../snapshot-store';

const migrations: Migrations = {
  part: 'snapshot',
  steps: [
    `CREATE TABLE snapshots (
       book text COLLATE "C" PRIMARY KEY, position bigint NOT NULL, hash text NOT NULL, state text NOT NULL
     );
     CREATE TABLE segments (
       book text COLLATE "C", topic text COLLATE "C", position bigint, facts text NOT NULL,
       PRIMARY KEY (book, topic, position)
     )`,
  ],
};

/** A topic can be longer than an index entry may be. */
const keyOf = (topic: string): string => hash('sha256', topic, 'base64url');
const lockOf = (book: string): string => `counterfoil snapshot ${book}`;

/** The database stays its opener's to close. */
export async function openPostgresSnapshotStore(database: Postgres): Promise<SnapshotStore> {
  await migrate(database, migrations);
  const factLists: SnapshotStore['factLists'] = async (book, topics, position) => {
    const keys = topics.map(keyOf);
    // One statement sees the snapshot and its segments in one state. OFFSET 0 keeps it to one probe of the
    // index for each topic, where stale statistics would have it read all of a growing book.
    const { rows } = await database.query<{ position: number; topic: string | null; facts: string | null }>(
      `SELECT snapshots.position, found.topic, found.facts FROM snapshots LEFT JOIN (
         SELECT held.* FROM unnest($2::text[]) AS wanted (topic), LATERAL (
           SELECT topic, position, facts FROM segments WHERE book = $1 AND topic = wanted.topic OFFSET 0) held
       ) found ON true WHERE snapshots.book = $1 ORDER BY found.position`,
      [book, [...new Set(keys)]],
    );
    if ((rows[0]?.position ?? 0) !== position) return undefined;
    const found = new Map<string | null, string[]>(keys.map((key) => [key, []]));
    for (const { topic, facts } of rows) if (facts !== null) found.get(topic)?.push(facts);
    return keys.map((key) => found.get(key) ?? []);
  };
  return {
    load: async (book) =>
      (await database.query<Snapshot>('SELECT position, hash, state FROM snapshots WHERE book = $1', [book]))
        .rows[0],
    save: (book, previousPosition, snapshot, segments) =>
      database.transaction(async (connection) => {
        await connection.lock(lockOf(book));
        const { rows } = await connection.query<{ position: number }>(
          'SELECT position FROM snapshots WHERE book = $1',
          [book],
        );
        if ((rows[0]?.position ?? 0) !== previousPosition) return false;
        await connection.query(
          `INSERT INTO snapshots VALUES ($1, $2, $3, $4)
           ON CONFLICT (book) DO UPDATE SET position = $2, hash = $3, state = $4`,
          [book, snapshot.position, snapshot.hash, snapshot.state],
        );
        // In the order of the index, whose pages are then visited once each.
        await insertRows(
          connection,
          { table: 'segments', book },
          { topic: 'text', position: 'bigint', facts: 'text' },
          [...segments]
            .map(([topic, facts]) => ({
              topic: keyOf(topic),
              position: snapshot.position,
              facts,
            }))
            .sort((a, b) => (a.topic < b.topic ? -1 : 1)),
        );
        return true;
      }),
    factList: async (book, topic, position) => (await factLists(book, [topic], position))?.[0],
    factLists,
    discard: (book) =>
      database.transaction(async (connection) => {
        await connection.lock(lockOf(book));
        for (const table of ['snapshots', 'segments'])
          await connection.query(`DELETE FROM ${table} WHERE book = $1`, [book], longTimeoutMs);
      }),
    close: () => Promise.resolve(),
  };
}
