/** An event as the log holds it. The same line goes out on the events topic, to webhooks and in audit answers. */
import type { AnyRecordChange } from '@counterfoil/business';
import type { EventData, EventType } from '@counterfoil/ledger';

/** Carried by the last event of a command that was sent with an `Idempotency-Key`. */
export interface IdempotencyRecord {
  key: string;
  /** The hash of the request, which tells a retry from another use of the key. */
  request: string;
  /** The position of the first event that the answer is made from. */
  from: number;
}

/** What every line has, whatever its type. */
export interface EventEnvelope {
  book: string;
  position: number;
  id: string;
  version: number;
  recordedAt: string;
  actor: string;
  /** On all but the last event of a command: the position of the last. Readers apply them together. */
  commandEndsAt?: number;
  idempotency?: IdempotencyRecord;
  /** Only while tracing is on, on the last event of a traced command: the W3C name of its request's span. */
  traceparent?: string;
  previousHash: string;
  hash: string;
}

/** The ledger does not know what records hold, so its `RecordChanged` is narrowed here to a shape for each kind. */
interface PublishedData extends EventData {
  RecordChanged: AnyRecordChange;
}

export interface LogLineOf<Type extends EventType> extends EventEnvelope {
  type: Type;
  data: PublishedData[Type];
}

/** One line of the log. Its `type` says what its `data` holds. */
export type LogLine = { [Type in EventType]: LogLineOf<Type> }[EventType];
