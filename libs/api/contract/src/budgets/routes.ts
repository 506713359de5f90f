import { csvMedia, type Created, type Positioned } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ReportParameters } from '../reports/requests';
import type { BudgetAnswer, BudgetsAnswer } from './answers';
import { BudgetBody } from './requests';

export const budgetCommands = bookRoutes('Budgets', {
  addBudget: {
    endpoint: 'POST /budgets',
    permission: 'write',
    summary: 'Add a budget',
    status: 201,
    body: BudgetBody,
    answer: json<Created>(),
  },
  withdrawBudget: {
    endpoint: 'DELETE /budgets/:id',
    permission: 'write',
    summary: 'Withdraw a budget',
    answer: json<Positioned>(),
  },
});

export const budgetQueries = bookRoutes('Budgets', {
  listBudgets: {
    endpoint: 'GET /budgets',
    permission: 'read',
    summary: 'The budgets in force',
    query: MomentParameters,
    answer: json<BudgetsAnswer>(),
  },
  getBudgetReport: {
    endpoint: 'GET /budget',
    permission: 'read',
    summary: 'Actual against budgeted, by account and period; monthly unless `interval` says otherwise',
    query: ReportParameters,
    answer: json<BudgetAnswer>(),
    media: [csvMedia],
  },
});
