import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { LogDamaged, soundEvents } from './damage';
import type { EventStore } from './event-store';

const pageSize = 250;

/**
 * Checks a stored log from after one position up to another, and gives each position that it reaches.
 * Throws `LogDamaged`. Other work runs in between, and the caller may stop at any time.
 */
export async function* checkLog(
  store: EventStore,
  book: string,
  after: number,
  last: number,
): AsyncGenerator<number> {
  for (let reached = after; reached < last;) {
    // Pages overlap by one event, so that the link between them is checked too.
    const start = Math.max(0, reached - 1);
    const count = Math.min(pageSize, last - start);
    const { length } = soundEvents(book, start, await store.read(book, start, count));
    if (length < count) throw new LogDamaged(book, start + length + 1, 'it is missing');
    yield (reached = start + count);
    if (reached < last) await yieldToOthers();
  }
}
