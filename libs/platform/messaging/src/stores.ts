import type { ProblemDetails } from '@counterfoil/contract';
import type { ReceivedMessage, Topic } from './broker';

/** How far each book has been published on a topic. A change takes effect only while that is still `after`. */
export interface PublishedPositions {
  /** Undefined before anything is published or claimed. `claimed` is where the run under way ends. */
  get(
    topic: Topic,
    book: string,
  ): Promise<{ position: number; hash: string; claimed: number | null } | undefined>;
  all(topic: Topic): Promise<Map<string, number>>;
  /** Fixes where the next run ends, unless an earlier attempt has, and returns that. Undefined if it is too late. */
  claim(topic: Topic, book: string, after: number, end: number): Promise<number | undefined>;
  advance(topic: Topic, book: string, after: number, to: { position: number; hash: string }): Promise<void>;
  forget(topic: Topic, book: string): Promise<void>;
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
