import type { Presented } from '@counterfoil/business';
import type { CreditNote, Trade } from '@counterfoil/open-items';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type TradeRecord = Presented<Trade>;
export type TradeAnswer = TradeRecord & Positioned;
export type TradePage = RecordPage<TradeRecord>;

export type CreditNoteRecord = Presented<CreditNote>;
export type CreditNoteAnswer = CreditNoteRecord & Positioned;
export type CreditNotePage = RecordPage<CreditNoteRecord>;
