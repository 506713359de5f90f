import { setImmediate as yieldToOthers, setTimeout as sleep } from 'node:timers/promises';
import type { BalanceAnswer } from '@counterfoil/contract';
import { readCommands, type EventStore, type LoggedEvent } from '@counterfoil/event-store';
import type { Catalog } from '@counterfoil/ledger';
import { changesBetween, ReadModelsUnavailable, type ReadModels } from '@counterfoil/read-models';
import { Problem, type ErrorLog } from '@counterfoil/service-kit';
import { InputError } from '@counterfoil/text';
import { LiveBalance } from './live-balance';
import { Progress } from '../progress';
import type { HeldBalanceQuery } from '../reports/balance-of';

export interface Subscriber {
  actor: string;
  /** Gets a ready server-sent event. */
  send(message: Buffer): void;
  end(): void;
}

export interface BalanceQuestion {
  /** Equal for subscribers who ask for the same report. */
  topic: string;
  today(catalog: Catalog): string;
  query(catalog: Catalog): HeldBalanceQuery;
}

interface Feed {
  subscribers: Set<Subscriber>;
  /** New subscribers who are not yet at the feed's position, each with the balance that it has. */
  newcomers: Map<Subscriber, BalanceAnswer>;
}

const subscribersMax = { inAll: 10_000, forOneActor: 2_000 };
const idleCheckMs = 1_000;
/** A feed that is further behind asks the read models instead. */
const addedEventsMax = 2_000;
/** Position events make pages ask again, which is pointless more often than this. */
const positionIntervalMs = 50;

/**
 * The live streams. Subscribers who ask the same question share a feed and the bytes of its messages. A feed
 * starts from the read models and then adds each new entry from the end of the log, without waiting for the
 * projectors. Writes that come faster than it can send go out together.
 */
export class BalanceFeeds {
  private readonly feeds = new Map<string, Feed>();
  private readonly running = new Set<Promise<void>>();
  private readonly reads = new Map<string, Promise<LoggedEvent[]>>();
  private logProgress: Progress | undefined;
  private isClosed = false;

  constructor(
    private readonly models: ReadModels,
    private readonly progress: Progress,
    private readonly log: ErrorLog,
    private readonly eventStore: EventStore,
  ) {}

  checkRoom(actor: string): void {
    if (this.isClosed) throw new Problem(503, 'shutting_down', 'the server is stopping');
    const { inAll, forOneActor } = subscribersMax;
    const all = [...this.feeds.values()].flatMap(({ subscribers }) => [...subscribers]);
    if (all.length >= inAll || all.filter((other) => other.actor === actor).length >= forOneActor)
      throw new Problem(
        429,
        'too_many_subscribers',
        `at most ${inAll} streams may be open, and ${forOneActor} for one token`,
      );
  }

  /** `known` is the balance that the subscriber already has; a new feed starts from it. Call the result to unsubscribe. */
  subscribe(book: string, question: BalanceQuestion, known: LiveBalance, subscriber: Subscriber): () => void {
    const answer = known.answer();
    return this.join(book, question.topic, subscriber, answer, (feed) =>
      this.feedBalance(book, question, known, feed),
    );
  }

  subscribeToPosition(book: string, position: number, subscriber: Subscriber): () => void {
    const known = { position, accounts: [], total: [] };
    return this.join(book, 'position', subscriber, known, (feed) => this.feedPosition(book, feed));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.logProgress?.close();
    await Promise.all(this.running);
  }

  private join(
    book: string,
    topic: string,
    subscriber: Subscriber,
    known: BalanceAnswer,
    stepsOf: (feed: Feed) => () => Promise<void>,
  ): () => void {
    const key = `${book} ${topic}`;
    const existing = this.feeds.get(key);
    const feed: Feed = existing ?? { subscribers: new Set(), newcomers: new Map() };
    feed.subscribers.add(subscriber);
    feed.newcomers.set(subscriber, known);
    if (existing === undefined) {
      this.feeds.set(key, feed);
      const run: Promise<void> = this.run(book, key, feed, stepsOf(feed)).finally(() =>
        this.running.delete(run),
      );
      this.running.add(run);
    }
    return () => {
      feed.subscribers.delete(subscriber);
      feed.newcomers.delete(subscriber);
    };
  }

