import { Unavailable, withTimeout } from '@counterfoil/runtime';
import { DatabaseError, types, type ClientBase, type ClientConfig, type QueryResult } from 'pg';
import type { Prepared } from './prepared';

export const schemaName = 'counterfoil';
/** Release 0.1.0 connects as plain `counterfoil`, which is how a migration tells that it still runs. */
const applicationName = 'counterfoil 2';
const connectTimeoutMs = 10_000;
const queryTimeoutMs = 60_000;

/** Lost connections, exhausted resources, shutdowns, and a primary that has become a standby. */
const passingFaults = /^(08|53|57|58|25006|25P03)/;

export function clientConfig(url: string): ClientConfig {
  return {
    connectionString: url,
    fallback_application_name: applicationName,
    connectionTimeoutMillis: connectTimeoutMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: connectTimeoutMs,
    types: {
      // Every bigint here is a position or a count, far below 2^53.
      getTypeParser: (type, format): unknown =>
        type === types.builtins.INT8 ? Number : types.getTypeParser(type, format),
    },
  };
}

export async function prepareSession(client: ClientBase): Promise<void> {
  // A connection that dies between queries would otherwise end the process. Its next query fails instead.
  client.on('error', () => undefined);
  // An acknowledged entry must be on disk, whatever the server's default. Every query has its index, and a plan
  // that was made while a table was small must not read all of it for each book of a batch.
  const settings = `
    SET search_path = ${schemaName}; SET jit = off; SET enable_seqscan = off;
    SET default_transaction_isolation = 'read committed';
    SET idle_in_transaction_session_timeout = ${queryTimeoutMs};
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;
  await withTimeout('PostgreSQL', connectTimeoutMs, client.query(settings));
}

/** Separates an outage, which a retry may cure, from an error in the query. */
export function classified(error: unknown): unknown {
  const isRefusal = error instanceof DatabaseError && !passingFaults.test(error.code ?? '');
  return isRefusal || error instanceof Unavailable ? error : new Unavailable('PostgreSQL', error);
}

/** One connection, on loan from a pool. */
export class Connection {
  private fault: Unavailable | undefined;

  constructor(
    private readonly client: ClientBase,
    private readonly giveBack: (destroy: boolean, isLost: boolean) => void,
  ) {}

  async query<Row extends object>(
    statement: string | Prepared,
    values: readonly unknown[] = [],
    timeoutMs = queryTimeoutMs,
  ): Promise<QueryResult<Row>> {
    if (this.fault !== undefined) throw this.fault;
    try {
      const query = typeof statement === 'string' ? { text: statement } : statement;
      return await withTimeout(
        'PostgreSQL',
        timeoutMs,
        this.client.query<Row>({ ...query, values: [...values] }),
      );
    } catch (cause) {
      const error = classified(cause);
      if (error instanceof Unavailable) this.fault = error;
      throw error;
    }
  }

  /** Keeps others who lock the same name waiting until this transaction ends. */
  async lock(name: string, timeoutMs?: number): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name], timeoutMs);
  }

  /** A connection in an unknown state is closed, which also rolls back and unlocks. */
  release(destroy = false): void {
    const isLost = this.fault !== undefined;
    this.giveBack(destroy || isLost, isLost);
  }
}
