import { Unavailable } from '@counterfoil/runtime';
import { InputError } from '@counterfoil/text';
import { schemaName } from './connection';
import { longTimeoutMs, type Connection, type Postgres } from './database';

/** One part's tables. A released step is never edited: a change is another step. */
export interface Migrations {
  part: string;
  steps: string[];
}

/** Applies the steps that are missing, all or none. Replicas that start together wait for each other. */
export function migrate(database: Postgres, { part, steps }: Migrations): Promise<void> {
  return database.transaction(async (connection) => {
    await connection.lock('counterfoil migrations', longTimeoutMs);
    await prepareSchema(connection);
    const { rows } = await connection.query<{ version: number }>(
      'SELECT version FROM migrations WHERE part = $1',
      [part],
    );
    const version = rows[0]?.version ?? 0;
    if (version > steps.length)
      throw new InputError(`the ${part} tables in PostgreSQL were made by a later release of Counterfoil`);
    if (version === steps.length) return;
    await refuseOlderReplicas(connection);
    for (const step of steps.slice(version)) await connection.query(step, [], longTimeoutMs);
    await connection.query(
      'INSERT INTO migrations VALUES ($1, $2) ON CONFLICT (part) DO UPDATE SET version = excluded.version',
      [part, steps.length],
    );
  });
}

/** A service takes this for an outage, and starts once they are gone. */
async function refuseOlderReplicas(connection: Connection): Promise<void> {
  const { rowCount } = await connection.query(
    `SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'counterfoil'
       AND current_setting('application_name') <> 'counterfoil'`,
  );
  if (rowCount !== 0)
    throw new Unavailable(
      'PostgreSQL',
      'services of release 0.1.0 are connected to it, and may not run beside this release; stop them all',
    );
}

async function prepareSchema(connection: Connection): Promise<void> {
  const { rows } = await connection.query<{ encoding: string; exists: boolean }>(
    `SELECT current_setting('server_encoding') AS encoding,
            EXISTS (SELECT FROM pg_namespace WHERE nspname = $1) AS exists`,
    [schemaName],
  );
  const [{ encoding, exists } = { encoding: '', exists: false }] = rows;
  if (encoding !== 'UTF8')
    throw new InputError(`the PostgreSQL database must have the encoding UTF8, not ${encoding}`);
  // Even with IF NOT EXISTS, this would need a right that the owner of a ready-made schema may lack.
  if (!exists) await connection.query(`CREATE SCHEMA ${schemaName}`);
  await connection.query(
    `CREATE TABLE IF NOT EXISTS ${schemaName}.migrations (part text PRIMARY KEY, version integer NOT NULL)`,
  );
}