  private async run(
    book: string,
    key: string,
    { subscribers }: Feed,
    step: () => Promise<void>,
  ): Promise<void> {
    try {
      while (subscribers.size > 0 && !this.isClosed) await step();
    } catch (error) {
      if (!(error instanceof ReadModelsUnavailable || error instanceof InputError))
        this.log(error, `streaming ${book}`);
    }
    this.feeds.delete(key);
    for (const subscriber of subscribers) subscriber.end();
  }

  private feedPosition(book: string, { subscribers, newcomers }: Feed): () => Promise<void> {
    let told = 0;
    return async () => {
      const position = await this.progress.reach(book, told + 1, idleCheckMs);
      const news = positionMessage(position);
      for (const subscriber of subscribers) {
        const known = newcomers.get(subscriber)?.position ?? told;
        if (known < position) subscriber.send(news);
        if (known <= position && told <= position) newcomers.delete(subscriber);
      }
      told = Math.max(told, position);
      await sleep(positionIntervalMs);
    };
  }

  private feedBalance(
    book: string,
    question: BalanceQuestion,
    start: LiveBalance,
    feed: Feed,
  ): () => Promise<void> {
    let live = start;
    return async () => {
      welcome(feed, live);
      const follows = live.isAdditive ? this.progressOfLog() : this.progress;
      const head = await follows.reach(book, live.position + 1, idleCheckMs);
      if (head <= live.position) return;
      let started = performance.now();
      const canAdd =
        live.isAdditive &&
        head - live.position <= addedEventsMax &&
        live.query.today === question.today(live.catalog);
      let changes = canAdd ? await live.changesBy(await this.eventsAfter(book, live.position)) : undefined;
      if (changes !== undefined) live.apply(changes);
      else {
        const position = await this.progress.reach(book, live.position + 1, idleCheckMs);
        if (position <= live.position) return;
        started = performance.now();
        const source = await this.models.source(book, position);
        const before = live.answer();
        live = await LiveBalance.of(source, question.query(source.catalog));
        changes = changesBetween(before, live.answer());
      }
      if (changes.accounts.length > 0) {
        const news = message('changes', changes);
        for (const subscriber of feed.subscribers) if (!feed.newcomers.has(subscriber)) subscriber.send(news);
      }
      welcome(feed, live);
      // The sockets are written to after this tick. Resting as long as it all took leaves room for requests.
      await yieldToOthers();
      await sleep(performance.now() - started);
    };
  }

  private progressOfLog(): Progress {
    const { eventStore } = this;
    return (this.logProgress ??= new Progress({
      position: (book) => eventStore.head(book),
      watch: (listener) => eventStore.watch(listener),
    }));
  }

  /** The feeds of a book that wake together share one read. */
  private eventsAfter(book: string, position: number): Promise<LoggedEvent[]> {
    const key = `${book} ${position}`;
    const read =
      this.reads.get(key) ??
      readCommands(this.eventStore, book, position, addedEventsMax).finally(() => this.reads.delete(key));
    this.reads.set(key, read);
    return read;
  }
}

export function snapshotMessage(answer: BalanceAnswer): Buffer {
  return message('snapshot', answer);
}

export function positionMessage(position: number): Buffer {
  return message('position', { position });
}

/** Undefined if nothing differs. */
export function changesMessage(before: BalanceAnswer, after: BalanceAnswer): Buffer | undefined {
  const changes = changesBetween(before, after);
  return changes.accounts.length === 0 ? undefined : message('changes', changes);
}

/** Sends each new subscriber what it lacks, unless it is ahead of the feed. */
function welcome({ newcomers }: Feed, live: LiveBalance): void {
  let answer: BalanceAnswer | undefined;
  for (const [subscriber, known] of newcomers) {
    if (known.position > live.position) continue;
    newcomers.delete(subscriber);
    const changes =
      known.position < live.position ? changesMessage(known, (answer ??= live.answer())) : undefined;
    if (changes !== undefined) subscriber.send(changes);
  }
}

function message(event: string, data: { position: number }): Buffer {
  return Buffer.from(`id: ${data.position}\nevent: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
}
