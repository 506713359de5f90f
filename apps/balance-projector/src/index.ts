import type { EventStore } from '@counterfoil/event-store';
import { Projector, type BalanceStore } from '@counterfoil/read-models';
import { BalanceProjection } from './balance-projection';

export function createBalanceProjector(log: EventStore, store: BalanceStore): Projector {
  return new Projector(log, new BalanceProjection(store));
}
