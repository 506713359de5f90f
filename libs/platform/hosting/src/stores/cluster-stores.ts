import type { EventStore } from '@counterfoil/event-store';
import { openPostgresEventStore } from '@counterfoil/event-store/postgres';
import { Postgres } from '@counterfoil/postgres';
import { Unavailable, UserError, type Parts } from '@counterfoil/runtime';
import type { StoreSettings } from '../settings';
import { configuredHome, notedHome } from './log-home';

export interface ClusterStores {
  database: Postgres;
  eventStore: EventStore;
}

export async function openClusterStores(parts: Parts, settings: StoreSettings): Promise<ClusterStores> {
  const database = await connectPostgres(parts, settings.postgresUrl, settings.connectionsMax);
  const home = await notedHome(database, settings);
  if (home !== configuredHome(settings)) {
    throw new UserError(
      `this cluster keeps its log in ${home}, but COUNTERFOIL_KURRENTDB_URL ${settings.kurrentUrl ? 'is' : 'is not'} set; ` +
        'to move the log, stop the services and run "counterfoil migrate --from URL --to cluster"',
    );
  }
  return { database, eventStore: await openClusterLog(parts, database, settings) };
}

export function openClusterLog(
  parts: Parts,
  database: Postgres,
  { kurrentUrl }: StoreSettings,
): Promise<EventStore> {
  return kurrentUrl === undefined ? openPostgresEventStore(database) : connectKurrent(parts, kurrentUrl);
}

export async function connectPostgres(parts: Parts, url: string, connectionsMax: number): Promise<Postgres> {
  if (!URL.canParse(url.replace('@/', '@host/')))
    throw new UserError(
      'the PostgreSQL URL is malformed; percent-encode any "/", "#" or "?" in its password',
    );
  const database = parts.own(new Postgres(url, connectionsMax));
  await database.query('SELECT').catch((error: Error) => {
    throw error instanceof Unavailable
      ? error
      : new UserError(`PostgreSQL refused the connection: ${error.message}`);
  });
  return database;
}

/** Loaded on demand, because its client has a native part that is not built for every machine. */
export async function connectKurrent(parts: Parts, url: string): Promise<EventStore> {
  const { openKurrentEventStore } = await import('@counterfoil/event-store/kurrentdb');
  try {
    return parts.own(openKurrentEventStore(url));
  } catch {
    // The client's own message repeats the URL, password and all.
    throw new UserError('the KurrentDB URL is malformed, or names a certificate file that cannot be read');
  }
}
