import type { ProblemDetails } from '@counterfoil/contract';
import type { ReceivedMessage, Topic } from './broker';

export interface PublishedPosition {
  position: number;
  hash: string;
  /** Where the run under way ends. */
  claimed: number | null;
}

/** How far each book has been published on a topic. A change takes effect only while that is still `after`. */
export interface PublishedPositions {
  /** A book is left out before anything of it is published or claimed. */
  get(topic: Topic, books: string[]): Promise<Map<string, PublishedPosition>>;
  /** Fixes where each next run ends, unless an earlier attempt has, and returns that. One that is too late is left out. */
  claim(topic: Topic, runs: { book: string; after: number; end: number }[]): Promise<Map<string, number>>;
  advance(
    topic: Topic,
    runs: { book: string; after: number; position: number; hash: string }[],
  ): Promise<void>;
  forget(topic: Topic, book: string): Promise<void>;
  /** Changes whenever a position is removed. */
  removals(): Promise<number>;
}

/**
 * The refusals given to inbox messages. A refusal leaves no trace in the log, so without this a message
 * that is delivered again could be accepted after its sender was told otherwise, and has sent a new one.
 */
export interface RefusalMemory {
  /** The problem that each message was refused with, if it was. */
  recall(messages: ReceivedMessage[]): Promise<(ProblemDetails | undefined)[]>;
  remember(refusals: { message: ReceivedMessage; problem: ProblemDetails }[]): Promise<void>;
}
