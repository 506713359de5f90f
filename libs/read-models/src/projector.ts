import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { logHolds, readCommands, type EventStore, type LoggedEvent } from '@counterfoil/event-store';
import type { ProjectionStore } from './stores';

export interface Projection<Changes> {
  store: ProjectionStore<Changes>;
  /** The rows for events that follow the position `from`. Undefined if the store is no longer there. */
  project(book: string, from: number, events: LoggedEvent[]): Promise<Changes | undefined>;
}

const eventsPerCommit = 5_000;
const pollIntervalMs = 1_000;

/**
 * Keeps one projection up to date from the log. Its only memory of progress is the checkpoint, which moves
 * with the rows, so a crash or a second projector on the same book can neither skip nor repeat an event.
 */
export class Projector<Changes = unknown> {
  /** Served in turn, one commit each, so that a big import does not hold up other books. */
  private readonly behind = new Set<string>();
  private readonly matchedToLog = new Set<string>();
  private draining: Promise<void> | undefined;
  private stopFollowing: (() => void) | undefined;

  constructor(
    private readonly log: EventStore,
    private readonly projection: Projection<Changes>,
  ) {}

  /** Follows the log until stopped. A book that fails is reported, and tried again at the next poll. */
  start(onError: (error: unknown, book?: string) => void): void {
    const wake = (book: string): void => {
      this.behind.add(book);
      this.draining ??= this.drain(onError);
    };
    const poll = (): void => void this.booksToVisit().then((books) => books.forEach(wake), onError);
    const stopWatching = this.log.watch(wake);
    const timer = setInterval(poll, pollIntervalMs);
    this.stopFollowing = (): void => {
      stopWatching();
      clearInterval(timer);
    };
    poll();
  }

  async stop(): Promise<void> {
    this.stopFollowing?.();
    this.stopFollowing = undefined;
    await this.draining;
  }

  async catchUp(book: string): Promise<void> {
    while (await this.step(book)) await yieldToOthers();
  }

  reset(book: string): Promise<void> {
    return this.projection.store.reset(book);
  }

  /** Throws away what was derived from another log, such as the one before a restore from backup. */
  async discardForeign(): Promise<void> {
    for (const book of (await this.projection.store.positions()).keys()) await this.matchToLog(book);
  }

  private async booksToVisit(): Promise<string[]> {
    const [heads, positions] = await Promise.all([this.log.heads(), this.projection.store.positions()]);
    return [...heads].filter(([book, head]) => positions.get(book) !== head).map(([book]) => book);
  }

  private async drain(onError: (error: unknown, book: string) => void): Promise<void> {
    await yieldToOthers();
    // A set visits what is added while it is iterated.
    for (const book of this.behind) {
      if (this.stopFollowing === undefined) break;
      this.behind.delete(book);
      try {
        if (await this.step(book)) this.behind.add(book);
      } catch (error) {
        onError(error, book);
      }
      await yieldToOthers();
    }
    this.draining = undefined;
  }

  /** Returns whether there may be more to do. */
  private async step(book: string): Promise<boolean> {
    const { store } = this.projection;
    await this.matchToLog(book);
    const from = (await store.checkpoint(book))?.position ?? 0;
    const events = await readCommands(this.log, book, from, eventsPerCommit);
    const last = events.at(-1);
    if (last === undefined) return false;
    const changes = await this.projection.project(book, from, events);
    if (changes !== undefined)
      await store.commit(book, from, { position: last.position, hash: last.hash }, changes);
    return true;
  }

  private async matchToLog(book: string): Promise<void> {
    if (this.matchedToLog.has(book)) return;
    const checkpoint = await this.projection.store.checkpoint(book);
    if (checkpoint !== undefined && !(await logHolds(this.log, book, checkpoint))) await this.reset(book);
    this.matchedToLog.add(book);
  }
}
