import { logHolds, readEvents, type EventStore, type StoredEvent } from '@counterfoil/event-store';
import type { BalanceUpdate } from '@counterfoil/contract';
import { balanceMessages, documentMessages, eventMessage } from '@counterfoil/messaging';
import type { Broker, OutgoingMessage, PublishedPositions } from '@counterfoil/messaging';
import { ReadModelsUnavailable, type ReadModels } from '@counterfoil/read-models';
import { follow, lagByBook, type WithLease } from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';

export interface RelayOptions {
  eventStore: EventStore;
  readModels: ReadModels;
  balanceChanges: (book: string, from: number, to: number) => Promise<BalanceUpdate>;
  broker: Broker;
  published: PublishedPositions;
  withLease: WithLease;
  log: ErrorLog;
}

export type RelayedTopic = 'events' | 'balances';

interface Run {
  messages: OutgoingMessage[];
  /** These follow from the same lines as the events, so the two topics share one saved position. */
  documents?: OutgoingMessage[];
  /** The event that it reaches. */
  last: StoredEvent;
  hasMore: boolean;
}

/** Where a topic's messages come from. */
interface Feed {
  watch: (listener: (book: string) => void) => () => void;
  heads: () => Promise<Map<string, number>>;
  /** What follows a position. Undefined if there is nothing new. */
  next: (book: string, after: number) => Promise<Run | undefined>;
}

const eventsPerStep = 1_000;
/** Each step sets off a commit in every projector, which costs far more than an event does. */
const restMs = 100;

/**
 * Publishes the log, the events of documents and the changed balances. A position is saved only after the broker has everything up
 * to it, and each step starts from the saved one. So a crash repeats messages, and never skips or reorders one.
 */
export class Relay {
  /** How many messages it has published. */
  readonly sent: Record<RelayedTopic | 'documents', number> = { events: 0, balances: 0, documents: 0 };
  private readonly feeds: Record<RelayedTopic, Feed>;
  private readonly stops: (() => Promise<void>)[];

  constructor(private readonly options: RelayOptions) {
    this.feeds = { events: eventFeed(options), balances: balanceFeed(options) };
    this.stops = (['events', 'balances'] as const).map((topic) =>
      follow({
        watch: this.feeds[topic].watch,
        restMs,
        booksToVisit: async () => (await this.lag(topic)).keys(),
        step: (book) => options.withLease(`relay ${topic} ${book}`, () => this.step(topic, book)),
        onError: (error, book) => options.log(error, `publishing the ${topic} of ${book ?? 'the books'}`),
      }),
    );
  }

  lag(topic: RelayedTopic): Promise<Map<string, number>> {
    return lagByBook(this.feeds[topic].heads(), this.options.published.all(topic));
  }

  async close(): Promise<void> {
    await Promise.all(this.stops.map((stop) => stop()));
  }

  private async step(topic: RelayedTopic, book: string): Promise<boolean> {
    const { published, broker } = this.options;
    const after = await this.publishedUpTo(topic, book);
    const next = await this.feeds[topic].next(book, after);
    if (next === undefined) return false;
    await broker.publish(topic, next.messages);
    this.sent[topic] += next.messages.length;
    if (next.documents?.length) {
      await broker.publish('documents', next.documents);
      this.sent.documents += next.documents.length;
    }
    await published.advance(topic, book, after, next.last);
    return next.hasMore;
  }

  /** A position from another log, such as the one before a restore, says nothing about this one. */
  private async publishedUpTo(topic: RelayedTopic, book: string): Promise<number> {
    const { eventStore, published } = this.options;
    const saved = await published.get(topic, book);
    if (saved === undefined) return 0;
    const isOurs =
      (saved.position === 0 || (await logHolds(eventStore, book, saved))) &&
      (saved.claimed === null || saved.claimed <= (await eventStore.head(book)));
    if (isOurs) return saved.position;
    await published.forget(topic, book);
    return 0;
  }
}

function eventFeed({ eventStore }: RelayOptions): Feed {
  return {
    watch: (listener) => eventStore.watch(listener),
    heads: () => eventStore.heads(),
    async next(book, after) {
      const lines = await eventStore.read(book, after, eventsPerStep);
      const last = lines.at(-1);
      return last === undefined
        ? undefined
        : {
            messages: lines.map(eventMessage),
            documents: lines.flatMap(documentMessages),
            last: JSON.parse(last) as StoredEvent,
            hasMore: lines.length === eventsPerStep,
          };
    },
  };
}

function balanceFeed({ eventStore, readModels, balanceChanges, published }: RelayOptions): Feed {
  return {
    watch: (listener) => readModels.watch(listener),
    heads: () => readModels.positions(),
    async next(book, after) {
      const projected = await readModels.position(book);
      // A repeat must cover the same positions. A longer run would leave out a balance that changed and changed
      // back, and whoever had the first attempt would keep the wrong figure.
      const position =
        projected > after ? await published.claim('balances', book, after, projected) : undefined;
      if (position === undefined) return undefined;
      const [last] = await readEvents(eventStore, book, position - 1, 1);
      try {
        return (
          last && {
            messages: balanceMessages(book, after, await balanceChanges(book, after, position)),
            last,
            hasMore: position < projected,
          }
        );
      } catch (error) {
        if (error instanceof ReadModelsUnavailable) return undefined;
        throw error;
      }
    },
  };
}
