import { setImmediate as yieldToOthers } from 'node:timers/promises';
import {
  batchedLog,
  findSealFault,
  logHolds,
  parseEvent,
  readCommands,
  type EventStore,
  type LoggedEvent,
  type StoredEvent,
} from '@counterfoil/event-store';
import { upgradeEvent } from '@counterfoil/ledger';
import {
  asFailed,
  batchesOf,
  Failed,
  Unavailable,
  type Behind,
  type Progress,
  type Reached,
} from '@counterfoil/runtime';
import { traceProjecting } from '@counterfoil/tracing';
import { LRUCache } from 'lru-cache';
import type { Checkpoint, Commit, ProjectionStore } from './projection-store';

export interface Projection<Changes> {
  /** What traces call it. */
  name: string;
  store: ProjectionStore<Changes>;
  /** The rows for events that follow the position `from`. Undefined if the store is no longer there. */
  project(book: string, from: number, events: LoggedEvent[]): Promise<Changes | undefined>;
}

/** What a broker delivered for one book. `announced` is the highest position that a message named. */
export interface Offer {
  /** Still as text: after catching up from the log, a projector has no use for most of them. */
  events: { position: number; line: string }[];
  announced: number;
}

/** Events that follow a position. Projections never change them. */
interface Run {
  from: number;
  events: LoggedEvent[];
}

export const commitLimits = { eventsPerBook: 5_000, eventsPerBatch: 5_000 };

/**
 * Keeps one projection up to date, many books to a transaction. Its only memory of progress is each book's
 * checkpoint, which moves with the rows, so a crash or a second projector can neither skip nor repeat an event.
 * Each stage is begun for all books at once, so that their calls share a trip to the store.
 */
export class Projector<Changes = unknown> implements Progress {
  /** How many events it has committed, by where it got them. */
  readonly applied = { log: 0, broker: 0 };
  readonly log: EventStore;
  private readonly matchedToLog = new Set<string>();
  private lastRead: LRUCache<string, Run> | undefined;

  constructor(
    log: EventStore,
    private readonly projection: Projection<Changes>,
  ) {
    this.log = batchedLog(log);
  }

  /** Projectors in one thread move in step, so one reading and parsing of the log can serve them all. */
  static sharingReads(projectors: Projector[]): Projector[] {
    const maxSize = commitLimits.eventsPerBatch + commitLimits.eventsPerBook;
    const lastRead = new LRUCache<string, Run>({
      maxSize,
      sizeCalculation: ({ events }) => Math.min(events.length, maxSize),
    });
    for (const projector of projectors) projector.lastRead = lastRead;
    return projectors;
  }

  /**
   * Takes events that a broker delivered, and brings each book as far as was announced. Those seen before are
   * dropped. A gap, the rest of a command, or anything that the log does not vouch for is read from the log
   * instead, so nothing on a topic can put a wrong figure into a report. A book that fails is left behind.
   */
  async accept(offers: Map<string, Offer>, signal?: AbortSignal): Promise<Reached> {
    const reached = await this.advance([...offers.keys()], 'broker', async (book, checkpoint) => {
      const run = wholeCommandsAfter(checkpoint, book, offers.get(book)?.events ?? []);
      const last = run.at(-1);
      return last !== undefined && (await logHolds(this.log, book, last)) ? run.map(upgradeEvent) : [];
    });
    const short = [...offers].flatMap(([book, { announced }]) => {
      const position = reached.get(book) ?? 0;
      return position instanceof Failed || position >= announced ? [] : { book, position };
    });
    if (short.length === 0) return reached;
    const heads = await this.log.heads(short.map(({ book }) => book));
    let behind = short.map((item) => ({ ...item, head: heads.get(item.book) ?? 0 }));
    while (behind.length > 0 && !signal?.aborted) {
      for (const batch of batchesOf(behind, commitLimits))
        for (const [book, outcome] of await this.step(batch)) reached.set(book, outcome);
      behind = behind.flatMap(({ book, position: before, head }) => {
        const position = reached.get(book);
        return typeof position === 'number' && position !== before && position < head
          ? { book, position, head }
          : [];
      });
    }
    return reached;
  }

  /** Takes each book a page further towards its head, from the log, and gives where those stand that have moved. */
  async step(batch: Behind[]): Promise<Reached> {
    const asked = new Map(batch.map((item) => [item.book, item]));
    const reached = await this.advance([...asked.keys()], 'log', (book, checkpoint) => {
      const { head = 0, position = 0 } = asked.get(book) ?? {};
      const from = checkpoint?.position ?? 0;
      // No more than the batch was measured for, should the book have been reset meanwhile.
      return this.read(book, from, Math.min(head - Math.max(from, position), commitLimits.eventsPerBook));
    });
    for (const { book, position } of batch) if (reached.get(book) === position) reached.delete(book);
    return reached;
  }

