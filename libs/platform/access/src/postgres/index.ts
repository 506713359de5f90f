import { migrate, type Postgres } from '@counterfoil/postgres';
import type { Tables, TableSchema } from '../tables';

/** The pool stays its owner's to close. */
export async function openPostgresTables(
  database: Postgres,
  { part, definition }: TableSchema,
): Promise<Tables> {
  await migrate(database, { part, steps: [definition] });
  return {
    query: async <Row extends object>(sql: string, values?: unknown[]) =>
      (await database.query<Row>(sql, values)).rows,
    isShared: true,
    close: () => Promise.resolve(),
  };
}
