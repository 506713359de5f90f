import { tieOutQueries as routes, type TieOutAnswer } from '@counterfoil/contract';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { tieOut } from '@counterfoil/tie-out';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';

@Controller()
export class TieOutController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.getTieOut)
  async getTieOut(@Valid() { book, query }: Input<typeof routes.getTieOut>): Promise<TieOutAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    return tieOut(source, query.date ?? this.reports.todayOf(source.catalog), query.currency);
  }
}
