import { batchedLog, logHolds, type EventStore } from '@counterfoil/event-store';
import {
  messageBytesMax,
  type Broker,
  type PublishedPosition,
  type PublishedPositions,
} from '@counterfoil/messaging';
import type { ReadModels } from '@counterfoil/read-models';
import {
  asFailed,
  Backlog,
  batchesOf,
  followInBatches,
  type Behind,
  type Progress,
  type Reached,
  type Share,
} from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';
import { balanceFeed } from './topics/balance-feed';
import { eventFeed } from './topics/event-feed';
import type { Feed, Run } from './topics/feed';

export interface RelayOptions {
  eventStore: EventStore;
  readModels: ReadModels;
  broker: Pick<Broker, 'publish'>;
  published: PublishedPositions;
  /** Without it, this replica publishes every book. */
  share?: Share;
  log: ErrorLog;
}

const relayedTopics = ['events', 'balances'] as const;
export type RelayedTopic = (typeof relayedTopics)[number];

type BookRun = Run & { book: string; after: number };

/**
 * Publishes the log, the events of documents and the changed balances, many books to a send. A position is saved
 * only after the broker has everything up to it, and each step starts from the saved one. So a crash, or a second
 * replica on the same book, repeats messages, and never skips or reorders one.
 */
export class Relay {
  /** How many messages it has published. */
  readonly sent: Record<RelayedTopic | 'documents', number> = { events: 0, balances: 0, documents: 0 };
  private readonly log: EventStore;
  private readonly feeds: Record<RelayedTopic, Feed>;
  private stops: (() => Promise<void>)[] = [];

  constructor(private readonly options: RelayOptions) {
    this.log = batchedLog(options.eventStore);
    this.feeds = {
      events: eventFeed(this.log),
      balances: balanceFeed(this.log, options.readModels, options.published),
    };
  }

  start(): this {
    this.stops = relayedTopics.map((topic) =>
      followInBatches({
        ...this.feeds[topic],
        backlog: this.backlogOf(topic, this.options.share),
        step: (batch) => this.step(topic, batch),
        onError: (error, book) =>
          this.options.log(error, `publishing the ${topic} of ${book ?? 'the books'}`),
      }),
    );
    return this;
  }

  backlogOf(topic: RelayedTopic, share?: Share): Backlog {
    const { published } = this.options;
    const progress: Progress = {
      positions: async (books) =>
        new Map([...(await published.get(topic, books))].map(([book, { position }]) => [book, position])),
      removals: () => published.removals(),
    };
    return new Backlog(this.log, progress, share);
  }

  /** One round by hand, in place of `start`. */
  async publish(topic: RelayedTopic, behind: Behind[]): Promise<Reached> {
    const feed = this.feeds[topic];
    const reached: Reached = new Map();
    for (const batch of batchesOf((await feed.choose?.(behind)) ?? behind, feed))
      for (const [book, outcome] of await this.step(topic, batch)) reached.set(book, outcome);
    return reached;
  }

  async close(): Promise<void> {
    await Promise.all(this.stops.map((stop) => stop()));
  }

  private async step(topic: RelayedTopic, batch: Behind[]): Promise<Reached> {
    const saved = await this.options.published.get(
      topic,
      batch.map(({ book }) => book),
    );
    const reached: Reached = new Map();
    const found = await Promise.all(
      batch.map((behind) =>
        this.runOf(topic, behind, saved.get(behind.book)).catch(
          (error: unknown) => void reached.set(behind.book, asFailed(error)),
        ),
      ),
    );
    const runs = found.flatMap((run) => run ?? []);
    await this.send(
      topic,
      runs.filter((run) => !isOversized(run)),
      reached,
    );
    // The broker may refuse these, which must not hold up the other books.
    for (const run of runs.filter(isOversized))
      await this.send(topic, [run], reached).catch((error: unknown) =>
        reached.set(run.book, asFailed(error)),
      );
    return reached;
  }

  private async runOf(
    topic: RelayedTopic,
    { book, head }: Behind,
    saved: PublishedPosition | undefined,
  ): Promise<BookRun | undefined> {
    // A position from another log, such as the one before a restore, says nothing about this one.
    if (saved !== undefined && !(await this.isOurs(book, saved))) {
      await this.options.published.forget(topic, book);
      return undefined;
    }
    const after = saved?.position ?? 0;
    const run = head > after ? await this.feeds[topic].next({ book, position: after, head }) : undefined;
    return run && { ...run, book, after };
  }

  private async isOurs(book: string, saved: PublishedPosition): Promise<boolean> {
    return (
      (saved.position === 0 || (await logHolds(this.log, book, saved))) &&
      (saved.claimed === null || saved.claimed <= (await this.log.head(book)))
    );
  }

  private async send(topic: RelayedTopic, runs: BookRun[], reached: Reached): Promise<void> {
    const { broker, published } = this.options;
    for (const [name, messages] of [
      [topic, runs.flatMap((run) => run.messages)],
      ['documents', runs.flatMap((run) => run.documents ?? [])],
    ] as const) {
      if (messages.length > 0) await broker.publish(name, messages);
      this.sent[name] += messages.length;
    }
    await published.advance(
      topic,
      runs.map(({ book, after, last: { position, hash } }) => ({ book, after, position, hash })),
    );
    for (const { book, last } of runs) reached.set(book, last.position);
  }
}

/** Events and balances are always cut to fit. */
function isOversized({ documents = [] }: Run): boolean {
  return documents.some(({ value }) => Buffer.byteLength(value) > messageBytesMax);
}
