import type { BankFile, BankOptions } from '@counterfoil/bank-files';
import type { FittingDocument, ImportJob, LinePart, LineState, PostedItem } from '@counterfoil/banking';
import type { EInvoice } from '@counterfoil/e-invoices';

export type {
  ApplyTerms,
  FittingDocument,
  ImportJob,
  ImportRule,
  ImportTerms,
  LineMapping,
  LinePart,
  LineState,
  PostedItem,
  Reconciliation,
  StatementLine,
} from '@counterfoil/banking';
export type { BankFile, BankOptions, BankStatement } from '@counterfoil/bank-files';
export type { EInvoice } from '@counterfoil/e-invoices';

/** A problem with the code `ambiguous_file` has `option`, one of these, and `choices` for it. */
export interface FileUpload extends BankOptions {
  name: string;
  content: Uint8Array | string;
  /** A table's rules file, then those that it includes. */
  rules?: { path: string; text: string }[];
}

export type FilePreview =
  | ({ kind: 'statement' } & BankFile)
  | { kind: 'einvoice'; invoice: EInvoice; xml: string }
  | { kind: 'journal' };

export interface StatementUpload extends FileUpload {
  /** A bank account's id. Without it or `account`, the statement's number decides, or it is refused as `bank_account_needed`. */
  bankAccount?: string;
  /** A ledger account, which gets a bank account if it has none. */
  account?: string;
  /** Only this one of the file's statements, from 1. */
  statement?: number;
}

export interface StagedAnswer {
  /** That of the first job. */
  id: string;
  position: number;
  /** One for each account in the file. */
  jobs: ImportJob[];
}

export type JobAction = 'map' | 'match' | 'apply' | 'import' | 'undo' | 'discard';

export interface JobRunRequest {
  /** For `match`: how far a posting's date may be from the line's. */
  days?: number;
  /** For `import`. */
  post?: boolean;
  unmapped?: boolean;
  /** Also the earlier lines that this job's duplicates stand for. */
  earlier?: boolean;
}

export interface SplitRequest {
  parts: LinePart[];
  unbundled?: boolean;
}

export interface MatchRequest {
  /** Without `posting`, all of the entry's postings on the account. */
  postings: { entry: string; posting?: number }[];
  days?: number;
}

export interface BankMoment {
  asOf?: number | string;
  minPosition?: number | 'latest';
}

export interface BankListParameters extends BankMoment {
  bankAccount?: string;
  from?: string;
  to?: string;
  search?: string;
  limit?: number;
  cursor?: string;
}

export interface LineParameters extends BankListParameters {
  job?: string;
  state?: LineState | LineState[];
}

export interface BankPage<Item> {
  position: number;
  records: Item[];
  next?: string;
}

export interface LineCandidates {
  position: number;
  /** Of the line's amount, nearest first. */
  posted: PostedItem[];
  documents: FittingDocument[];
}

export interface ReconciliationParameters extends BankMoment {
  /** By default the end of the latest statement. */
  date?: string;
  /** The bank's balance on that day, where no statement states it. */
  balance?: string;
}
