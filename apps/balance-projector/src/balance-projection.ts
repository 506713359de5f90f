import { positionOfId, type LoggedEvent } from '@counterfoil/event-store';
import { Catalog, isBalanced, withStatus, type Entry } from '@counterfoil/ledger';
import type { Projection } from '@counterfoil/read-models';
import { seriesKey } from '@counterfoil/reports';
import { LRUCache } from 'lru-cache';
import { ChangeSet, type Names } from './change-set';
import type { BalanceChanges, BalanceStore } from './tables/rows';

/** Accounts and series, of all books together. A very large book counts for less, so that it stays too. */
const cachedNamesMax = 200_000;

/** Entries, their postings, totals by year and month, and the catalog. */
export class BalanceProjection implements Projection<BalanceChanges> {
  private readonly cache = new LRUCache<string, Names & { position: number }>({
    maxSize: cachedNamesMax,
    sizeCalculation: ({ seriesIds, declarations }) =>
      Math.min(1 + seriesIds.size + declarations.length, cachedNamesMax / 10),
  });

  constructor(readonly store: BalanceStore) {}

  async project(book: string, from: number, events: LoggedEvent[]): Promise<BalanceChanges | undefined> {
    const names = await this.takeNames(book, from);
    if (names === undefined) return undefined;
    const changes = new ChangeSet(names);
    const latest = new Map<number, Entry>();
    for (const event of events) {
      changes.note(event);
      if (event.type === 'EntryPosted') {
        if (!isBalanced(event.data.postings))
          throw new Error(`The entry at ${event.position} in ${book} does not balance`);
        changes.addEntry(event.id, event.position, event.position, event.data);
        latest.set(event.position, event.data);
      } else if (event.type === 'EntryStatusChanged') {
        const position = positionOfId(event.data.entryId) ?? 0;
        const before = latest.get(position) ?? (await this.store.entryAsOf(book, position, from));
        if (before === undefined)
          throw new Error(`The status change at ${event.position} in ${book} has no entry`);
        const after = withStatus(before, event.data);
        const roles = changes.rolesAt(position);
        changes.takeOutOfTotals(before, event.position, roles);
        changes.addEntry(event.data.entryId, position, event.position, after, roles);
        latest.set(position, after);
      }
    }
    this.cache.set(book, { ...names, position: from + events.length });
    return changes.result();
  }

  /** Removes the names from the cache, so that a failure cannot leave half-changed ones behind. */
  private async takeNames(book: string, position: number): Promise<Names | undefined> {
    const cached = this.cache.get(book);
    this.cache.delete(book);
    if (cached?.position === position) return cached;
    const stored = await this.store.dictionary(book);
    if (stored.position !== position) return undefined;
    return {
      catalog: new Catalog(stored.catalog.map(({ change }) => change)),
      declarations: stored.catalog.filter(({ change }) => change.kind === 'account'),
      seriesIds: new Map(stored.series.map(({ id, series }) => [seriesKey(series), id])),
    };
  }
}
