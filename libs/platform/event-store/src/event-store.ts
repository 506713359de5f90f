import { upgradeEvent, type RecordedEvent } from '@counterfoil/ledger';
import type { MovingLog } from '@counterfoil/runtime';
import type { SealedEvent, StoredEvent } from './chain';
import { LogDamaged, soundEvents } from './damage';
import { parseEvent } from './verify';

export interface Append {
  book: string;
  expectedPosition: number;
  events: SealedEvent[];
}

export type AppendOutcome = 'appended' | 'conflict';

export interface Span {
  book: string;
  after: number;
  limit: number;
}

/** The log: one gapless stream of events for each book. */
export interface EventStore extends MovingLog {
  /**
   * Writes all the events durably, or none. `conflict` means that the stream is not at `expectedPosition`.
   * After an exception other than `AppendTooLarge` the outcome is unknown, and the caller must read to find out.
   */
  append(book: string, expectedPosition: number, events: SealedEvent[]): Promise<AppendOutcome>;
  /**
   * Several appends in one commit, each with its own outcome. `busy` means that one was not tried, as it would
   * have kept the others waiting. After an exception every outcome is unknown.
   */
  appendMany?: (appends: Append[]) => Promise<(AppendOutcome | 'busy')[]>;
  /** The lines after a position, as they were sealed. */
  read(book: string, after: number, limit: number): Promise<string[]>;
  /** Several reads in one trip, where trips cost something. */
  readMany?: (spans: Span[]) => Promise<string[][]>;
  /** The position of the book's last event; 0 if there is no such book. */
  head(book: string): Promise<number>;
  /** A hint that a book has grown. It may be missed, so followers poll as well. Call the result to stop. */
  watch(listener: (book: string) => void): () => void;
  close(): Promise<void>;
}

export type LogReader = Pick<EventStore, 'read' | 'head'> & { heads(): Promise<Map<string, number>> };

/** The store cannot take this much at once, and has written none of it. */
export class AppendTooLarge extends Error {
  override name = 'AppendTooLarge';
}

export function checkGapless(expectedPosition: number, events: SealedEvent[]): void {
  if (events.some(({ event }, index) => event.position !== expectedPosition + index + 1))
    throw new Error('Events must be appended without gaps');
}

export type LoggedEvent = StoredEvent & RecordedEvent;

/** Throws `LogDamaged` rather than give an event that is not as it was sealed. */
export async function readEvents(
  store: EventStore,
  book: string,
  after: number,
  limit: number,
): Promise<LoggedEvent[]> {
  return soundEvents(book, after, await store.read(book, after, limit)).map(upgradeEvent);
}

/** Like `readEvents`, but reads on to the end of a command that the limit would cut in two. */
export async function readCommands(
  store: EventStore,
  book: string,
  after: number,
  limit: number,
): Promise<LoggedEvent[]> {
  const events = await readEvents(store, book, after, limit);
  const last = events.at(-1);
  if (last?.commandEndsAt === undefined) return events;
  const rest = await readEvents(store, book, last.position, last.commandEndsAt - last.position);
  if (rest.at(-1)?.position !== last.commandEndsAt)
    throw new LogDamaged(book, last.position + rest.length + 1, 'it is missing');
  return events.concat(rest);
}

/** Whether something derived from the log up to a point was derived from this log. */
export async function logHolds(
  store: LogReader,
  book: string,
  point: { position: number; hash: string },
): Promise<boolean> {
  return (await hashAt(store, book, point.position)) === point.hash;
}

/** The hash that the line at a position states, if it can be read. The line itself is not checked. */
export async function hashAt(store: LogReader, book: string, position: number): Promise<string | undefined> {
  try {
    const [line = ''] = await store.read(book, position - 1, 1);
    const event = parseEvent(line);
    return event?.position === position ? event.hash : undefined;
  } catch (error) {
    if (error instanceof LogDamaged) return undefined;
    throw error;
  }
}
