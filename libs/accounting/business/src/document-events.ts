/**
 * What happened to a document, in words that another system can act on. Each follows from one event of the log
 * alone, so a replay gives the same ones.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { RecordAction, RecordChange } from '@counterfoil/ledger';
import { isZero, type Quantity } from '@counterfoil/money';
import type { Funds, OpenItem, Trade } from '@counterfoil/open-items';
import type { Document, DocumentState, Side } from '@counterfoil/records';
import type { AnyRecordChange } from './record-types';

export interface DocumentNews {
  /** Counterfoil's id of the document. */
  id: string;
  /** Of a document that came by the inbox, the sender's own. */
  number?: string;
  /** The system that it came from, and what that calls it. */
  source?: string;
  externalId?: string;
  /** The id of the inbox message that brought it. */
  messageId?: string;
  state: DocumentState;
  /** The day on which this happened. */
  date: IsoDate;
  party?: string;
  partyName?: string;
}

/** Of an invoice or bill. The amounts are as they stand afterwards. */
export interface TradeNews extends DocumentNews {
  currency: string;
  net: Quantity;
  tax: Quantity;
  gross: Quantity;
  paid: Quantity;
  open: Quantity;
  /** What this added to `open`, so a payment's is negative. */
  change: Quantity;
  dueDate?: IsoDate;
  /** The payment or credit note behind it. */
  by?: { id: string; number?: string };
}

/** Of a payment or credit note. */
export interface FundsNews extends DocumentNews {
  side: Side;
  currency: string;
  amount: Quantity;
  /** What is left as the party's credit. */
  unapplied: Quantity;
}

export interface ReceiptNews extends DocumentNews {
  currency: string;
  amount: Quantity;
}

const drafting = { create: null, edit: null, submit: null, return: null, cancel: null } as const;
const funding = { apply: 'applied', unapply: 'unapplied', refund: 'refunded', void: 'voided' } as const;
const approving = { ...drafting, approve: 'approved', void: 'voided' } as const;
const trading = {
  ...approving,
  'add-lines': null,
  progress: null,
  pay: 'partly-paid',
  'reverse-payment': 'payment-reversed',
  'write-off': 'written-off',
  'reverse-write-off': 'write-off-reversed',
  credit: 'credited',
  'reverse-credit': 'credit-reversed',
  recost: null,
} as const;

/** By kind and action, what the event is called. Null for what others need not hear of, such as work on a draft. */
const names = {
  invoice: trading,
  bill: trading,
  'credit-note': { ...approving, ...funding, recost: null },
  payment: { ...funding, create: 'recorded' },
  receipt: { create: 'recorded', void: 'voided' },
  order: {
    ...approving,
    ...({ 'add-lines': null, mark: null, bill: null, 'bill-voided': null } as const),
    receive: 'received',
    'return-goods': 'returned',
    billed: 'billed',
    fulfil: 'fulfilled',
    recost: null,
  },
  estimate: { ...approving, 'add-lines': null, complete: 'completed' },
} as const satisfies { [Kind in AnnouncedKind]: Record<RecordAction<Kind>, string | null> };

export type AnnouncedKind = 'invoice' | 'bill' | 'credit-note' | 'payment' | 'receipt' | 'order' | 'estimate';

export interface DocumentEvent {
  kind: AnnouncedKind;
  /** Such as `counterfoil.invoice.paid`. */
  type: string;
  news: DocumentNews;
}

const typeOf = (kind: AnnouncedKind, name: string): string => `counterfoil.${kind}.${name}`;
const isTradeKind = (kind: string): boolean => kind === 'invoice' || kind === 'bill';

export const documentEventTypes = (Object.keys(names) as AnnouncedKind[]).flatMap((kind) =>
  [...Object.values<string | null>(names[kind]), isTradeKind(kind) ? 'paid' : null].flatMap((name) =>
    name === null ? [] : { kind, name, type: typeOf(kind, name) },
  ),
);

export function documentEventsOf(given: RecordChange): DocumentEvent[] {
  const kind = given.kind as AnnouncedKind;
  const name = (names[kind] as Partial<Record<string, string | null>> | undefined)?.[given.action];
  if (!name) return [];
  const change = given as AnyRecordChange;
  const news = newsOf(change);
  const isPaid = isTradeKind(kind) && paysOff(change.record as Trade, given.action);
  const happened = !isPaid ? [name] : given.action === 'pay' ? ['paid'] : [name, 'paid'];
  return happened.map((own) => ({ kind, type: typeOf(kind, own), news }));
}

/** An action may be followed by steps that correct the cost of later days. */
const isOwnStep = ({ action }: { action: string }): boolean => action !== 'recost';

/** A document that is only credited or written off is closed, but was not paid. */
function paysOff({ open, paid, history }: Trade, action: RecordAction): boolean {
  const closedIt = isZero(open) && !isZero(history.findLast(isOwnStep)?.open ?? '0');
  return closedIt && (action === 'pay' || (action === 'credit' && !isZero(paid)));
}

function newsOf({ kind, record }: AnyRecordChange): DocumentNews | TradeNews | FundsNews | ReceiptNews {
  const document = record as Document &
    Partial<Pick<OpenItem, 'party' | 'partyName'>> & { history?: { date: IsoDate; action: string }[] };
  const { id, number, source, externalId, messageId, state, party, partyName } = document;
  const hasEnded = ['void', 'fulfilled', 'completed'].includes(state);
  const date =
    (hasEnded ? document.dates[state] : document.history?.findLast(isOwnStep)?.date) ?? document.date;
  const news = { id, number, source, externalId, messageId, state, date, party, partyName };
  switch (kind) {
    case 'invoice':
    case 'bill': {
      const { currency, net, tax, gross, paid, open, dueDate, history } = record;
      const step = history.findLast(isOwnStep);
      const by = step?.by === undefined ? undefined : { id: step.by, number: step.byNumber };
      return { ...news, currency, net, tax, gross, paid, open, change: step?.open ?? '0', dueDate, by };
    }
    case 'credit-note':
      return fundsNews(news, record, record.gross);
    case 'payment':
      return fundsNews(news, record, record.amount);
    case 'receipt':
      return { ...news, currency: record.currency, amount: record.amount };
    default:
      return news;
  }
}

function fundsNews(news: DocumentNews, { side, currency, unapplied }: Funds, amount: Quantity): FundsNews {
  return { ...news, side, currency, amount, unapplied };
}
