import type { Topic } from '@counterfoil/contract';
import type { TracedEvent } from '@counterfoil/tracing';

export { topics, type Topic } from '@counterfoil/contract';
export const defaultTopicPrefix = 'counterfoil.';

/** Under a broker's default limit of 1 MiB, with room for the key and headers. */
export const messageBytesMax = 900_000;

/** A CloudEvent in structured mode, keyed by book. */
export interface OutgoingMessage {
  key: string | undefined;
  value: string;
  /** The event that it carries, if that is in a trace. */
  traced?: TracedEvent;
}

export interface ReceivedMessage {
  /** The topic's full name. */
  topic: string;
  partition: number;
  offset: string;
  key: Buffer | undefined;
  /** By lower-case name. */
  headers: Record<string, Buffer>;
  value: Buffer;
  /** Set, with the cause, where this stands in for a whole batch that could not be read. */
  unreadable?: string;
}

/** Gets a run of one partition's messages. If it throws, it gets them again, so it must never throw for a bad one. */
export type MessageHandler = (messages: ReceivedMessage[], signal: AbortSignal) => Promise<void>;

export interface ConsumeOptions {
  /**
   * For a handler that gathers the runs of all partitions into one piece of work, and loses nothing by getting
   * a message twice. It gets them all at once, and offsets are committed once a second.
   */
  isGathering?: boolean;
}

export interface Consumer {
  /** Throws unless it is a member of its group. */
  check(): Promise<void>;
  close(): Promise<void>;
}

export interface Broker {
  /** Resolves once the broker has them all, in order. After a failure it may have some. */
  publish(topic: Topic, messages: OutgoingMessage[]): Promise<void>;
  /** Shares the topic with the group's other members, at least once, and outlasts any outage until closed. */
  consume(topic: Topic, group: string, handle: MessageHandler, options?: ConsumeOptions): Consumer;
  /** Throws if the broker cannot be reached. */
  check(): Promise<void>;
  close(): Promise<void>;
}
