/** The stores as a writer or follower of one book sees them, with the calls of all books sharing their trips. */
import { asFailed, batched, Failed, Unavailable } from '@counterfoil/runtime';
import { logHolds, type Append, type AppendOutcome, type EventStore, type Span } from './event-store';
import type { FactRequest, SnapshotStore } from './snapshot-store';

const booksPerBatch = 1_000;
const eventsPerBatch = 20_000;
const charactersPerAppend = 4_000_000;
const topicsPerBatch = 10_000;
/** A commit costs a database server far more than one more book in it does. */
const appendRestMsMax = 8;

/**
 * A store that has no way to do something for many books does it book by book. `patienceMs` is as for
 * `batched`, and is given for a store that is another process.
 */
export function batchedLog(store: EventStore, patienceMs?: number): EventStore {
  const log = { ...store };
  const { appendMany, readMany } = store;
  if (appendMany !== undefined) {
    const append = batched((appends: Append[]) => appendTogether(store, appendMany, appends), {
      sizeMax: charactersPerAppend,
      sizeOf: ({ events }) => events.reduce((sum, { line }) => sum + line.length, 0),
      patienceMs,
      restMsMax: patienceMs === undefined ? undefined : appendRestMsMax,
    });
    log.append = (book, expectedPosition, events) => append({ book, expectedPosition, events });
  }
  if (readMany !== undefined) {
    const readOne = ({ book, after, limit }: Span): Promise<string[]> => store.read(book, after, limit);
    const read = batched(orEachAlone(readMany, readOne), {
      sizeMax: eventsPerBatch,
      sizeOf: ({ limit }) => limit,
      patienceMs,
    });
    log.read = (book, after, limit) => read({ book, after, limit });
    const headsOf = async (books: string[]): Promise<number[]> => {
      const heads = await store.heads(books);
      return books.map((book) => heads.get(book) ?? 0);
    };
    log.head = batched(headsOf, { sizeMax: booksPerBatch, patienceMs });
  }
  return log;
}

export function batchedSnapshots(store: SnapshotStore, patienceMs?: number): SnapshotStore {
  const { loadMany, factListsMany } = store;
  if (loadMany === undefined || factListsMany === undefined) return store;
  const factsOfOne = ({ book, topics, position }: FactRequest): ReturnType<SnapshotStore['factLists']> =>
    store.factLists(book, topics, position);
  const factLists = batched(orEachAlone(factListsMany, factsOfOne), {
    sizeMax: topicsPerBatch,
    sizeOf: ({ topics }) => topics.length,
    patienceMs,
  });
  return {
    ...store,
    load: batched(
      orEachAlone(loadMany, (book) => store.load(book)),
      { sizeMax: booksPerBatch / 10, patienceMs },
    ),
    factLists: (book, topics, position) => factLists({ book, topics, position }),
  };
}

/** Unless it is an outage, a failure may be one book's, so then each is read by itself. */
function orEachAlone<Item, Result>(
  many: (items: Item[]) => Promise<Result[]>,
  one: (item: Item) => Promise<Result>,
): (items: Item[]) => Promise<(Result | Failed)[]> {
  const alone = (items: Item[]): Promise<(Result | Failed)[]> =>
    Promise.all(items.map((item) => one(item).catch(asFailed)));
  return (items) =>
    items.length === 1
      ? alone(items)
      : many(items).catch((error: unknown) => {
          if (error instanceof Unavailable) throw error;
          return alone(items);
        });
}

async function appendTogether(
  store: EventStore,
  appendMany: NonNullable<EventStore['appendMany']>,
  appends: Append[],
): Promise<(AppendOutcome | Promise<AppendOutcome>)[]> {
  const alone = ({ book, expectedPosition, events }: Append): Promise<AppendOutcome> =>
    store.append(book, expectedPosition, events);
  const [first] = appends;
  if (appends.length === 1 && first !== undefined) return [await alone(first)];
  try {
    const outcomes = await appendMany(appends);
    // The next batch does not wait for a book that is busy.
    return appends.map((append, index) => {
      const outcome = outcomes[index] ?? 'busy';
      return outcome === 'busy' ? alone(append) : outcome;
    });
  } catch (error) {
    if (error instanceof Unavailable) throw error;
    // Should the batch have gone through after all, an append must not take its own events for another's.
    return appends.map(async (append) => {
      const [outcome, last] = [await alone(append), append.events.at(-1)];
      const isOurs = outcome === 'conflict' && last && (await logHolds(store, append.book, last.event));
      return isOurs ? 'appended' : outcome;
    });
  }
}
