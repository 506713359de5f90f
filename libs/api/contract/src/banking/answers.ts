import type { BankFile } from '@counterfoil/bank-files';
import type {
  CodingSuggestion,
  FittingDocument,
  ImportJob,
  ImportRule,
  PostedItem,
  Reconciliation,
  StatementLine,
} from '@counterfoil/banking';
import type { EInvoice } from '@counterfoil/e-invoices';
import type { TrialPosting } from '@counterfoil/inbox';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export interface StatementPreview extends BankFile {
  kind: 'statement';
}

export interface EInvoicePreview {
  kind: 'einvoice';
  invoice: EInvoice;
  xml: string;
  /** As a sale and as a purchase, what it would post in a new book in its own currency. */
  wouldPost?: { sale: TrialPosting; purchase: TrialPosting };
}

export interface JournalFilePreview {
  kind: 'journal';
}

export type FilePreview = StatementPreview | EInvoicePreview | JournalFilePreview;

export interface StagedAnswer extends Positioned {
  /** That of the first job. */
  id: string;
  /** One for each account in the file. */
  jobs: ImportJob[];
}

export type ImportJobAnswer = ImportJob & Positioned;
export type ImportJobPage = RecordPage<ImportJob>;
export type StatementLineAnswer = StatementLine & Positioned;
export type StatementLinePage = RecordPage<StatementLine>;
export type ImportRuleAnswer = ImportRule & Positioned;
export type ImportRulePage = RecordPage<ImportRule>;

export interface LineCandidates extends Positioned {
  /** Of the line's amount, nearest first. */
  posted: PostedItem[];
  documents: FittingDocument[];
}

export interface SuggestionsAnswer extends Positioned {
  suggestions: CodingSuggestion[];
}

export interface BankReconciliationAnswer extends Reconciliation, Positioned {
  /** The bank account's ledger account. */
  account: string;
}
