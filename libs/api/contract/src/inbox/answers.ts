import type { Positioned, ProblemDetails, Timestamp } from '../common/answers';

/** The message is recorded, now or earlier. */
export interface Accepted extends Positioned {
  outcome: 'accepted';
  book: string;
  source: string;
  id: string;
  eventId: string;
  /** The document that it made or changed. */
  document?: { kind: string; id: string; number?: string; state?: string };
  /** What was posted although it may need a look, such as reverse charge for which the book has no tax code. */
  warnings?: string[];
}

/** The message changed nothing. `book`, `source` and `id` are missing where they could not be read. */
export interface Refused {
  outcome: 'refused';
  book?: string;
  source?: string;
  id?: string;
  problem: ProblemDetails;
}

/** What became of an inbox message. */
export type InboxOutcome = Accepted | Refused;

export interface RefusedMessage {
  source?: string;
  id?: string;
  type?: string;
  refusedAt: Timestamp;
  problem: ProblemDetails;
  /** The start of what was sent. */
  excerpt: string;
}

export interface RefusedMessageList {
  messages: RefusedMessage[];
}
