import {
  givenRows,
  longTimeoutMs,
  migrate,
  noticeOf,
  prepared,
  removalsFrom,
  type Connection,
  type Postgres,
} from '@counterfoil/postgres';
import type { Checkpoint, Commit, ProjectionStore, ProjectionTables } from '../projection-store';
import { channel, migrations } from './schema';

export interface RowsWriter<Changes> {
  /** Writes the rows of several books, whose checkpoints are locked. */
  write(connection: Connection, commits: Commit<Changes>[]): Promise<void>;
  /** A batch with no rows at all is one statement. */
  hasRows(changes: Changes): boolean;
  /** The last position that changed the book's dictionary, or 0. */
  revisionOf?: (changes: Changes) => number;
}

const generation = 2;
const moveColumns = {
  book: 'text',
  start: 'bigint',
  position: 'bigint',
  hash: 'text',
  revision: 'bigint',
} as const;

/** The database stays its opener's to close. */
export async function openPostgresProjectionStore<Changes>(
  database: Postgres,
  { name, tables }: ProjectionTables,
  rows: RowsWriter<Changes>,
): Promise<ProjectionStore<Changes>> {
  await migrate(database, migrations);

  /** Moves and locks the checkpoints that are where they were expected. Only a book that comes alone waits for a lock. */
  async function moveCheckpoints(on: Postgres | Connection, commits: Commit<Changes>[]): Promise<string[]> {
    const moves = commits.map(({ book, from, to, changes }) => ({
      ...{ book, start: from, position: to.position, hash: to.hash },
      revision: rows.revisionOf?.(changes) ?? 0,
    }));
    const given = givenRows(moveColumns, moves, 2);
    const found = await on.query<{ moved: string[] }>(
      prepared(`WITH given AS (SELECT * FROM ${given.table}),
            free AS (
              SELECT given.* FROM given, LATERAL (
                SELECT FROM checkpoints WHERE book = given.book AND projection = $1 AND position = given.start
                FOR UPDATE ${commits.length > 1 ? 'SKIP LOCKED' : ''}) locked
              UNION ALL
              SELECT * FROM given WHERE start = 0 AND NOT EXISTS (
                SELECT FROM checkpoints WHERE book = given.book AND projection = $1 OFFSET 0)),
            moved AS (
              INSERT INTO checkpoints SELECT book, $1, position, hash, revision, ${generation} FROM free ORDER BY book
              ON CONFLICT (book, projection) DO UPDATE
              SET position = excluded.position, hash = excluded.hash, revision = greatest(checkpoints.revision, excluded.revision)
              WHERE checkpoints.book IN (SELECT book FROM free WHERE start > 0)
              RETURNING book)
       SELECT ARRAY(SELECT book FROM moved) AS moved, ${noticeOf(channel, 'moved')}`),
      [name, ...given.values],
    );
    return found.rows[0]?.moved ?? [];
  }

  return {
    async checkpoints(books) {
      const found = await database.query<Checkpoint & { book: string }>(
        books === undefined
          ? 'SELECT book, position, hash FROM checkpoints WHERE projection = $1'
          : prepared(`SELECT held.* FROM unnest($2::text[]) AS given (book), LATERAL (
               SELECT book, position, hash FROM checkpoints WHERE book = given.book AND projection = $1 OFFSET 0) held`),
        books === undefined ? [name] : [name, books],
      );
      return new Map(found.rows.map(({ book, position, hash }) => [book, { position, hash }]));
    },
    removals: () => removalsFrom(database, 'checkpoints'),
    commit(commits) {
      if (!commits.some(({ changes }) => rows.hasRows(changes))) return moveCheckpoints(database, commits);
      return database.transaction(async (connection) => {
        const moved = new Set(await moveCheckpoints(connection, commits));
        await rows.write(
          connection,
          commits.filter(({ book }) => moved.has(book)),
        );
        return [...moved];
      });
    },
    reset: (book) =>
      database.transaction(async (connection) => {
        // Locks the checkpoint, or where there is none yet, its key.
        await connection.query(
          `INSERT INTO checkpoints VALUES ($1, $2, 0, '', 0, ${generation})
           ON CONFLICT (book, projection) DO UPDATE SET position = 0`,
          [book, name],
          longTimeoutMs,
        );
        for (const table of tables)
          await connection.query(`DELETE FROM ${table} WHERE book = $1`, [book], longTimeoutMs);
        await connection.query('DELETE FROM checkpoints WHERE book = $1 AND projection = $2', [book, name]);
      }),
  };
}
