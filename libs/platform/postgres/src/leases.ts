import type { WithLease } from '@counterfoil/runtime';
import type { Connection, Postgres } from './database';

/** A replica that hangs while it holds a lease delays the others by this much, and no more. */
const leaseWaitMs = 5_000;

/** Leases as advisory locks. Give it a pool of its own, or holders would take the connections that their work needs. */
export function leasesIn(database: Postgres): WithLease {
  async function take(name: string): Promise<Connection | undefined> {
    const connection = await database.connect();
    try {
      await connection.query(`BEGIN; SET LOCAL lock_timeout = ${leaseWaitMs}`);
      // Replicas of every release must agree on this name.
      await connection.lock(`counterfoil turn ${name}`, 2 * leaseWaitMs);
      return connection;
    } catch {
      connection.release(true);
      return undefined;
    }
  }

  return async (name, work) => {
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
}
