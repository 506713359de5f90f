import { positionOfId, type LoggedEvent } from '@counterfoil/event-store';
import { Catalog, isBalanced, withStatus, type Entry } from '@counterfoil/ledger';
import type { Projection } from '@counterfoil/read-models';
import { seriesKey } from '@counterfoil/reports';
import { batched } from '@counterfoil/runtime';
import { LRUCache } from 'lru-cache';
import { ChangeSet, type Names } from './change-set';
import type { BalanceChanges, BalanceStore, EntryAsOf } from './tables/rows';

/** Accounts and series, of all books together. A very large book counts for less, so that it stays too. */
const cachedNamesMax = 200_000;
const lookUps = { sizeMax: 1_000 };

/** Entries, their postings, totals by year and month, and the catalog. */
export class BalanceProjection implements Projection<BalanceChanges> {
  readonly name = 'balances';
  private readonly cache = new LRUCache<string, Names & { position: number }>({
    maxSize: cachedNamesMax,
    sizeCalculation: ({ seriesIds, declarations }) =>
      Math.min(1 + seriesIds.size + declarations.length, cachedNamesMax / 10),
  });

  /** The books of a batch are projected side by side, and share these trips. */
  private readonly dictionary = batched((books: string[]) => this.store.dictionaries(books), lookUps);
  private readonly entryAsOf = batched((wanted: EntryAsOf[]) => this.store.entriesAsOf(wanted), lookUps);

  constructor(readonly store: BalanceStore) {}

  async project(book: string, from: number, events: LoggedEvent[]): Promise<BalanceChanges | undefined> {
    const names = await this.takeNames(book, from);
    if (names === undefined) return undefined;
    const changes = new ChangeSet(names);
    const latest = await this.restatedEntries(book, from, events);
    for (const event of events) {
      changes.note(event);
      if (event.type === 'EntryPosted') {
        if (!isBalanced(event.data.postings))
          throw new Error(`The entry at ${event.position} in ${book} does not balance`);
        changes.addEntry(event.id, event.position, event.position, event.data);
        latest.set(event.position, event.data);
      } else if (event.type === 'EntryStatusChanged') {
        const position = positionOfId(event.data.entryId) ?? 0;
        const before = latest.get(position);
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
    return changes.result(from, from + events.length);
  }

  /** The stored entries whose status these events change, by position. */
  private async restatedEntries(
    book: string,
    asOf: number,
    events: LoggedEvent[],
  ): Promise<Map<number, Entry>> {
    const positions = events.flatMap(({ type, data }) =>
      type === 'EntryStatusChanged' ? (positionOfId(data.entryId) ?? []) : [],
    );
    const found = new Map<number, Entry>();
    await Promise.all(
      [...new Set(positions.filter((position) => position <= asOf))].map(async (position) => {
        const entry = await this.entryAsOf({ book, position, asOf });
        if (entry !== undefined) found.set(position, entry);
      }),
    );
    return found;
  }

  /** Removes the names from the cache, so that a failure cannot leave half-changed ones behind. */
  private async takeNames(book: string, position: number): Promise<Names | undefined> {
    const cached = this.cache.get(book);
    this.cache.delete(book);
    if (cached?.position === position) return cached;
    const stored = await this.dictionary(book);
    if (stored.position !== position) return undefined;
    return {
      catalog: new Catalog(stored.catalog.map(({ change }) => change)),
      declarations: stored.catalog.filter(({ change }) => change.kind === 'account'),
      seriesIds: new Map(stored.series.map(({ id, series }) => [seriesKey(series), id])),
    };
  }
}
