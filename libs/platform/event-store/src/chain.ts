import { hash } from 'node:crypto';
import { canonicalJson } from './canonical';

export const firstPreviousHash = '0'.repeat(64);

/** Carried by the last event of a command that was sent with an `Idempotency-Key`. */
export interface IdempotencyRecord {
  key: string;
  /** The hash of the request, which tells a retry from another use of the key. */
  request: string;
  /** The position of the first event that the answer is made from. */
  from: number;
}

/** One line of the log. */
export interface StoredEvent {
  book: string;
  position: number;
  id: string;
  type: string;
  version: number;
  recordedAt: string;
  actor: string;
  data: unknown;
  /** On all but the last event of a command: the position of the last. Readers apply them together. */
  commandEndsAt?: number;
  idempotency?: IdempotencyRecord;
  previousHash: string;
  hash: string;
}

/** An event with the exact text that is stored, so that no store can respell what was hashed. */
export interface SealedEvent {
  event: StoredEvent;
  line: string;
}

/** The hex SHA-256 of a value's RFC 8785 canonical JSON. */
export function hashOf(value: object): string {
  return hash('sha256', canonicalJson(value));
}

export function seal(unsealed: Omit<StoredEvent, 'hash'>): SealedEvent {
  const canonical = canonicalJson(unsealed);
  const digest = hash('sha256', canonical);
  const line = `${canonical.slice(0, -1)},"hash":"${digest}"}`;
  return { event: Object.assign({}, unsealed, { hash: digest }), line };
}
