import { chartOf } from '@counterfoil/company';
import { companyQueries as routes, type CompanyAnswer } from '@counterfoil/contract';
import type { ChartFile } from '@counterfoil/ledger';
import { Problem, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';

@Controller()
export class CompanyController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.getCompany)
  async getCompany(@Valid() { book, query }: Input<typeof routes.getCompany>): Promise<CompanyAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(query));
    return {
      position,
      locks: catalog.locks,
      charts: Object.fromEntries(catalog.all('chart')),
      units: Object.fromEntries(catalog.all('unit')),
      subLedgers: Object.fromEntries(catalog.all('subLedger')),
      drafts: Object.fromEntries(catalog.all('draft')),
      blueprints: Object.fromEntries(catalog.all('blueprint')),
    };
  }

  @Route(routes.getChart)
  async getChart(@Valid() { book, id, query }: Input<typeof routes.getChart>): Promise<ChartFile> {
    const chart = chartOf(id, (await this.reports.source(book, momentOf(query))).catalog);
    if (chart === undefined) throw new Problem(404, 'chart_not_found', `the book has no chart ${id}`);
    return chart;
  }
}
