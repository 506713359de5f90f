import type { IsoDate } from '@counterfoil/calendar';
import type { Aging, PartyStatement } from '@counterfoil/open-items';
import type { AgingComparison } from '@counterfoil/tie-out';
import type { Positioned } from '../common/answers';
import type { CreditNoteAnswer, TradeAnswer } from '../invoicing/answers';

export interface AgingAnswer extends Positioned, Aging {
  /** For each currency, the balance of the control accounts and the amounts between it and the total. */
  differences?: AgingComparison[];
  warnings?: string[];
}

export interface PartyStatementAnswer extends Positioned {
  party: string;
  name: string;
  from: IsoDate;
  to: IsoDate;
  /** One for each currency. */
  statements: PartyStatement[];
}

/** An invoice or bill, or for an amount below zero a credit note. */
export type OpeningItemAnswer = TradeAnswer | CreditNoteAnswer;
