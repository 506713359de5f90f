import { budgetQueries as routes, type BudgetAnswer, type BudgetsAnswer } from '@counterfoil/contract';
import { budgetReport, withoutClosings } from '@counterfoil/reports';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { csvType } from '../csv';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';
import { openSource } from '../reports/open-source';
import { reportQueryOf } from '../reports/report-query';
import { budgetAnswer, budgetCsv } from './answers';

@Controller()
export class BudgetsController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.listBudgets)
  async listBudgets(@Valid() { book, query }: Input<typeof routes.listBudgets>): Promise<BudgetsAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(query));
    return {
      position,
      budgets: [...catalog.all('budget')].map(([id, { period, description, postings }]) => ({
        id,
        period,
        description,
        postings,
      })),
    };
  }

  @Route(routes.getBudgetReport)
  async getBudgetReport(
    @Valid() { book, query, reply }: Input<typeof routes.getBudgetReport>,
  ): Promise<BudgetAnswer | string> {
    const source = await openSource(this.reports, { book, query, reply });
    const reportQuery = reportQueryOf(
      { interval: 'monthly', ...query },
      this.reports.todayOf(source.catalog),
      source.catalog,
    );
    const answer = budgetAnswer(await budgetReport(withoutClosings(source), reportQuery));
    if (query.format !== 'csv') return answer;
    void reply.type(csvType);
    return budgetCsv(answer);
  }
}
