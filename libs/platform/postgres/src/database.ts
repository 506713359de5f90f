import { keepOpen, untilAborted, withTimeout } from '@counterfoil/runtime';
import { Client, Pool, type QueryResult } from 'pg';
import { classified, clientConfig, Connection, prepareSession } from './connection';
import type { Prepared } from './prepared';

export type { Connection };

/** For work that grows with a book, such as deleting its projections. */
export const longTimeoutMs = 3_600_000;
const listenTimeoutMs = 10_000;

interface Channel {
  listeners: Set<(payload: string) => void>;
  stop: () => Promise<void>;
}

/** A pool of connections. It needs no reconnecting: a broken one is dropped, and the next use opens another. */
export class Postgres {
  /** How many connections have broken. While it stays the same, the server has not crashed or been replaced. */
  lostConnections = 0;
  private readonly pool: Pool;
  private readonly channels = new Map<string, Channel>();
  private readonly sessions = new Set<() => Promise<void>>();

  constructor(
    private readonly url: string,
    connectionsMax: number,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, whatever its types say
    this.pool = new Pool({ ...clientConfig(url), max: connectionsMax, onConnect: prepareSession });
    this.pool.on('error', () => undefined);
    this.pool.on('connect', (client) => client.on('error', () => this.lostConnections++));
  }

  async connect(): Promise<Connection> {
    try {
      const client = await this.pool.connect();
      return new Connection(client, (destroy, isLost) => {
        if (isLost) this.lostConnections++;
        client.release(destroy);
      });
    } catch (error) {
      throw classified(error);
    }
  }

  async query<Row extends object>(
    statement: string | Prepared,
    values?: readonly unknown[],
  ): Promise<QueryResult<Row>> {
    const connection = await this.connect();
    try {
      return await connection.query<Row>(statement, values);
    } finally {
      connection.release();
    }
  }

  async transaction<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    const connection = await this.connect();
    let isCommitted = false;
    try {
      await connection.query('BEGIN');
      const result = await work(connection);
      await connection.query('COMMIT');
      isCommitted = true;
      return result;
    } finally {
      connection.release(!isCommitted);
    }
  }

  /** A channel's listeners share a connection. What is sent while that is down is lost, so poll as well. */
  listen(name: string, listener: (payload: string) => void): () => void {
    const channel = this.channels.get(name) ?? this.openChannel(name);
    channel.listeners.add(listener);
    return () => {
      if (!channel.listeners.delete(listener) || channel.listeners.size > 0) return;
      this.channels.delete(name);
      void channel.stop().then(() => this.sessions.delete(channel.stop));
    };
  }

  async close(): Promise<void> {
    await Promise.all([...this.sessions].map((stop) => stop()));
    await this.pool.end();
  }

  private openChannel(name: string): Channel {
    const listeners: Channel['listeners'] = new Set();
    const session = async (signal: AbortSignal): Promise<void> => {
      const client = new Client(clientConfig(this.url));
      const ended = new Promise((resolve) => client.on('error', resolve).on('end', () => resolve(undefined)));
      client.on('notification', ({ payload = '' }) => listeners.forEach((listener) => listener(payload)));
      try {
        await client.connect();
        await withTimeout('PostgreSQL', listenTimeoutMs, client.query(`LISTEN ${name}`));
        await untilAborted(signal, ended);
      } finally {
        await client.end();
      }
    };
    // The polls that go with listening report an outage.
    const stop = keepOpen(session, () => undefined);
    this.sessions.add(stop);
    this.channels.set(name, { listeners, stop });
    return { listeners, stop };
  }
}
