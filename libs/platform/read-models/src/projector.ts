import { setImmediate as yieldToOthers } from 'node:timers/promises';
import {
  findSealFault,
  logHolds,
  readCommands,
  type EventStore,
  type LoggedEvent,
  type SealedEvent,
  type StoredEvent,
} from '@counterfoil/event-store';
import { upgradeEvent } from '@counterfoil/ledger';
import { follow, lagByBook, type Following } from '@counterfoil/runtime';
import type { Checkpoint, ProjectionStore } from './projection-store';

export interface Projection<Changes> {
  store: ProjectionStore<Changes>;
  /** The rows for events that follow the position `from`. Undefined if the store is no longer there. */
  project(book: string, from: number, events: LoggedEvent[]): Promise<Changes | undefined>;
}

/** The events that were last read from the log. Projections never change them. */
interface LastRead {
  page?: { book: string; from: number; events: LoggedEvent[] };
}

const eventsPerCommit = 5_000;
const sweepIntervalMs = 2_000;
/** Under a stream of single entries, one commit then serves several of the writer's. */
const restMs = 8;

/**
 * Keeps one projection up to date. Its only memory of progress is the checkpoint, which moves with the
 * rows, so a crash or a second projector on the same book can neither skip nor repeat an event.
 */
export class Projector<Changes = unknown> {
  /** How many events it has committed, by where it got them. */
  readonly applied = { log: 0, broker: 0 };
  private readonly matchedToLog = new Set<string>();
  private lastRead: LastRead | undefined;
  private stopFollowing: (() => Promise<void>) | undefined;

  constructor(
    private readonly log: EventStore,
    private readonly projection: Projection<Changes>,
  ) {}

  /** Projectors in one thread move in step, so one reading and parsing of the log can serve them all. */
  static sharingReads(projectors: Projector[]): Projector[] {
    const lastRead: LastRead = {};
    for (const projector of projectors) projector.lastRead = lastRead;
    return projectors;
  }

  /** Follows the log until stopped. A book that fails is reported, and tried again at the next poll. */
  start(onError: Following['onError']): void {
    this.stopFollowing = follow({
      watch: (listener) =>
        this.log.watch((book) => {
          // The log has grown, so a cached page that stopped at its old end is out of date.
          if (this.lastRead?.page && this.lastRead.page.events.length < eventsPerCommit)
            this.lastRead.page = undefined;
          listener(book);
        }),
      booksToVisit: async () => (await this.lag()).keys(),
      restMs,
      step: (book) => this.step(book, true),
      onError,
    });
  }

  /**
   * Instead of `start`, where a broker feeds `accept`. It reads the log only for books that are behind and
   * have stopped moving: after a reset, after a failure, or while the broker is down.
   */
  startSweeping(onError: Following['onError']): void {
    let behindAt = new Map<string, number>();
    const stalledBooks = async (): Promise<string[]> => {
      const positions = this.projection.store.positions();
      const behind = await lagByBook(this.log.heads(), positions);
      const [before, now] = [behindAt, await positions];
      behindAt = new Map([...behind.keys()].map((book) => [book, now.get(book) ?? 0]));
      return [...behindAt].filter(([book, position]) => before.get(book) === position).map(([book]) => book);
    };
    this.stopFollowing = follow({
      booksToVisit: stalledBooks,
      step: (book) => this.step(book),
      onError,
      pollIntervalMs: sweepIntervalMs,
    });
  }

  async stop(): Promise<void> {
    await this.stopFollowing?.();
  }

  /**
   * Takes events that a broker delivered, and comes at least as far as the position `announced`. Those seen
   * before are dropped. A gap, the rest of a command, or anything that the log does not vouch for is read
   * from the log instead, so nothing on a topic can put a wrong figure into a report.
   */
  async accept(book: string, offered: SealedEvent[], announced: number, signal?: AbortSignal): Promise<void> {
    const checkpoint = await this.checkpoint(book);
    const run = wholeCommandsAfter(checkpoint, book, offered);
    const last = run.at(-1);
    if (last !== undefined && (await logHolds(this.log, book, last))) {
      const isCommitted = await this.apply(book, checkpoint?.position ?? 0, run.map(upgradeEvent), 'broker');
      if (isCommitted && last.position >= announced) return;
    }
    while (!signal?.aborted && ((await this.checkpoint(book))?.position ?? 0) < announced) {
      if (!(await this.step(book))) return;
    }
  }

  async catchUp(book: string): Promise<void> {
    while (await this.step(book)) await yieldToOthers();
  }

  reset(book: string): Promise<void> {
    return this.projection.store.reset(book);
  }

  lag(): Promise<Map<string, number>> {
    return lagByBook(this.log.heads(), this.projection.store.positions());
  }

  /** Throws away what was derived from another log, such as the one before a restore from backup. */
  async discardForeign(): Promise<void> {
    for (const book of (await this.projection.store.positions()).keys()) await this.checkpoint(book);
  }

  /** Returns whether there may be more to do. A watcher can stop at a short page, as new events wake it. */
  private async step(book: string, isWatching = false): Promise<boolean> {
    const from = (await this.checkpoint(book))?.position ?? 0;
    const events = await this.read(book, from);
    if (events.length === 0) return false;
    const isApplied = await this.apply(book, from, events, 'log');
    return !(isWatching && isApplied && events.length < eventsPerCommit);
  }

  private async read(book: string, from: number): Promise<LoggedEvent[]> {
    const page = this.lastRead?.page;
    if (page?.book === book && page.from === from) return page.events;
    const events = await readCommands(this.log, book, from, eventsPerCommit);
    if (this.lastRead !== undefined)
      this.lastRead.page = events.length > 0 ? { book, from, events } : undefined;
    return events;
  }

  private async apply(
    book: string,
    from: number,
    events: LoggedEvent[],
    source: 'log' | 'broker',
  ): Promise<boolean> {
    const last = events.at(-1);
    const changes = last && (await this.projection.project(book, from, events));
    if (last === undefined || changes === undefined) return false;
    const to = { position: last.position, hash: last.hash };
    const isCommitted = await this.projection.store.commit(book, from, to, changes);
    if (isCommitted) this.applied[source] += events.length;
    return isCommitted;
  }

  /** The first time that a book's checkpoint is seen, it is compared with the log. */
  private async checkpoint(book: string): Promise<Checkpoint | undefined> {
    const checkpoint = await this.projection.store.checkpoint(book);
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
  offered: SealedEvent[],
): StoredEvent[] {
  const run: StoredEvent[] = [];
  for (const sealed of offered) {
    const previous = run.at(-1) ?? (checkpoint && { ...checkpoint, book });
    if (findSealFault(sealed, (previous?.position ?? 0) + 1, previous) === undefined) run.push(sealed.event);
  }
  return run.slice(0, run.findLastIndex(({ commandEndsAt }) => commandEndsAt === undefined) + 1);
}
