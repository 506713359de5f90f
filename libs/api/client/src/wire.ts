/** What the HTTP API takes and answers. */
import type {
  AccountAttributes,
  Blueprint,
  BookSettings,
  Chart,
  Dialect,
  Draft,
  Entry,
  EntryDraft,
  ImportSummary,
  OpeningBalances,
  PeriodLock,
  Posting,
  PostingKind,
  Status,
  SubLedger,
  Unit,
} from '@counterfoil/ledger';
import type { Amount, Price } from '@counterfoil/money';
import type { ContributingEntry, DigestRow, FinancialStatement, TrendMonth } from '@counterfoil/reports';

export interface Positioned {
  position: number;
}

export interface Created extends Positioned {
  id: string;
}

export type EntryRequest = Omit<EntryDraft, 'description' | 'auxDate'> & { description?: string };

export interface ImportRequest {
  /** The journal, then the files that it includes. */
  files: { path: string; text: string }[];
  source?: string;
  dialect?: Dialect;
  auto?: boolean;
  /** Ledger's and hledger's options for reading, such as `decimal-comma` or `alias=old=new`. */
  options?: string[];
  amend?: boolean;
}

export type ImportAnswer = Positioned & ImportSummary;

export interface MomentParameters {
  asOf?: number | string;
  minPosition?: number | 'latest';
}

export interface FilterParameters {
  query?: string;
  dialect?: Dialect;
  begin?: string;
  end?: string;
  status?: Status;
  real?: boolean;
  depth?: number;
  value?: string;
  valueDate?: string;
}

export type ReportParameters = MomentParameters & FilterParameters & { interval?: string };

export interface PageParameters {
  limit?: number;
  cursor?: string;
}

interface Period {
  begin: string;
  end: string;
}

interface Balances {
  accounts: { account: string; own: Amount[]; total: Amount[] }[];
  total: Amount[];
}

export interface BalanceAnswer extends Positioned, Balances {
  periods?: (Period & Balances)[];
}

export interface RegisterAnswerRow {
  /** Null on a row that sums up a period, which has `end` instead. */
  entryId: string | null;
  date: string;
  description: string;
  account: string;
  amount: Amount;
  total: Amount[];
  status?: Status;
  kind?: PostingKind;
  code?: string;
  reverses?: string;
  end?: string;
}

export interface RegisterAnswer extends Positioned {
  rows: RegisterAnswerRow[];
  next: string | null;
}

interface BudgetFigures {
  actual: Amount[];
  budgeted: Amount[];
  remaining: Amount[];
  used: string | null;
}

interface BudgetTable {
  accounts: (BudgetFigures & { account: string })[];
  total: BudgetFigures;
}

export interface BudgetAnswer extends Positioned, BudgetTable {
  periods: (Period & BudgetTable)[];
}

export interface PriceAnswerRow extends Price {
  id: string;
  source: 'quote' | 'cost';
}

export interface PricesAnswer extends Positioned {
  prices: PriceAnswerRow[];
  next: string | null;
}

export type BookAnswer = Positioned & BookSettings & { book: string };
export type BooksAnswer = { books: (Positioned & { book: string })[] };
export type AccountsAnswer = Positioned & { accounts: (AccountAttributes & { account: string })[] };
export type EntryAnswer = Created & Entry & { reversedBy?: string };
export type BudgetsAnswer = Positioned & {
  budgets: { id: string; period: string; description?: string; postings: Posting[] }[];
};

/** RFC 9457 problem details. */
export interface ProblemDetails {
  status: number;
  code: string;
  detail: string;
  field?: string;
  [extra: string]: unknown;
}

export interface ScopeParameters extends MomentParameters {
  from?: string;
  to?: string;
  period?: string;
  unit?: string;
  subLedger?: string;
}

export interface TrendAnswer extends Positioned {
  currency: string;
  months: TrendMonth[];
  warnings: string[];
}

export interface DigestAnswer extends Positioned {
  rows: DigestRow[];
}

export interface StatementParameters extends ScopeParameters {
  compare?: string;
  children?: boolean;
  basis?: 'cost' | 'market';
  closing?: 'before' | 'after';
  byAccount?: boolean;
  currency?: string;
  subtitle?: string;
  paper?: 'A4' | 'Letter';
  orientation?: 'portrait' | 'landscape';
}

export type StatementAnswer = Positioned & FinancialStatement;

/** A figure is named by the index of its `row` or by one of the `totals`, and by the index of its `column`. */
export type DrillParameters = Omit<StatementParameters, 'children' | 'subtitle' | 'paper' | 'orientation'> &
  PageParameters & { row?: number; total?: string; column?: number };

export interface DrillAnswer extends Positioned {
  /** The figure, which the entries of all pages add up to. */
  quantity: string;
  entries: ContributingEntry[];
  next: string | null;
}

export interface StatementsAnswer extends Positioned {
  statements: FinancialStatement[];
  closingBalances?: OpeningBalances;
}

export interface RecordsAnswer extends Positioned {
  charts: Record<string, Chart>;
  units: Record<string, Unit>;
  subLedgers: Record<string, SubLedger>;
  drafts: Record<string, Draft>;
  blueprints: Record<string, Blueprint>;
  locks: PeriodLock[];
}

export interface BlueprintBatch {
  date: string;
  description?: string;
  calls: {
    blueprint: string;
    parameters: Record<string, string>;
    subLedger?: string;
    unit?: string;
    description?: string;
  }[];
  isStrict?: boolean;
  postsSubLedgers?: boolean;
  postsEntries?: boolean;
}
