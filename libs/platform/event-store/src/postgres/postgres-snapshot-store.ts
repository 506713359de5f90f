import { hash } from 'node:crypto';
import {
  insertRows,
  longTimeoutMs,
  migrate,
  prepared,
  type Migrations,
  type Postgres,
} from '@counterfoil/postgres';
import type { FactRequest, Snapshot, SnapshotStore } from '../snapshot-store';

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
  const factListsMany = (requests: FactRequest[]): Promise<(string[][] | undefined)[]> =>
    readFactLists(database, requests);
  const factLists: SnapshotStore['factLists'] = async (book, topics, position) =>
    (await factListsMany([{ book, topics, position }]))[0];
  const loadMany = async (books: string[]): Promise<(Snapshot | undefined)[]> => {
    const { rows } = await database.query<Snapshot & { book: string }>(
      'SELECT book, position, hash, state FROM snapshots WHERE book = ANY ($1)',
      [books],
    );
    const found = new Map(rows.map(({ book, ...snapshot }) => [book, snapshot]));
    return books.map((book) => found.get(book));
  };
  return {
    load: async (book) => (await loadMany([book]))[0],
    loadMany,
    factListsMany,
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
          { table: 'segments' },
          { book: 'text', topic: 'text', position: 'bigint', facts: 'text' },
          [...segments]
            .map(([topic, facts]) => ({
              book,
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

async function readFactLists(
  database: Postgres,
  requests: FactRequest[],
): Promise<(string[][] | undefined)[]> {
  const wanted = requests.map(({ book, topics }) => topics.map((topic) => `${book} ${keyOf(topic)}`));
  const found = new Map<string, string[]>(wanted.flat().map((key) => [key, []]));
  // One statement sees the snapshots and their segments in one state. OFFSET 0 keeps it to one probe of the
  // index for each topic, where stale statistics would have it read all of a growing book.
  const { rows } = await database.query<{ key: string; position: number; facts: string | null }>(
    prepared(`SELECT book AS key, position, NULL AS facts FROM snapshots WHERE book = ANY ($1)
     UNION ALL
     SELECT key, held.* FROM unnest($2::text[]) AS key, LATERAL (
       SELECT position, facts FROM segments
       WHERE book = split_part(key, ' ', 1) AND topic = split_part(key, ' ', 2) OFFSET 0) held
     ORDER BY position`),
    [requests.map(({ book }) => book), [...found.keys()]],
  );
  const positions = new Map<string, number>();
  for (const { key, position, facts } of rows) {
    if (facts === null) positions.set(key, position);
    else found.get(key)?.push(facts);
  }
  return requests.map(({ book, position }, index) =>
    (positions.get(book) ?? 0) === position ? wanted[index]?.map((key) => found.get(key) ?? []) : undefined,
  );
}
