import type { Presented } from '@counterfoil/business';
import type { CreditNoteInput, TradeInput } from '@counterfoil/invoicing';
import type { Aging, CreditNote, LineInput, PartyStatement, Payment, Trade } from '@counterfoil/open-items';
import type {
  ContractSummary,
  Estimate,
  EstimateInput,
  EstimateLineInput,
  Order,
  OrderInput,
  OrderLineInput,
  PipelineRow,
  StockReconciliation,
} from '@counterfoil/orders';
import type { Party } from '@counterfoil/parties';
import type {
  AllocationInput,
  BankAccount,
  MoneyPlace,
  PaymentDetails,
  PaymentInput,
  Receipt,
  ReceiptInput,
  Revaluation,
  RevaluationInput,
} from '@counterfoil/payments';
import type { Dated, Master, MasterInput } from '@counterfoil/records';
import type {
  Item,
  MovementSet,
  StockDocument,
  StockDocumentInput,
  StockLedger,
  StockOnHand,
  TurnoverRow,
  UnitOfMeasure,
} from '@counterfoil/stock';
import type { TaxCode, TaxReport } from '@counterfoil/tax';
import type { Positioned, ProblemDetails } from './wire';

interface Reason extends Dated {
  reason?: string;
}

type Review<Lines> = Record<'submit' | 'return' | 'cancel', Dated> & {
  'add-lines': { lines: Lines[] };
};

interface TradeActions extends Review<LineInput> {
  approve: Dated & { rate?: string; progress?: string };
  progress: Dated & { progress: string };
  pay: PaymentDetails & { amount?: string; discount?: string };
  settle: PaymentDetails;
  'reverse-payment': Reason & { payment?: string };
  'write-off': Reason & { amount?: string; account?: string };
  'reverse-write-off': Reason;
  void: Reason;
}

interface FundsActions {
  apply: Dated & { allocations?: AllocationInput[] };
  unapply: Reason & { document: string };
  refund: Dated & MoneyPlace & { amount?: string; rate?: string };
  void: Reason;
}

interface OrderActions extends Review<OrderLineInput>, Record<'approve' | 'fulfil' | 'void', Dated> {
  mark: { status: 'ordered' | 'in-transit' | 'canceled'; lines?: { line: number }[] };
  receive: Dated & { lines?: { line: number; quantity?: string }[] };
  'return-goods': OrderActions['receive'];
}

type Nothing = Record<string, never>;
type MasterList<Kept extends Master> = {
  record: Kept;
  input: MasterInput<Kept>;
  actions: unknown;
};

/** By the path of each list: what it holds, what makes or changes one, and the body of each action. */
export interface Lists {
  customers: MasterList<Party>;
  vendors: MasterList<Party>;
  items: MasterList<Item>;
  'units-of-measure': MasterList<UnitOfMeasure>;
  'bank-accounts': MasterList<BankAccount>;
  'tax-codes': MasterList<TaxCode>;
  'stock-ledgers': MasterList<StockLedger>;
  invoices: { record: Trade; input: TradeInput; actions: TradeActions };
  bills: Lists['invoices'];
  'credit-notes': {
    record: CreditNote;
    input: CreditNoteInput;
    actions: FundsActions & Omit<Review<never>, 'add-lines'> & { approve: Dated & { rate?: string } };
  };
  payments: {
    record: Payment;
    input: PaymentInput & { onAccount?: boolean };
    actions: FundsActions;
  };
  receipts: {
    record: Receipt;
    input: Omit<ReceiptInput, 'statementLine'>;
    actions: { void: Reason };
  };
  orders: { record: Order; input: OrderInput; actions: OrderActions };
  estimates: {
    record: Estimate;
    input: EstimateInput;
    actions: Review<EstimateLineInput> & Record<'approve' | 'complete' | 'void', Dated>;
  };
  'stock-documents': {
    record: StockDocument;
    input: StockDocumentInput;
    actions: { accept: Nothing; cancel: Dated; void: Reason };
  };
  'stock-movements': { record: MovementSet; input: never; actions: unknown };
  revaluations: {
    record: Revaluation;
    input: Pick<RevaluationInput, 'date' | 'rates'>;
    actions: { void: Nothing };
  };
}

export type ListName = keyof Lists;
export type RecordOf<List extends ListName> = Presented<Lists[List]['record']>;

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
  aging: Positioned & Aging;
  statement: Positioned & Record<'party' | 'name' | 'from' | 'to', string> & { statements: PartyStatement[] };
  tax: Positioned & TaxReport;
  contract: Positioned & ContractSummary;
  stock: Positioned & StockOnHand & { currency: string };
  remains: Positioned & { rows: Record<'dimensions' | 'resources', Record<string, string>>[] };
  turnover: Positioned & { from: string; to: string; rows: TurnoverRow[] };
  pipeline: Positioned & { rows: PipelineRow[] };
  reconciliation: Positioned & StockReconciliation & { currency: string };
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
