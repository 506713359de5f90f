import type { IsoDate } from '@counterfoil/calendar';
import type { Aging, PartyStatement } from '@counterfoil/open-items';
import type { Positioned } from '../common/answers';
import type { CreditNoteAnswer, TradeAnswer } from '../invoicing/answers';

export type AgingAnswer = Positioned & Aging;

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
