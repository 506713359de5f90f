import type { Attachment, AttachmentList } from '@counterfoil/attachments';
import type { ImportJob, ImportRule, StatementLine } from '@counterfoil/banking';
import type { Hold } from '@counterfoil/holds';
import type { RecordAction, RecordChange, RecordKindName } from '@counterfoil/ledger';
import type { CreditNote, Payment, Trade } from '@counterfoil/open-items';
import type { Estimate, Order } from '@counterfoil/orders';
import type { Party } from '@counterfoil/parties';
import type { BankAccount, Receipt, Revaluation } from '@counterfoil/payments';
import type { Occurrence, PostingSchedule } from '@counterfoil/schedules';
import type { Item, MovementSet, StockDocument, StockLedger, UnitOfMeasure } from '@counterfoil/stock';
import type { TaxCode, TaxReturn } from '@counterfoil/tax';

/** What a record of each kind holds. */
export interface RecordTypes {
  customer: Party;
  vendor: Party;
  item: Item;
  'unit-of-measure': UnitOfMeasure;
  'bank-account': BankAccount;
  'tax-code': TaxCode;
  'stock-ledger': StockLedger;
  invoice: Trade;
  bill: Trade;
  'credit-note': CreditNote;
  payment: Payment;
  receipt: Receipt;
  order: Order;
  estimate: Estimate;
  'stock-document': StockDocument;
  revaluation: Revaluation;
  'tax-return': TaxReturn;
  'stock-movement': MovementSet;
  attachment: Attachment;
  'attachment-list': AttachmentList;
  'import-job': ImportJob;
  'statement-line': StatementLine;
  'import-rule': ImportRule;
  schedule: PostingSchedule;
  occurrence: Occurrence;
  hold: Hold;
}

/** The data of a `RecordChanged` event about one kind of record. */
export interface RecordChangeOf<Name extends RecordKindName> extends RecordChange {
  kind: Name;
  action: RecordAction<Name>;
  record: RecordTypes[Name];
}

export type RecordChanges = { [Name in RecordKindName]: RecordChangeOf<Name> };

/** A union that a test of `kind` narrows. */
export type AnyRecordChange = RecordChanges[RecordKindName];