  /** Throws if the book fails. */
  async catchUp(book: string): Promise<void> {
    for (let isAtEnd = false; !isAtEnd; await yieldToOthers()) {
      const reached = await this.advance([book], 'log', async (_, checkpoint) => {
        const events = await this.read(book, checkpoint?.position ?? 0, commitLimits.eventsPerBook);
        isAtEnd = events.length === 0;
        return events;
      });
      const outcome = reached.get(book);
      if (outcome instanceof Failed) throw outcome.error;
    }
  }

  reset(book: string): Promise<void> {
    return this.projection.store.reset(book);
  }

  async positions(books: string[]): Promise<Map<string, number>> {
    const checkpoints = await this.projection.store.checkpoints(books);
    return new Map([...checkpoints].map(([book, { position }]) => [book, position]));
  }

  removals(): Promise<number> {
    return this.projection.store.removals();
  }

  /** Throws away what was derived from another log, such as the one before a restore from backup. */
  async discardForeign(): Promise<void> {
    for (const [book, checkpoint] of await this.projection.store.checkpoints())
      await this.matched(book, checkpoint);
  }

  /** Commits for each book the events that `next` finds after its checkpoint. One that lost a race is left out. */
  private async advance(
    books: string[],
    source: 'log' | 'broker',
    next: (book: string, checkpoint: Checkpoint | undefined) => Promise<LoggedEvent[]>,
  ): Promise<Reached> {
    const trace = traceProjecting(this.projection.name);
    const stored = await this.projection.store.checkpoints(books);
    const reached: Reached = new Map();
    const prepare = async (book: string): Promise<Commit<Changes> | undefined> => {
      const checkpoint = await this.matched(book, stored.get(book));
      const [from, events] = [checkpoint?.position ?? 0, await next(book, checkpoint)];
      const last = events.at(-1);
      if (last === undefined) return void reached.set(book, from);
      trace?.take(events);
      const changes = await this.projection.project(book, from, events);
      return changes === undefined
        ? undefined
        : { book, from, to: { position: last.position, hash: last.hash }, changes };
    };
    const prepared = await Promise.all(
      books.map((book) => prepare(book).catch((error: unknown) => void reached.set(book, asFailed(error)))),
    );
    await this.commit(
      prepared.flatMap((commit) => commit ?? []),
      source,
      reached,
    );
    trace?.end(reached);
    return reached;
  }

  /** Unless it is an outage, a failure may be one book's, so then the batch is halved until that stands alone. */
  private async commit(
    commits: Commit<Changes>[],
    source: 'log' | 'broker',
    reached: Reached,
  ): Promise<void> {
    if (commits.length === 0) return;
    try {
      const written = new Set(await this.projection.store.commit(commits));
      for (const { book, from, to } of commits.filter((commit) => written.has(commit.book))) {
        this.applied[source] += to.position - from;
        reached.set(book, to.position);
      }
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      const half = Math.ceil(commits.length / 2);
      if (commits.length === 1) for (const { book } of commits) reached.set(book, asFailed(error));
      else
        for (const part of [commits.slice(0, half), commits.slice(half)])
          await this.commit(part, source, reached);
    }
  }

  private async read(book: string, from: number, limit: number): Promise<LoggedEvent[]> {
    if (limit <= 0) return [];
    const run = this.lastRead?.get(book);
    if (run?.from === from) return run.events;
    const events = await readCommands(this.log, book, from, limit);
    if (events.length > 0) this.lastRead?.set(book, { from, events });
    return events;
  }

  /** The first time that a book's checkpoint is seen, it is compared with the log. */
  private async matched(book: string, checkpoint: Checkpoint | undefined): Promise<Checkpoint | undefined> {
    if (checkpoint === undefined || this.matchedToLog.has(book)) return checkpoint;
    if (await logHolds(this.log, book, checkpoint)) {
      this.matchedToLog.add(book);
      return checkpoint;
    }
    await this.reset(book);
    return undefined;
  }
}

/** The unbroken chain that follows a checkpoint, up to the last end of a command. */
function wholeCommandsAfter(
  checkpoint: Checkpoint | undefined,
  book: string,
  offered: Offer['events'],
): StoredEvent[] {
  const run: StoredEvent[] = [];
  for (const { position, line } of offered) {
    const previous = run.at(-1) ?? (checkpoint && { ...checkpoint, book });
    const event = position === (previous?.position ?? 0) + 1 ? parseEvent(line) : undefined;
    if (event?.book === book && findSealFault({ event, line }, position, previous) === undefined)
      run.push(event);
  }
  return run.slice(0, run.findLastIndex(({ commandEndsAt }) => commandEndsAt === undefined) + 1);
}
