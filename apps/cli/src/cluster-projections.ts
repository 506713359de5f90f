import { openPostgresBalanceStore } from '@counterfoil/balance-projector/postgres';
import { openPostgresRecordStore } from '@counterfoil/document-projector/postgres';
import type { EventStore } from '@counterfoil/event-store';
import { readStoreSettings } from '@counterfoil/hosting/settings';
import { openClusterStores } from '@counterfoil/hosting/stores';
import type { Postgres } from '@counterfoil/postgres';
import { openPostgresPriceStore } from '@counterfoil/price-projector/postgres';
import type { Parts } from '@counterfoil/runtime';
import type { ProjectionStores } from '@counterfoil/server/stores';

export async function openClusterProjections(
  parts: Parts,
): Promise<{ log: EventStore; stores: ProjectionStores }> {
  const { database, eventStore } = await openClusterStores(parts, readStoreSettings(process.env));
  return { log: eventStore, stores: await openPostgresProjectionStores(database) };
}

/** The database stays its opener's to close. */
export async function openPostgresProjectionStores(database: Postgres): Promise<ProjectionStores> {
  return {
    balances: await openPostgresBalanceStore(database),
    prices: await openPostgresPriceStore(database),
    records: await openPostgresRecordStore(database),
    close: () => Promise.resolve(),
  };
}
