import type { LogLine, Recording } from '@counterfoil/contract';
import { LogDamaged, readEvents, type EventStore, type LoggedEvent } from '@counterfoil/event-store';
import type { BookSource } from '@counterfoil/read-models';

/** The read models say which events matter. Only those are then looked up, for their actors and times. */
export interface AuditedBook {
  book: string;
  source: BookSource;
  log: EventStore;
}

/** In the order of their positions, each once. Neighbours are fetched together. */
export async function eventsAt({ book, log }: AuditedBook, positions: number[]): Promise<LoggedEvent[]> {
  const runs: { after: number; count: number }[] = [];
  for (const position of [...new Set(positions)].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run !== undefined && run.after + run.count + 1 === position) run.count++;
    else runs.push({ after: position - 1, count: 1 });
  }
  const found: LoggedEvent[][] = [];
  for (const { after, count } of runs) found.push(await eventsAfter(log, book, after, count));
  return found.flat();
}

/** Events that are known to have been written. */
export async function eventsAfter(
  log: EventStore,
  book: string,
  after: number,
  count: number,
): Promise<LoggedEvent[]> {
  const events = await readEvents(log, book, after, count);
  if (events.length < count) throw new LogDamaged(book, after + events.length + 1, 'it is missing');
  return events;
}

/** The ledger's type leaves open what a record holds. Records are saved by kind, so each has its kind's shape. */
export function logLineOf(event: LoggedEvent): LogLine {
  return event as LogLine;
}

export function recordingOf({ position, recordedAt, actor }: Recording): Recording {
  return { position, recordedAt, actor };
}
