import type { Posting } from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import type { Positioned } from '../common/answers';
import type { ReportPeriod } from '../reports/answers';

export interface ListedBudget {
  id: string;
  period: string;
  description?: string;
  postings: Posting[];
}

export interface BudgetsAnswer extends Positioned {
  budgets: ListedBudget[];
}

export interface BudgetFigures {
  actual: Amount[];
  budgeted: Amount[];
  remaining: Amount[];
  used: string | null;
}

export interface AccountBudget extends BudgetFigures {
  account: string;
}

export interface BudgetTable {
  accounts: AccountBudget[];
  total: BudgetFigures;
}

export interface PeriodBudget extends ReportPeriod, BudgetTable {}

export interface BudgetAnswer extends Positioned, BudgetTable {
  periods: PeriodBudget[];
}
