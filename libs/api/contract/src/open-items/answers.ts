import type { Aging, PartyStatement } from '@counterfoil/open-items';
import type { Positioned } from '../common/answers';

export type AgingAnswer = Positioned & Aging;

export interface PartyStatementAnswer extends Positioned {
  party: string;
  name: string;
  from: string;
  to: string;
  /** One for each currency. */
  statements: PartyStatement[];
}
