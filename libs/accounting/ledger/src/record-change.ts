/** The names in a `RecordChanged` event. What each kind of record holds is `RecordTypes`, in the `business` library. */

type MasterAction = 'create' | 'edit';
type ReviewAction = 'create' | 'edit' | 'submit' | 'return' | 'cancel' | 'approve' | 'void';
type FundsAction = 'apply' | 'unapply' | 'refund';
type TradeAction =
  | ReviewAction
  | 'add-lines'
  | 'progress'
  | 'pay'
  | 'reverse-payment'
  | 'write-off'
  | 'reverse-write-off'
  | 'credit'
  | 'recost'
  | 'reverse-credit';
type OrderAction =
  | ReviewAction
  | 'add-lines'
  | 'mark'
  | 'receive'
  | 'return-goods'
  | 'bill'
  | 'billed'
  | 'bill-voided'
  | 'recost'
  | 'fulfil';
/** An import job is saved with each change of its lines, under the same action. */
type StatementLineAction =
  'stage' | 'map' | 'split' | 'match' | 'apply' | 'import' | 'ignore' | 'discard' | 'undo';
/** A schedule is saved with each change of its occurrences, under the same action. */
type OccurrenceAction = 'post' | 'hold' | 'skip';

/** Each kind of record, and the actions that it is saved with. These names are in the log, so they never change. */
export interface RecordActions {
  customer: MasterAction;
  vendor: MasterAction;
  item: MasterAction;
  'unit-of-measure': MasterAction;
  'bank-account': MasterAction;
  'tax-code': MasterAction;
  'stock-ledger': MasterAction;
  'import-rule': MasterAction;
  invoice: TradeAction;
  bill: TradeAction;
  'credit-note': ReviewAction | FundsAction | 'recost';
  payment: 'create' | 'void' | FundsAction;
  receipt: 'create' | 'void';
  order: OrderAction;
  estimate: ReviewAction | 'add-lines' | 'complete';
  'stock-document': 'create' | 'accept' | 'cancel' | 'void';
  revaluation: 'create' | 'edit' | 'void';
  'tax-return': 'create' | 'void';
  'stock-movement': 'create';
  attachment: 'upload';
  'attachment-list': 'attach' | 'detach';
  'import-job': 'create' | StatementLineAction;
  'statement-line': StatementLineAction;
  schedule: MasterAction | 'stop' | OccurrenceAction;
  occurrence: OccurrenceAction;
  hold: 'create' | 'capture' | 'release' | 'expire';
}

export type RecordKindName = keyof RecordActions;
export type RecordAction<Name extends RecordKindName = RecordKindName> = RecordActions[Name];

/** What a command was told that leaves no mark on the record. */
export interface Remarks {
  reason?: string;
  /** It was told to pass over checks, such as that for a duplicate. */
  force?: true;
}

/** A file of the book's, whose bytes are kept outside the log. */
export interface Attachment {
  /** The SHA-256 of its bytes, in hex. */
  id: string;
  /** The name and media type that it first came with. */
  name: string;
  mediaType: string;
  /** In bytes. */
  size: number;
}

/** A party, item, document or the like, whole, as an action left it. */
export interface RecordChange extends Remarks {
  kind: RecordKindName;
  id: string;
  action: RecordAction;
  record: object;
  /** The document number that this change took from its series. */
  counted?: { series: string; last: number };
  /** The command was about another record, and this change follows from it. */
  isConsequence?: true;
  /** The file that the record was read from, which this change brings into the book. */
  original?: Attachment;
}
