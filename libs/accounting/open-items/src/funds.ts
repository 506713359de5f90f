/**
 * Funds are the amount of a payment or credit note. Whatever is not applied to documents is the party's
 * credit.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { Activity } from '@counterfoil/ledger';
import { isZero, type Quantity } from '@counterfoil/money';
import {
  hasEffect,
  indexName,
  reviewActions,
  type DocumentAction,
  type DocumentKind,
  type IndexEntry,
  type Side,
} from '@counterfoil/records';
import { foreignIndexEntries, matchedIndex, openItemColumns, type OpenItem, type Priced } from './trade';

export interface Allocation {
  document: string;
  number?: string;
  date: IsoDate;
  amount: Quantity;
  /** In the book's currency. */
  value: Quantity;
  /** Taken for paying early, on top of the amount. */
  discount?: Quantity;
  /** It went from the bank to the document, without ever being a credit. */
  isDirect?: true;
  /** Its share of the payment's `bankAmount`. */
  bankAmount?: Quantity;
  /** Of an advance, what was moved out of operating cash flow when it was applied, and on which day. */
  classified?: { date: IsoDate; flows: { activity: Activity; value: Quantity }[] };
  undoneOn?: IsoDate;
}

export interface CashAccount {
  account: string;
  /** It holds the document's currency, not the book's. */
  isForeign?: true;
  /** What moved there in the account's own currency, if that is another and it was stated. Before any fee. */
  bankAmount?: Quantity;
  bankCurrency?: string;
}

export interface Refund extends CashAccount {
  date: IsoDate;
  amount: Quantity;
  /** In the book's currency: `value` is the credit's carrying amount, and `paidValue` what was paid out. */
  value: Quantity;
  paidValue: Quantity;
  exchangeAccount: string;
  /** It was not paid back, but cleared this stand-in payment. */
  matches?: string;
}

/**
 * A document that funds are meant for, but that has not arrived. Without a number, any document of the party.
 */
export interface Awaited {
  number?: string;
  amount?: Quantity;
  discount?: Quantity;
}

export interface Funds extends OpenItem {
  amount: Quantity;
  /** In the book's currency. */
  value: Quantity;
  unapplied: Quantity;
  unappliedValue: Quantity;
  creditsAccount: string;
  allocations: Allocation[];
  refunds: Refund[];
  awaits?: Awaited[];
  reference?: string;
}

export interface Payment extends Funds, CashAccount {
  /** The bank's fee. It is added to a payment to a vendor, and deducted from a customer's. It is in `bankCurrency`, if there is one. */
  fee?: { amount: Quantity; value: Quantity; account: string };
  unit?: string;
  /** The cash-flow activity of the part that is the party's credit, if that is not operating. */
  activity?: Activity;
  /** What was assumed in recording it. */
  warnings?: string[];
  /** No money moved: it settles what this invoice or bill says was prepaid, until that payment is in the book. */
  standsInFor?: string;
  /** Every entry in which it moved money at the bank. */
  entries: string[];
}

export interface CreditLineInput {
  /** The index of the line that is credited. */
  line: number;
  quantity?: Quantity;
  /** A net amount, instead of a quantity's worth. */
  amount?: Quantity;
  returned?: boolean;
}

export interface WaitingTax {
  parts: {
    unit?: string;
    account: string;
    pendingAccount: string;
    code: string;
    isReverse?: true;
    value: Quantity;
  }[];
  bases: { code: string; value: Quantity }[];
}

/** If it is tied to a document, `amount` is only the credit beyond what that document had open. */
export interface CreditNote extends Funds, Priced {
  /** The invoice or bill whose lines it credits. */
  document?: string;
  documentNumber?: string;
  /** The lines to credit. Without them, all that is not yet credited. */
  credits?: CreditLineInput[];
  /**
   * Tax that is due on payment is taken back only as the credit is refunded or applied. This is what waits
   * while none of it is.
   */
  waitingTax?: WaitingTax;
  /** Under the cash method, the lines whose income or expense waits in the same way, and the account that holds it. */
  waitingReturn?: { account: string; lines: number[] };
  movements: string[];
}

export const isPayment = (funds: Funds): funds is Payment => 'entries' in funds;

/** By id, the kind of the funds that wait for a document with this number, or for any of a party's. */
export const awaitingNumber = (side: Side, number: string): string =>
  indexName('awaits-number', side, number);
export const awaitingParty = (side: Side, party: string): string => indexName('awaits-party', side, party);

/** By id, the kind of each of a party's funds with something unapplied. */
export const unappliedIndex = (side: Side, party: string): string => indexName('unapplied', side, party);
export const standInIndex = (side: Side, party: string): string => indexName('stand-ins', side, party);

function prepaidIndexEntries(kind: string, funds: Funds): IndexEntry[] {
  const { id, side, party, history, refunds } = funds;
  const counts = hasEffect(funds);
  const entries = refunds.flatMap(({ matches, amount }): IndexEntry[] =>
    matches === undefined ? [] : [[matchedIndex(matches), id, counts ? amount : null]],
  );
  if (history.some(({ open }) => !isZero(open)))
    entries.push([unappliedIndex(side, party), id, counts && !isZero(funds.unapplied) ? kind : null]);
  if (isPayment(funds) && funds.standsInFor !== undefined)
    entries.push([standInIndex(side, party), id, counts || null]);
  return entries;
}

function fundsIndexEntries(kind: string, funds: Funds): IndexEntry[] {
  const { id, side, party, awaits = [] } = funds;
  const waits = hasEffect(funds) && !isZero(funds.unapplied);
  return [
    ...foreignIndexEntries(kind, funds),
    ...prepaidIndexEntries(kind, funds),
    ...awaits.map(({ number }): IndexEntry => [
      number === undefined ? awaitingParty(side, party) : awaitingNumber(side, number),
      id,
      waits ? kind : null,
    ]),
  ];
}

const unavailableActions = ({ unapplied, allocations }: Funds): (DocumentAction | false)[] => [
  ...(isZero(unapplied) ? (['apply', 'refund'] as const) : []),
  allocations.every(({ undoneOn }) => undoneOn !== undefined) && 'unapply',
];

export const payments: DocumentKind<Payment, 'payment'> = {
  name: 'payment',
  path: 'payments',
  actions: { apply: ['posted'], unapply: ['posted'], refund: ['posted'], void: ['posted'] },
  unavailableActions,
  columns: (payment) => ({
    parent: payment.side,
    ...openItemColumns(payment, payment.reference, ...payment.allocations.map(({ number }) => number)),
  }),
  indexEntries: (payment) => fundsIndexEntries('payment', payment),
};

export const creditNotes: DocumentKind<CreditNote, 'credit-note'> = {
  name: 'credit-note',
  path: 'credit-notes',
  actions: {
    ...reviewActions,
    'add-lines': [],
    apply: ['approved'],
    unapply: ['approved'],
    refund: ['approved'],
    void: ['approved'],
  },
  unavailableActions,
  columns: (note) => ({ ...openItemColumns(note, note.reference, note.documentNumber), parent: note.side }),
  indexEntries: (note) => fundsIndexEntries('credit-note', note),
};

export type FundsKind = DocumentKind<Funds, 'payment' | 'credit-note'>;
export const kindOfFunds = (funds: Funds): FundsKind => (isPayment(funds) ? payments : creditNotes);
