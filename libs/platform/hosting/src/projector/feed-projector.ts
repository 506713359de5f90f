import { setTimeout as sleep } from 'node:timers/promises';
import { readEventMessage, type MessageHandler, type ReceivedMessage } from '@counterfoil/messaging';
import { commitLimits, type Offer, type Projector } from '@counterfoil/read-models';
import { batched, Failed } from '@counterfoil/runtime';

interface Delivery {
  messages: ReceivedMessage[];
  signal: AbortSignal;
}

/** After a small batch it rests as long as that took, up to this, so that the next has more to share its cost. */
const restMsMax = 50;

/**
 * Hands the events topic to a projector. What one fetch brought from all partitions is committed together. A book
 * that fails is left to the sweep, which retries it from the log, so that it does not hold up the others.
 */
export function feedProjector(
  projector: Projector,
  onError: (error: unknown, book?: string) => void,
): MessageHandler {
  async function project(deliveries: Delivery[]): Promise<undefined[]> {
    const started = performance.now();
    const messages = deliveries.flatMap((delivery) => delivery.messages);
    try {
      const leaving = AbortSignal.any(deliveries.map(({ signal }) => signal));
      for (const [book, outcome] of await projector.accept(offersIn(messages), leaving))
        if (outcome instanceof Failed) onError(outcome.error, book);
    } catch (error) {
      onError(error);
    }
    if (messages.length < commitLimits.eventsPerBatch / 10)
      await sleep(Math.min(performance.now() - started, restMsMax));
    return deliveries.map(() => undefined);
  }
  const deliver = batched(project, {
    sizeMax: commitLimits.eventsPerBatch,
    sizeOf: ({ messages }) => messages.length,
  });
  return (messages, signal) => deliver({ messages, signal });
}

function offersIn(messages: ReceivedMessage[]): Map<string, Offer> {
  const offers = new Map<string, Offer>();
  for (const { book, position, line } of messages.flatMap((message) => readEventMessage(message) ?? [])) {
    const offer = offers.get(book) ?? { events: [], announced: 0 };
    if (line !== undefined) offer.events.push({ position, line });
    offer.announced = Math.max(offer.announced, position);
    offers.set(book, offer);
  }
  return offers;
}
