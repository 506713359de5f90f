import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type {
  BankReconciliationAnswer,
  FilePreview,
  ImportJobAnswer,
  ImportJobPage,
  ImportRuleAnswer,
  ImportRulePage,
  LineCandidates,
  StagedAnswer,
  StatementLineAnswer,
  StatementLinePage,
  SuggestionsAnswer,
} from './answers';
import {
  BankListParameters,
  CandidateParameters,
  LineParameters,
  ReconciliationParameters,
} from './parameters';
import {
  ApplyLineBody,
  BankFileBody,
  BankStatementBody,
  CodedLinesBody,
  IgnoreLineBody,
  ImportLineBody,
  ImportRuleBody,
  jobActions,
  JobRunBody,
  MapLineBody,
  MatchLineBody,
  SplitLineBody,
} from './requests';

/** Room for the largest bank file, in Base64. */
const uploadBytesMax = 256 * 1024 * 1024;

export const importJobCommands = bookRoutes('Bank statements', {
  previewFile: {
    endpoint: 'POST /import-jobs/preview',
    permission: 'write',
    summary:
      'Whether a file is a statement, an e-invoice or a journal, and what it holds. Nothing is recorded',
    body: BankFileBody,
    bytesMax: uploadBytesMax,
    answer: json<FilePreview>(),
  },
  createImportJob: {
    endpoint: 'POST /import-jobs',
    permission: 'write',
    summary: 'Stage a bank file, as a job for each account in it. Nothing is posted',
    status: 201,
    body: BankStatementBody,
    bytesMax: uploadBytesMax,
    answer: json<StagedAnswer>(),
  },
  runImportJob: {
    endpoint: 'POST /import-jobs/:id/:action',
    permission: 'write',
    summary:
      'For every line that it suits: map by rules, match to posted entries, apply to open documents, import, undo or discard',
    parameters: { action: { enum: jobActions } },
    body: JobRunBody,
    answer: json<ImportJobAnswer>(),
  },
});

export const statementLineCommands = bookRoutes('Statement lines', {
  mapStatementLine: {
    endpoint: 'POST /statement-lines/:id/map',
    permission: 'write',
    summary: 'Say where a line goes',
    body: MapLineBody,
    answer: json<StatementLineAnswer>(),
  },
  splitStatementLine: {
    endpoint: 'POST /statement-lines/:id/split',
    permission: 'write',
    summary: 'Split a line into parts',
    body: SplitLineBody,
    answer: json<StatementLineAnswer>(),
  },
  importStatementLine: {
    endpoint: 'POST /statement-lines/:id/import',
    permission: 'write',
    summary: 'Make a line an entry or a receipt',
    body: ImportLineBody,
    answer: json<StatementLineAnswer>(),
  },
  matchStatementLine: {
    endpoint: 'POST /statement-lines/:id/match',
    permission: 'write',
    summary: 'Link a line to what is posted, and mark that cleared',
    body: MatchLineBody,
    answer: json<StatementLineAnswer>(),
  },
  applyStatementLine: {
    endpoint: 'POST /statement-lines/:id/apply',
    permission: 'write',
    summary: 'Make a line a payment of invoices or bills',
    body: ApplyLineBody,
    answer: json<StatementLineAnswer>(),
  },
  ignoreStatementLine: {
    endpoint: 'POST /statement-lines/:id/ignore',
    permission: 'write',
    summary: 'Keep a line out of the book',
    body: IgnoreLineBody,
    answer: json<StatementLineAnswer>(),
  },
  undoStatementLine: {
    endpoint: 'POST /statement-lines/:id/undo',
    permission: 'write',
    summary: 'Make a line pending again, and take back what it brought',
    answer: json<StatementLineAnswer>(),
  },
  codeStatementLines: {
    endpoint: 'POST /coded-lines',
    permission: 'write',
    summary: 'Map and post many lines, all or none. The answer is their job',
    body: CodedLinesBody,
    answer: json<ImportJobAnswer>(),
  },
  putImportRule: {
    endpoint: 'PUT /import-rules/:id',
    permission: 'write',
    summary: 'Add or change a rule that maps lines by their text',
    body: ImportRuleBody,
    answer: json<ImportRuleAnswer>(),
  },
});

export const bankingQueries = bookRoutes('Bank statements', {
  listImportJobs: {
    endpoint: 'GET /import-jobs',
    permission: 'read',
    summary: 'Import jobs, newest first',
    query: BankListParameters,
    answer: json<ImportJobPage>(),
  },
  getImportJob: {
    endpoint: 'GET /import-jobs/:id',
    permission: 'read',
    summary: 'An import job, with the counts of its lines',
    query: MomentParameters,
    answer: json<ImportJobAnswer>(),
  },
  getCodingSuggestions: {
    endpoint: 'GET /import-jobs/:id/suggestions',
    permission: 'read',
    summary: 'For its first 1,000 pending lines, how lines with a like text were coded before',
    query: MomentParameters,
    answer: json<SuggestionsAnswer>(),
  },
  listStatementLines: {
    endpoint: 'GET /statement-lines',
    permission: 'read',
    summary: 'Staged lines, oldest first',
    query: LineParameters,
    answer: json<StatementLinePage>(),
  },
  getStatementLine: {
    endpoint: 'GET /statement-lines/:id',
    permission: 'read',
    summary: 'A staged line',
    query: MomentParameters,
    answer: json<StatementLineAnswer>(),
  },
  getLineCandidates: {
    endpoint: 'GET /statement-lines/:id/candidates',
    permission: 'read',
    summary: 'The posted entries that a line could be matched to, and the open documents that it could pay',
    query: CandidateParameters,
    answer: json<LineCandidates>(),
  },
  listImportRules: {
    endpoint: 'GET /import-rules',
    permission: 'read',
    summary: 'The rules that map staged lines',
    query: BankListParameters,
    answer: json<ImportRulePage>(),
  },
  getBankReconciliation: {
    endpoint: 'GET /bank-accounts/:id/reconciliation',
    permission: 'read',
    summary: "What explains the gap between the bank's balance and the book's",
    query: ReconciliationParameters,
    answer: json<BankReconciliationAnswer>(),
  },
});
