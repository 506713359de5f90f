import type { EventStore } from '@counterfoil/event-store';
import { Projector, type PriceStore } from '@counterfoil/read-models';
import { priceChanges } from './price-changes';

export function createPriceProjector(log: EventStore, store: PriceStore): Projector {
  return new Projector(log, {
    store,
    project: (_book, _from, events) => Promise.resolve(priceChanges(events)),
  });
}
