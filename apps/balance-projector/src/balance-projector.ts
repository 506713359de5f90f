import type { EventStore } from '@counterfoil/event-store';
import { Projector } from '@counterfoil/read-models';
import { BalanceProjection } from './balance-projection';
import type { BalanceStore } from './tables/rows';

export function createBalanceProjector(log: EventStore, store: BalanceStore): Projector {
  return new Projector(log, new BalanceProjection(store));
}
