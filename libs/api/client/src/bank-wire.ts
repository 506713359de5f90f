/** What the banking routes take and answer. */
import type * as Contract from '@counterfoil/contract';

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

export type {
  BankListParameters,
  BankReconciliationAnswer,
  CandidateParameters,
  FilePreview,
  ImportJobAnswer,
  ImportRuleAnswer,
  JobAction,
  JobRunBody as JobRunRequest,
  LineCandidates,
  LineParameters,
  MapLineBody as MapRequest,
  MatchLineBody as MatchRequest,
  MomentParameters as BankMoment,
  ReconciliationParameters,
  RecordPage as BankPage,
  SplitLineBody as SplitRequest,
  StagedAnswer,
  StatementLineAnswer,
} from '@counterfoil/contract';

/** A problem with the code `ambiguous_file` has `option`, one of these, and `choices` for it. */
export interface FileUpload extends Omit<Contract.BankFileBody, 'text' | 'base64'> {
  name: string;
  content: Uint8Array | string;
}

/** Without `bankAccount` or `account`, the statement's number decides, or it is refused as `bank_account_needed`. */
export interface StatementUpload
  extends FileUpload, Omit<Contract.BankStatementBody, keyof Contract.BankFileBody> {}
