import type { EventStore } from '@counterfoil/event-store';
import { Projector } from '@counterfoil/read-models';
import { priceChanges } from './price-changes';
import type { PriceStore } from './tables/rows';

export function createPriceProjector(log: EventStore, store: PriceStore): Projector {
  return new Projector(log, {
    name: 'prices',
    store,
    project: (_book, _from, events) => Promise.resolve(priceChanges(events)),
  });
}
