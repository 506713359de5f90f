import type { IsoDate } from '@counterfoil/calendar';
import type { EventStore } from '@counterfoil/event-store';
import { todayIn, type Catalog } from '@counterfoil/ledger';
import type { RefusedMessages } from '@counterfoil/messaging';
import type { BookSource, ReadModels } from '@counterfoil/read-models';
import { invalidField, Problem, type ErrorLog } from '@counterfoil/service-kit';
import { LRUCache } from 'lru-cache';
import { BalanceFeeds } from './live/balance-feeds';
import { Progress } from './progress';

export interface ReportServiceOptions {
  eventStore: EventStore;
  readModels: ReadModels;
  log: ErrorLog;
  now?: () => Date;
  /** How long `minPosition` waits. */
  waitMs?: number;
  refusedMessages?: RefusedMessages;
}

/** Which state of a book is wanted. */
export interface Moment {
  /** A position, or a time of recording. */
  asOf?: number | Date;
  minPosition?: number | 'latest';
}

/** Without `minPosition`, a read waits this long for the latest write and then answers with what there is. */
const courtesyWaitMs = 100;
const replayPageSize = 1_000;
const rememberedBooksMax = 10_000;

/** Chooses the position that each answer reflects. Only `replay` reads events; the rest is projections. */
export class ReportService {
  readonly feeds: BalanceFeeds;
  private readonly progress: Progress;
  /** No answer goes back behind these, so a rebuild under way never shows half a book. */
  private readonly answeredUpTo = new LRUCache<string, number>({ max: rememberedBooksMax });

  constructor(private readonly options: ReportServiceOptions) {
    this.progress = new Progress(options.readModels);
    this.feeds = new BalanceFeeds(options.readModels, this.progress, options.log, options.eventStore);
  }

  get log(): EventStore {
    return this.options.eventStore;
  }

  get now(): Date {
    return this.options.now?.() ?? new Date();
  }

  /** In the book's time zone. */
  todayOf({ settings }: Pick<Catalog, 'settings'>): IsoDate {
    return todayIn(settings, this.now);
  }

  books(): Promise<Map<string, number>> {
    return this.options.eventStore.heads();
  }

  async refusedMessages(book: string): ReturnType<RefusedMessages['list']> {
    return (await this.options.refusedMessages?.list(book)) ?? [];
  }

  async head(book: string): Promise<number> {
    const head = await this.options.eventStore.head(book);
    if (head === 0) throw new Problem(404, 'book_not_found', `there is no book "${book}"`);
    return head;
  }

  async source(book: string, { asOf, minPosition }: Moment): Promise<BookSource> {
    const { readModels, waitMs = 5_000 } = this.options;
    const head = await this.head(book);
    if (typeof asOf === 'number' && asOf > head)
      throw invalidField('asOf', `the book has only reached position ${head}`);
    const forAsOf = asOf instanceof Date ? head : (asOf ?? this.answeredUpTo.get(book) ?? head);
    const needed = Math.max(forAsOf, minPosition === 'latest' ? head : (minPosition ?? 0));
    const wantsLatest = asOf === undefined && minPosition === undefined;
    let reached = wantsLatest ? await this.progress.reach(book, head, courtesyWaitMs) : -1;
    if (reached < needed) reached = await this.progress.reach(book, needed, waitMs);
    if (reached < needed) {
      const detail = `the reports have reached position ${reached}, not yet ${needed}`;
      throw new Problem(503, 'position_not_reached', detail, { position: reached });
    }
    if (asOf instanceof Date)
      return readModels.source(
        book,
        Math.min(reached, await readModels.positionAt(book, asOf.toISOString())),
      );
    if (asOf === undefined) this.answeredUpTo.set(book, Math.max(reached, this.answeredUpTo.get(book) ?? 0));
    return readModels.source(book, asOf ?? reached);
  }

  /** The log as JSON Lines, up to where it ended when the replay began. */
  async *replay(book: string, after: number, limit = Infinity): AsyncIterable<string> {
    const last = Math.min(await this.head(book), after + limit);
    for (let position = after; position < last; position += replayPageSize) {
      const count = Math.min(replayPageSize, last - position);
      const lines = await this.options.eventStore.read(book, position, count);
      if (lines.length < count) throw new Error(`The log of ${book} has a gap after ${position}`);
      yield `${lines.join('\n')}\n`;
    }
  }

  /** Ends the live streams, and every wait for a position. */
  async close(): Promise<void> {
    const closing = this.feeds.close();
    this.progress.close();
    await closing;
  }
}
