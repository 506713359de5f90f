import type { OutgoingMessage } from '@counterfoil/messaging';
import type { BatchFollowing, Behind } from '@counterfoil/runtime';

/** One book's messages for the positions after the saved one. */
export interface Run {
  messages: OutgoingMessage[];
  /** These follow from the same lines as the events, so the two topics share one saved position. */
  documents?: OutgoingMessage[];
  /** The event that it reaches. */
  last: { position: number; hash: string };
}

/** Where a topic's messages come from. */
export interface Feed extends Pick<
  BatchFollowing,
  'watch' | 'choose' | 'restMs' | 'eventsPerBook' | 'eventsPerBatch'
> {
  /** Called for all books of a batch at once, so that they share their trips. Undefined if there is nothing yet. */
  next(behind: Behind): Promise<Run | undefined>;
}
