import type { SealedEvent } from '@counterfoil/event-store';
import { readEventMessage, type MessageHandler } from '@counterfoil/messaging';
import type { Projector } from '@counterfoil/read-models';

/**
 * Hands the events topic to a projector, book by book. A book that fails is left to the projector's sweep,
 * which retries it from the log, so that it does not hold up the others in its partition.
 */
export function feedProjector(
  projector: Projector,
  onError: (error: unknown, book: string) => void,
): MessageHandler {
  return async (messages, signal) => {
    const byBook = new Map<string, { events: SealedEvent[]; announced: number }>();
    for (const { book, position, sealed } of messages.flatMap((message) => readEventMessage(message) ?? [])) {
      const offer = byBook.get(book) ?? { events: [], announced: 0 };
      if (sealed !== undefined) offer.events.push(sealed);
      offer.announced = Math.max(offer.announced, position);
      byBook.set(book, offer);
    }
    for (const [book, { events, announced }] of byBook) {
      if (signal.aborted) return;
      await projector.accept(book, events, announced, signal).catch((error: unknown) => onError(error, book));
    }
  };
}
