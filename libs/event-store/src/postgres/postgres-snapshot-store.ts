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
        await insertRows(
          connection,
          { table: 'segments', book },
          { topic: 'text', position: 'bigint', facts: 'text' },
          [...segments].map(([topic, facts]) => ({
            topic: keyOf(topic),
            position: snapshot.position,
            facts,
          })),
        );
        return true;
      }),
    async trail(book, topic, position) {
      // One statement sees the snapshot and its segments in one state.
      const { rows } = await database.query<{ position: number; facts: string | null }>(
        `SELECT snapshots.position, facts
         FROM snapshots LEFT JOIN segments ON segments.book = $1 AND topic = $2
         WHERE snapshots.book = $1 ORDER BY segments.position`,
        [book, keyOf(topic)],
      );
      return (rows[0]?.position ?? 0) === position ? rows.flatMap(({ facts }) => facts ?? []) : undefined;
    },
    discard: (book) =>
      database.transaction(async (connection) => {
        await connection.lock(lockOf(book));
        for (const table of ['snapshots', 'segments'])
          await connection.query(`DELETE FROM ${table} WHERE book = $1`, [book], longTimeoutMs);
      }),
    close: () => Promise.resolve(),
  };
}
