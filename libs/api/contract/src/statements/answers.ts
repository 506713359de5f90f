import type { OpeningBalances } from '@counterfoil/ledger';
import type { ContributingEntry, DigestRow, FinancialStatement, TrendMonth } from '@counterfoil/reports';
import type { Positioned } from '../common/answers';

export interface StatementAnswer extends Positioned, FinancialStatement {}

export interface StatementsAnswer extends Positioned {
  statements: FinancialStatement[];
  closingBalances?: OpeningBalances;
}

/** One statement; several for `all` and `year-pack`; or, for `closing-balances`, what opens the next year. */
export type AnyStatementAnswer = StatementAnswer | StatementsAnswer | OpeningBalances;

export interface DrillAnswer extends Positioned {
  /** The figure, which the entries of all pages add up to. */
  quantity: string;
  entries: ContributingEntry[];
  next: string | null;
}

export interface TrendAnswer extends Positioned {
  currency: string;
  /** Set if no posting is counted in `currency`: what most of them are counted in. */
  suggestedCurrency?: string;
  months: TrendMonth[];
  warnings: string[];
}

export interface DigestAnswer extends Positioned {
  rows: DigestRow[];
}
