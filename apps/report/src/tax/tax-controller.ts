import {
  taxEntriesPageMax,
  taxQueries as routes,
  type FiledReturnAnswer,
  type TaxAnswer,
  type TaxCodeAnswer,
  type TaxCodePage,
  type TaxEntriesAnswer,
  type TaxReturnPage,
} from '@counterfoil/contract';
import { accountNamed } from '@counterfoil/ledger';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import {
  itemsBehind,
  reportedIn,
  reportOf,
  taxCodes,
  taxItems,
  taxReport,
  taxReturns,
} from '@counterfoil/tax';
import { Controller, Inject } from '@nestjs/common';
import { csvOf, csvType } from '../csv';
import { momentOf } from '../moment';
import { TableFiles } from '../printing/table-files';
import { RecordReads } from '../records/record-reads';
import { ReportService } from '../report-service';
import { scopeOf } from '../scope';
import { itemsTable, taxTable, withoutEntryIds, workbookTables } from './tax-tables';

@Controller()
export class TaxController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(RecordReads) private readonly records: RecordReads,
    @Inject(TableFiles) private readonly files: TableFiles,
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
  ): Promise<TaxAnswer | string | undefined> {
    const source = await this.reports.source(book, momentOf(query));
    const days = scopeOf(query, source.catalog, this.reports.now);
    if (query.format === 'csv') {
      void reply.type(csvType);
      return csvOf(taxTable(await taxReport(source, days, query.interval)));
    }
    if (query.format === undefined || query.format === 'json')
      return { position: source.position, ...(await taxReport(source, days, query.interval)) };
    // These list each item.
    const all = await taxItems(source, days.to);
    const report = reportOf(all, days, query.interval, source.catalog.settings);
    const tables = workbookTables(report, reportedIn(all.items, days));
    await this.files.send(reply, query.format, {
      ...{ book, source, name: 'tax', caption: `${days.from} to ${days.to}` },
      tables: query.format === 'pdf' ? tables.map(withoutEntryIds) : tables,
    });
  }

  @Route(routes.listTaxEntries)
  async listTaxEntries(
    @Valid() { book, query, reply }: Input<typeof routes.listTaxEntries>,
  ): Promise<TaxEntriesAnswer | string> {
    const source = await this.reports.source(book, momentOf(query));
    const { from, to } = scopeOf(query, source.catalog, this.reports.now);
    const account = query.account && accountNamed(query.account, source.catalog);
    const { items: all } = await taxItems(source, to);
    const items = itemsBehind(reportedIn(all, { from, to }), { ...query, account });
    if (query.format === 'csv') {
      void reply.type(csvType);
      return csvOf(itemsTable(items));
    }
    const { offset = 0, limit = taxEntriesPageMax } = query;
    const end = offset + limit;
    return {
      position: source.position,
      from,
      to,
      count: items.length,
      items: items.slice(offset, end),
      next: end < items.length ? end : undefined,
    };
  }

  @Route(routes.listTaxReturns)
  listTaxReturns(@Valid() { book, query }: Input<typeof routes.listTaxReturns>): Promise<TaxReturnPage> {
    return this.records.list(book, taxReturns, query);
  }

  @Route(routes.getTaxReturn)
  async getTaxReturn(
    @Valid() { book, id, query }: Input<typeof routes.getTaxReturn>,
  ): Promise<FiledReturnAnswer> {
    const filed = await this.records.one(book, taxReturns, id, query);
    // The return itself is the next event.
    const source = await this.reports.source(book, { asOf: filed.covers + 1 });
    return { ...filed, report: await taxReport(source, { from: filed.from, to: filed.to }) };
  }
}
