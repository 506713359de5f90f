/** The data of the events on the documents topic. */
import type { AnnouncedKind, DocumentNews, FundsNews, ReceiptNews, TradeNews } from '@counterfoil/business';
import type { Positioned } from '../common/answers';

export interface DocumentEventData extends DocumentNews, Positioned {
  book: string;
}

export type TradeEventData = DocumentEventData & TradeNews;
export type FundsEventData = DocumentEventData & FundsNews;
export type ReceiptEventData = DocumentEventData & ReceiptNews;

const common = {
  book: 'roastery',
  position: 12,
  date: '2026-03-20',
  party: 'customer-2',
  partyName: 'Harbour Cafe',
};
const states: Record<string, DocumentNews['state']> = {
  voided: 'void',
  paid: 'paid',
  fulfilled: 'fulfilled',
  completed: 'completed',
};

/** By event, what is paid, what is open and what changed, of an invoice or bill of 144.00. */
const tradeAmounts: Record<string, [paid: string, open: string, change: string]> = {
  approved: ['0.00', '144.00', '144.00'],
  'partly-paid': ['44.00', '100.00', '-44.00'],
  paid: ['144.00', '0.00', '-144.00'],
  credited: ['0.00', '100.00', '-44.00'],
  'written-off': ['0.00', '100.00', '-44.00'],
  voided: ['0.00', '0.00', '-144.00'],
};

/** The name of the type of an event's data, and an example of it. */
export function documentEventData(
  kind: AnnouncedKind,
  name: string,
): { typeName: string; example: DocumentEventData } {
  const isPosted = kind === 'payment' || kind === 'receipt';
  const state = states[name] ?? (isPosted ? 'posted' : 'approved');
  const base: DocumentEventData = { ...common, id: `${kind}-7`, number: '1001', source: 'erp', state };
  const money = { currency: 'USD', amount: '144.00' };
  switch (kind) {
    case 'invoice':
    case 'bill': {
      const [paid, open, change] = tradeAmounts[name] ?? ['0.00', '144.00', '44.00'];
      const totals = { currency: 'USD', net: '120.00', tax: '24.00', gross: '144.00' };
      const example: TradeEventData = { ...base, ...totals, paid, open, change, dueDate: '2026-04-01' };
      return { typeName: 'TradeEventData', example };
    }
    case 'credit-note':
    case 'payment': {
      const unapplied = name === 'unapplied' ? '144.00' : '0.00';
      const example: FundsEventData = { ...base, ...money, side: 'sale', unapplied };
      return { typeName: 'FundsEventData', example };
    }
    case 'receipt': {
      const example: ReceiptEventData = { ...base, ...money };
      return { typeName: 'ReceiptEventData', example };
    }
    default:
      return { typeName: 'DocumentEventData', example: base };
  }
}
