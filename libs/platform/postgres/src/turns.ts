import type { InTurn } from '@counterfoil/runtime';
import type { Connection, Postgres } from './database';

/** A replica that hangs in its turn delays the others by this much, and no more. */
const turnWaitMs = 5_000;

/** Turns by advisory lock. Give it a pool of its own, or holders would take the connections that their work needs. */
export function turnsIn(database: Postgres): InTurn {
  async function take(name: string): Promise<Connection | undefined> {
    const connection = await database.connect();
    try {
      await connection.query(`BEGIN; SET LOCAL lock_timeout = ${turnWaitMs}`);
      await connection.lock(`counterfoil turn ${name}`, 2 * turnWaitMs);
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
