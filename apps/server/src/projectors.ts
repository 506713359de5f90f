import { createBalanceProjector, type BalanceStore } from '@counterfoil/balance-projector';
import { sqliteBalanceStore } from '@counterfoil/balance-projector/sqlite';
import { createDocumentProjector, type RecordStore } from '@counterfoil/document-projector';
import { sqliteRecordStore } from '@counterfoil/document-projector/sqlite';
import type { EventStore } from '@counterfoil/event-store';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { createPriceProjector, type PriceStore } from '@counterfoil/price-projector';
import { sqlitePriceStore } from '@counterfoil/price-projector/sqlite';
import { followLog, Projector } from '@counterfoil/read-models';
import { openProjectionFile } from '@counterfoil/read-models/sqlite';
import { filesIn } from './data-folder';

/** Starts the projectors on a data folder, and returns a function that stops them. */
export type ProjectorHost = (
  folder: string,
  log: (error: unknown, context?: string) => void,
) => Promise<() => Promise<void>>;

export interface ProjectionStores {
  balances: BalanceStore;
  prices: PriceStore;
  records: RecordStore;
  close(): Promise<void>;
}

export function openSqliteProjectionStores(path: string): ProjectionStores {
  const file = openProjectionFile(path);
  return {
    balances: sqliteBalanceStore(file),
    prices: sqlitePriceStore(file),
    records: sqliteRecordStore(file),
    close: () => file.close(),
  };
}

export function createProjectors(eventStore: EventStore, stores: ProjectionStores): Projector[] {
  return Projector.sharingReads([
    createBalanceProjector(eventStore, stores.balances),
    createPriceProjector(eventStore, stores.prices),
    createDocumentProjector(eventStore, stores.records),
  ]);
}

export const projectInThisThread: ProjectorHost = async (folder, log) => {
  const files = filesIn(folder);
  const eventStore = openSqliteEventStore(files.events);
  const stores = openSqliteProjectionStores(files.readModels);
  const projectors = createProjectors(eventStore, stores);
  for (const projector of projectors) await projector.discardForeign();
  const stop = followLog(eventStore, projectors, (error, book) =>
    log(error, `projecting ${book ?? 'the log'}`),
  );
  return async () => {
    await stop();
    await stores.close();
    await eventStore.close();
  };
};
