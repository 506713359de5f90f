import { createBalanceProjector } from '@counterfoil/balance-projector';
import { createDocumentProjector } from '@counterfoil/document-projector';
import type { EventStore } from '@counterfoil/event-store';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { createPriceProjector } from '@counterfoil/price-projector';
import { Projector, type ProjectionStores } from '@counterfoil/read-models';
import { openSqliteProjectionStores } from '@counterfoil/read-models/sqlite';
import { filesIn } from './data-folder';

/** Starts the projectors on a data folder, and returns what stops them. */
export type ProjectorHost = (
  folder: string,
  log: (error: unknown, context?: string) => void,
) => Promise<() => Promise<void>>;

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
  for (const projector of projectors)
    projector.start((error, book) => log(error, `projecting ${book ?? 'the log'}`));
  return async () => {
    await Promise.all(projectors.map((projector) => projector.stop()));
    await stores.close();
    await eventStore.close();
  };
};
