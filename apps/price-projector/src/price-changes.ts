import { positionOfId } from '@counterfoil/event-store';
import { pricesImpliedBy, type RecordedEvent } from '@counterfoil/ledger';
import type { PriceChanges } from './tables/rows';

/** Prices come from quotes and from the costs in entries. Reversing an entry withdraws what it implied. */
export function priceChanges(events: RecordedEvent[]): PriceChanges {
  const changes: PriceChanges = { added: [], withdrawn: [] };
  const withdraw = (id: string, until: number): void => {
    changes.withdrawn.push({ position: positionOfId(id) ?? 0, until });
  };
  for (const { type, data, id, position } of events) {
    if (type === 'PriceRecorded') {
      const { date, time, commodity, price } = data;
      changes.added.push({ id, date, time, commodity, price, source: 'quote', position, index: 0 });
    } else if (type === 'PriceWithdrawn') withdraw(data.priceId, position);
    else if (type === 'EntryPosted') {
      if (data.reverses !== undefined) withdraw(data.reverses, position);
      for (const [index, price] of pricesImpliedBy(data).entries()) {
        changes.added.push({ id, ...price, source: 'cost', position, index });
      }
    }
  }
  return changes;
}
