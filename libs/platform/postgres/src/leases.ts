import { setTimeout as sleep } from 'node:timers/promises';
import { batched, type WithLease } from '@counterfoil/runtime';
import type { Connection, Postgres } from './database';

/** A replica that hangs while it holds a lease delays the others by this much, and no more. */
const leaseWaitMs = 5_000;
/** How long questions about leases are gathered, and how many share a statement. */
const [gatherMs, namesPerQuestion] = [100, 10_000];

const lockOf = (name: string): string => `counterfoil turn ${name}`;

/** Leases as advisory locks. Give it a pool of its own, or holders would take the connections that their work needs. */
export function leasesIn(database: Postgres): WithLease {
  async function take(name: string): Promise<Connection | undefined> {
    const connection = await database.connect();
    try {
      await connection.query(`BEGIN; SET LOCAL lock_timeout = ${leaseWaitMs}`);
      await connection.lock(lockOf(name), 2 * leaseWaitMs);
      return connection;
    } catch {
      connection.release(true);
      return undefined;
    }
  }

  /** A shared lock is refused while anyone holds the lease or waits for it. One that is granted is let go at once. */
  async function areWanted(names: string[]): Promise<boolean[]> {
    const { rows } = await database.query<{ name: string }>(
      `SELECT name FROM unnest($1::text[]) AS name, hashtextextended(name, 0) AS key
       WHERE CASE WHEN pg_try_advisory_lock_shared(key) THEN NOT pg_advisory_unlock_shared(key) ELSE true END`,
      [[...new Set(names)].map(lockOf)],
    );
    const wanted = new Set(rows.map(({ name }) => name));
    return names.map((name) => wanted.has(lockOf(name)));
  }

  let rest: Promise<void> | undefined;
  const isWanted = batched(
    async (names: string[]) => {
      await rest;
      rest = sleep(gatherMs, undefined, { ref: false });
      return areWanted(names);
    },
    { sizeMax: namesPerQuestion },
  );

  const withLease = async <Result>(name: string, work: () => Promise<Result>): Promise<Result> => {
    const connection = await take(name).catch(() => undefined);
    try {
      return await work();
    } finally {
      void connection?.query('ROLLBACK').then(
        () => connection.release(),
        () => connection.release(true),
      );
    }
  };
  return Object.assign(withLease, { isWanted });
}
