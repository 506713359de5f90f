import type * as Business from '@counterfoil/business';
import type { Positioned, ProblemDetails } from './wire';

interface Reason extends Business.Dated {
  reason?: string;
}

type Review<Lines> = Record<'submit' | 'return' | 'cancel', Business.Dated> & {
  'add-lines': { lines: Lines[] };
};

interface TradeActions extends Review<Business.LineInput> {
  approve: Business.Dated & { rate?: string; progress?: string };
  progress: Business.Dated & { progress: string };
  pay: Business.PaymentDetails & { amount?: string; discount?: string };
  settle: Business.PaymentDetails;
  'reverse-payment': Reason & { payment?: string };
  'write-off': Reason & { amount?: string; account?: string };
  'reverse-write-off': Reason;
  void: Reason;
}

interface FundsActions {
  apply: Business.Dated & { allocations?: Business.AllocationInput[] };
  unapply: Reason & { document: string };
  refund: Business.Dated & Business.MoneyPlace & { amount?: string; rate?: string };
  void: Reason;
}

interface OrderActions
  extends Review<Business.OrderLineInput>, Record<'approve' | 'fulfil' | 'void', Business.Dated> {
  mark: { status: 'ordered' | 'in-transit' | 'canceled'; lines?: { line: number }[] };
  receive: Business.Dated & { lines?: { line: number; quantity?: string }[] };
  'return-goods': OrderActions['receive'];
}

type Nothing = Record<string, never>;
type Master<Kept extends Business.Master> = {
  record: Kept;
  input: Business.MasterInput<Kept>;
  actions: unknown;
};

/** By the path of each list: what it holds, what makes or changes one, and the body of each action. */
export interface Lists {
  customers: Master<Business.Party>;
  vendors: Master<Business.Party>;
  items: Master<Business.Item>;
  'units-of-measure': Master<Business.UnitOfMeasure>;
  'bank-accounts': Master<Business.BankAccount>;
  'tax-codes': Master<Business.TaxCode>;
  'stock-ledgers': Master<Business.StockLedger>;
  invoices: { record: Business.Trade; input: Business.TradeInput; actions: TradeActions };
  bills: Lists['invoices'];
  'credit-notes': {
    record: Business.CreditNote;
    input: Business.CreditNoteInput;
    actions: FundsActions &
      Omit<Review<never>, 'add-lines'> & { approve: Business.Dated & { rate?: string } };
  };
  payments: {
    record: Business.Payment;
    input: Business.PaymentInput & { onAccount?: boolean };
    actions: FundsActions;
  };
  receipts: {
    record: Business.Receipt;
    input: Omit<Business.ReceiptInput, 'statementLine'>;
    actions: { void: Reason };
  };
  orders: { record: Business.Order; input: Business.OrderInput; actions: OrderActions };
  estimates: {
    record: Business.Estimate;
    input: Business.EstimateInput;
    actions: Review<Business.EstimateLineInput> & Record<'approve' | 'complete' | 'void', Business.Dated>;
  };
  'stock-documents': {
    record: Business.StockDocument;
    input: Business.StockDocumentInput;
    actions: { accept: Nothing; cancel: Business.Dated; void: Reason };
  };
  'stock-movements': { record: Business.MovementSet; input: never; actions: unknown };
  revaluations: {
    record: Business.Revaluation;
    input: Pick<Business.RevaluationInput, 'date' | 'rates'>;
    actions: { void: Nothing };
  };
}

export type ListName = keyof Lists;
export type RecordOf<List extends ListName> = Business.Presented<Lists[List]['record']>;

export interface RecordPage<Kept> extends Positioned {
  records: Kept[];
  next?: string;
}

export interface AtMoment {
  asOf?: number | string;
  minPosition?: number | 'latest';
}

export interface InPeriod extends AtMoment {
  from?: string;
  to?: string;
  period?: string;
}

export interface ListParameters extends AtMoment {
  /** With commas between. */
  state?: string;
  party?: string;
  /** A contract, side, kind, type or document, as the list has it. */
  of?: string;
  from?: string;
  to?: string;
  open?: boolean;
  overdue?: boolean;
  search?: string;
  order?: 'ascending' | 'descending';
  limit?: number;
  cursor?: string;
}

export interface StockParameters {
  ledger?: string;
  /** Dimensions, with commas between. */
  by?: string;
  /** Such as `warehouse=London`. */
  where?: string;
}

export interface RefusedMessage {
  source?: string;
  id?: string;
  type?: string;
  refusedAt: string;
  problem: ProblemDetails;
  /** The start of what was sent. */
  excerpt: string;
}

export interface BusinessAnswers {
  aging: Positioned & Business.Aging;
  statement: Positioned &
    Record<'party' | 'name' | 'from' | 'to', string> & { statements: Business.PartyStatement[] };
  tax: Positioned & Business.TaxReport;
  contract: Positioned & Business.ContractSummary;
  stock: Positioned & Business.StockOnHand & { currency: string };
  remains: Positioned & { rows: Record<'dimensions' | 'resources', Record<string, string>>[] };
  turnover: Positioned & { from: string; to: string; rows: Business.TurnoverRow[] };
  pipeline: Positioned & { rows: Business.PipelineRow[] };
  reconciliation: Positioned & Business.StockReconciliation & { currency: string };
  refused: { messages: RefusedMessage[] };
}

export interface InboxMessage {
  source: string;
  id: string;
  type: string;
  /** An e-invoice is its XML as text, or goes in `data_base64`. */
  data?: unknown;
  data_base64?: string;
}

export interface Accepted extends Positioned, Record<'book' | 'source' | 'id' | 'eventId', string> {
  outcome: 'accepted';
  /** The document that it made or changed. */
  document?: { kind: string; id: string; number?: string; state?: string };
}
