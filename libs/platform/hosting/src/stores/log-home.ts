/**
 * PostgreSQL notes which kind of store holds the cluster's log. Without that, one replica with another
 * setting, or a switch without a migration, would begin every book a second time.
 */
import { migrate, type Migrations, type Postgres } from '@counterfoil/postgres';
import type { StoreSettings } from '../settings';

export type LogHome = 'PostgreSQL' | 'KurrentDB';

const migrations: Migrations = {
  part: 'cluster',
  steps: [
    'CREATE TABLE log_home (is_the_row boolean PRIMARY KEY DEFAULT true CHECK (is_the_row), store text NOT NULL)',
  ],
};

export function configuredHome({ kurrentUrl }: StoreSettings): LogHome {
  return kurrentUrl === undefined ? 'PostgreSQL' : 'KurrentDB';
}

/** The first to ask decides. */
export async function notedHome(database: Postgres, settings: StoreSettings): Promise<LogHome | undefined> {
  await migrate(database, migrations);
  await database.query('INSERT INTO log_home (store) VALUES ($1) ON CONFLICT DO NOTHING', [
    configuredHome(settings),
  ]);
  return (await database.query<{ store: LogHome }>('SELECT store FROM log_home')).rows[0]?.store;
}

export async function moveHome(database: Postgres, settings: StoreSettings): Promise<void> {
  await database.query('UPDATE log_home SET store = $1', [configuredHome(settings)]);
}
