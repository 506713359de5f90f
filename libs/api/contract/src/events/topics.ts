/** The topics, and the data of the CloudEvents that Counterfoil publishes on them. */
import type { Amount } from '@counterfoil/money';
import type { Positioned } from '../common/answers';
import type { Accepted, Refused } from '../inbox/answers';

export const topics = ['inbox', 'outcomes', 'events', 'balances', 'documents'] as const;
export type Topic = (typeof topics)[number];

/** Of a CloudEvent's `id`, `source` and `type`. */
export const attributeLengthMax = 500;

export const messageTypes = {
  eventPrefix: 'counterfoil.event.',
  balances: 'counterfoil.balances.changed',
  accepted: 'counterfoil.outcome.accepted',
  refused: 'counterfoil.outcome.refused',
} as const;

/** Where a message stands on the inbox topic. */
export interface MessagePlace {
  topic: string;
  partition: number;
  offset: string;
}

export interface AcceptedOutcome extends Accepted {
  message: MessagePlace;
}

export interface RefusedOutcome extends Refused {
  message: MessagePlace;
  /** Left out if the outcome would be too large with it. A value that is not UTF-8 comes in Base64. */
  original?: { key?: string; headers: Record<string, string>; value?: string; valueBase64?: string };
}

/** The accounts whose balances changed. One that has gone to zero comes with empty lists. */
export interface BalanceUpdate extends Positioned {
  accounts: { account: string; own: Amount[]; total: Amount[] }[];
  total: Amount[];
}

/** An update that is too large for one message comes in several parts. */
export interface BalancesChanged extends BalanceUpdate {
  book: string;
  /** The position that the balances are compared with. */
  after: number;
  part: number;
  parts: number;
}
