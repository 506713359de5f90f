import type { BalanceUpdate } from '@counterfoil/contract';
import { LogDamaged, readEvents, type EventStore, type LoggedEvent } from '@counterfoil/event-store';
import { balanceMessages, type PublishedPositions } from '@counterfoil/messaging';
import { changesBetween, ReadModelsUnavailable, type ReadModels } from '@counterfoil/read-models';
import { asFailed, batched } from '@counterfoil/runtime';
import { LRUCache } from 'lru-cache';
import type { Feed, Run } from './feed';
import { RunningBalance } from './running-balance';

/** A longer run is cheaper to take from the read models than to add up from the log. */
const addedEventsMax = 500;
/** Of all books together. A very large book counts for less, so that it stays too. */
const cachedAccountsMax = 200_000;
/** No report waits for this topic, so it gathers for longer than the events do. */
const restMs = 750;
/** Books that are read from the read models at once. */
const reportsAtOnce = 4;

/** Changed balances, as far as the reports have come. Each book's last balance is kept, and new events are added to it. */
export function balanceFeed(log: EventStore, models: ReadModels, published: PublishedPositions): Feed {
  const balances = new LRUCache<string, RunningBalance>({
    maxSize: cachedAccountsMax,
    sizeCalculation: ({ size }) => Math.min(10 + size, cachedAccountsMax / 10),
  });
  const claim = batched(
    async (runs: { book: string; after: number; end: number }[]) => {
      const ends = await published.claim('balances', runs);
      return runs.map(({ book }) => ends.get(book));
    },
    { sizeMax: Infinity },
  );
  const reported = batched(
    (wanted: { book: string; position: number }[]) =>
      Promise.all(
        wanted.map(({ book, position }) =>
          models
            .source(book, position)
            .then((source) => RunningBalance.of(source))
            .catch(asFailed),
        ),
      ),
    { sizeMax: reportsAtOnce },
  );

  async function eventsBetween(book: string, after: number, end: number): Promise<LoggedEvent[]> {
    const events = await readEvents(log, book, after, end - after);
    if (events.length < end - after) throw new LogDamaged(book, after + events.length + 1, 'it is missing');
    return events;
  }

  async function balanceAt(book: string, position: number): Promise<RunningBalance> {
    if (position > addedEventsMax) return reported({ book, position });
    const balance = new RunningBalance();
    if (position > 0) balance.add(await eventsBetween(book, 0, position));
    return balance;
  }

  async function runOf(book: string, after: number, end: number): Promise<Run | undefined> {
    const kept = balances.get(book);
    // Taken out, so that a failure cannot leave a half-changed one behind.
    balances.delete(book);
    let balance = kept?.position === after ? kept : await balanceAt(book, after);
    const isShort = end - after <= addedEventsMax;
    const events = await eventsBetween(book, isShort ? after : end - 1, end);
    let update: BalanceUpdate;
    if (isShort) update = balance.add(events);
    else {
      const before = balance.whole();
      balance = await reported({ book, position: end });
      update = changesBetween(before, balance.whole());
    }
    balances.set(book, balance);
    const last = events.at(-1);
    return last && { messages: balanceMessages(book, after, update), last };
  }

  return {
    watch: (wake) => models.watch(wake),
    eventsPerBook: addedEventsMax,
    eventsPerBatch: 2_000,
    restMs: () => restMs,
    async choose(behind) {
      const projected = await models.positions(behind.map(({ book }) => book));
      return behind.flatMap((item) => {
        const head = projected.get(item.book) ?? 0;
        return item.head < item.position ? item : head > item.position ? { ...item, head } : [];
      });
    },
    async next({ book, position: after, head }) {
      // A repeat must cover the same positions. A longer run would leave out a balance that changed and changed
      // back, and whoever had the first attempt would keep the wrong figure.
      const end = await claim({ book, after, end: head });
      if (end === undefined) return undefined;
      return runOf(book, after, end).catch((error: unknown) => {
        if (error instanceof ReadModelsUnavailable) return undefined;
        throw error;
      });
    },
  };
}
