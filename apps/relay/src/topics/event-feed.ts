import type { EventStore, StoredEvent } from '@counterfoil/event-store';
import { documentMessages, eventMessage } from '@counterfoil/messaging';
import type { Feed } from './feed';

const eventsPerBook = 1_000;
/** Each send sets off a commit in every projector, which costs far more than an event does. */
const restMs = { least: 40, most: 200 };

export function eventFeed(log: EventStore): Feed {
  return {
    watch: (wake) => log.watch(wake),
    eventsPerBook,
    eventsPerBatch: 5_000,
    restMs: (workedMs) => Math.min(Math.max(restMs.least, 2 * workedMs), restMs.most),
    async next({ book, position, head }) {
      const lines = await log.read(book, position, Math.min(head - position, eventsPerBook));
      const last = lines.at(-1);
      if (last === undefined) return undefined;
      return {
        messages: lines.map(eventMessage),
        documents: lines.flatMap(documentMessages),
        last: JSON.parse(last) as StoredEvent,
      };
    },
  };
}
