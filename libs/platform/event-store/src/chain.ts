import { hash } from 'node:crypto';
import type { EventEnvelope, IdempotencyRecord } from '@counterfoil/contract';
import { canonicalJson } from './canonical';

export const firstPreviousHash = '0'.repeat(64);

export type { IdempotencyRecord };

/** One line of the log, of any type and version. */
export interface StoredEvent extends EventEnvelope {
  type: string;
  data: unknown;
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
