import type { EventStore } from '@counterfoil/event-store';
import { Problem } from '../problem';

export const EVENT_STORE = Symbol('event store');

/** The book's last position. Routes whose records are kept outside the log use it to refuse an unknown book. */
export async function headOf(eventStore: EventStore, book: string): Promise<number> {
  const head = await eventStore.head(book);
  if (head === 0) throw new Problem(404, 'book_not_found', `there is no book "${book}"`);
  return head;
}
