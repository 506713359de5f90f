import { longTimeoutMs, migrate, type Connection, type Postgres } from '@counterfoil/postgres';
import type { Checkpoint, ProjectionStore, ProjectionTables } from '../projection-store';
import { channel, migrations } from './schema';

/** Writes a book's rows, and returns the last position that changed its dictionary, or 0. */
type RowWriter<Changes> = (
  connection: Connection,
  book: string,
  changes: Changes,
  position: number,
) => Promise<number>;

/** The database stays its opener's to close. */
export async function openPostgresProjectionStore<Changes>(
  database: Postgres,
  { name, tables }: ProjectionTables,
  writeRows: RowWriter<Changes>,
): Promise<ProjectionStore<Changes>> {
  await migrate(database, migrations);
  const checkpoint = async (from: Postgres | Connection, book: string): Promise<Checkpoint | undefined> => {
    const select = 'SELECT position, hash FROM checkpoints WHERE book = $1 AND projection = $2';
    return (await from.query<Checkpoint>(select, [book, name])).rows[0];
  };
  // Not a row lock: before the first commit and after a reset there is no row.
  const locked = <Result>(book: string, work: (connection: Connection) => Promise<Result>): Promise<Result> =>
    database.transaction(async (connection) => {
      await connection.lock(`counterfoil projection ${name} ${book}`);
      return work(connection);
    });

  return {
    checkpoint: (book) => checkpoint(database, book),
    async positions() {
      const { rows } = await database.query<{ book: string; position: number }>(
        'SELECT book, position FROM checkpoints WHERE projection = $1',
        [name],
      );
      return new Map(rows.map(({ book, position }) => [book, position]));
    },
    commit: (book, from, to, changes) =>
      locked(book, async (connection) => {
        if (((await checkpoint(connection, book))?.position ?? 0) !== from) return false;
        const revision = await writeRows(connection, book, changes, to.position);
        await connection.query(
          `WITH moved AS (
             INSERT INTO checkpoints VALUES ($1, $2, $3, $4, $5) ON CONFLICT (book, projection) DO UPDATE
             SET position = $3, hash = $4, revision = greatest(checkpoints.revision, $5) RETURNING book)
           SELECT pg_notify('${channel}', book) FROM moved`,
          [book, name, to.position, to.hash, revision],
        );
        return true;
      }),
    reset: (book) =>
      locked(book, async (connection) => {
        for (const table of tables)
          await connection.query(`DELETE FROM ${table} WHERE book = $1`, [book], longTimeoutMs);
        await connection.query('DELETE FROM checkpoints WHERE book = $1 AND projection = $2', [book, name]);
      }),
  };
}
