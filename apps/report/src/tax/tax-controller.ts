import {
  taxQueries as routes,
  type TaxAnswer,
  type TaxCodeAnswer,
  type TaxCodePage,
} from '@counterfoil/contract';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { taxCodes, taxReport } from '@counterfoil/tax';
import { Controller, Inject } from '@nestjs/common';
import { csvType } from '../csv';
import { momentOf } from '../moment';
import { RecordReads } from '../records/record-reads';
import { ReportService } from '../report-service';
import { scopeOf } from '../scope';
import { taxCsv } from './tax-csv';

@Controller()
export class TaxController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(RecordReads) private readonly records: RecordReads,
  ) {}

  @Route(routes.listTaxCodes)
  listTaxCodes(@Valid() { book, query }: Input<typeof routes.listTaxCodes>): Promise<TaxCodePage> {
    return this.records.list(book, taxCodes, query);
  }

  @Route(routes.getTaxCode)
  getTaxCode(@Valid() { book, id, query }: Input<typeof routes.getTaxCode>): Promise<TaxCodeAnswer> {
    return this.records.one(book, taxCodes, id, query);
  }

  @Route(routes.getTaxReport)
  async getTaxReport(
    @Valid() { book, query, reply }: Input<typeof routes.getTaxReport>,
  ): Promise<TaxAnswer | string> {
    const { records, catalog, position } = await this.reports.source(book, momentOf(query));
    const report = await taxReport(
      records,
      scopeOf(query, catalog, this.reports.now),
      query.interval,
      catalog.settings,
    );
    if (query.format !== 'csv') return { position, ...report };
    void reply.type(csvType);
    return taxCsv(report);
  }
}
