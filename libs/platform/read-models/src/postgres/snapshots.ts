import type { Postgres } from '@counterfoil/postgres';
import { Kysely, PostgresDialect, type PostgresPoolClient } from 'kysely';
import type { InSnapshot, Queries, Tables } from '../sql/tables';

/** The shared queries over a database's pool. */
export function queriesOf(database: Postgres): Queries {
  const pool = {
    // Kysely's type also asks for cursors, which the queries do not use.
    connect: async (): Promise<PostgresPoolClient> =>
      (await database.connect()) as unknown as PostgresPoolClient,
    end: (): Promise<void> => Promise.resolve(),
  };
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

export function snapshotsOf(database: Postgres): InSnapshot {
  const queries = queriesOf(database);
  return (work) =>
    queries.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(work);
}
