import {
  openItemQueries as routes,
  type AgingAnswer,
  type DaysParameters,
  type PartyStatementAnswer,
} from '@counterfoil/contract';
import { todayIn } from '@counterfoil/ledger';
import { aging, mixedMethodsWarning, partyStatements } from '@counterfoil/open-items';
import { partiesOn } from '@counterfoil/parties';
import type { Side } from '@counterfoil/records';
import { invalidField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { explainAging } from '@counterfoil/tie-out';
import { Controller, Inject } from '@nestjs/common';
import { csvOf, csvType } from '../csv';
import { momentOf } from '../moment';
import { TableFiles } from '../printing/table-files';
import { recordNamed } from '../records/record-reads';
import { ReportService } from '../report-service';
import { scopeOf } from '../scope';
import { agingTable } from './aging-table';

@Controller()
export class OpenItemsController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(TableFiles) private readonly files: TableFiles,
  ) {}

  @Route(routes.getAging)
  async getAging(
    @Valid() { book, query, reply }: Input<typeof routes.getAging>,
  ): Promise<AgingAnswer | string | void> {
    const source = await this.reports.source(book, momentOf(query));
    const { side = 'sale', date = todayIn(source.catalog.settings, this.reports.now) } = query;
    const party =
      query.party === undefined ? undefined : await recordNamed(source, partiesOn(side), query.party);
    const report = await aging(source.records, side, date, { party: party?.id, lists: query.documents });
    const { differences: isCompared = party === undefined && query.format !== 'csv' } = query;
    if (isCompared && party !== undefined)
      throw invalidField('differences', 'the accounts are not kept by party');
    const compared = isCompared ? await explainAging(source, report) : undefined;
    if (query.format === 'csv') {
      void reply.type(csvType);
      return csvOf(agingTable(report, compared?.comparisons));
    }
    if (query.format === 'xlsx' || query.format === 'pdf') {
      const tables = [agingTable(report, compared?.comparisons, { hasTotals: query.format === 'pdf' })];
      return this.files.send(reply, query.format, {
        book,
        source,
        name: 'aging',
        caption: `At the end of ${date}`,
        tables,
      });
    }
    const mixed = mixedMethodsWarning(compared?.methods ?? [], source.catalog.settings?.method);
    return {
      position: source.position,
      ...report,
      differences: compared?.comparisons,
      warnings: mixed === undefined ? undefined : [mixed],
    };
  }

  @Route(routes.getCustomerStatement)
  getCustomerStatement(
    @Valid() { book, id, query }: Input<typeof routes.getCustomerStatement>,
  ): Promise<PartyStatementAnswer> {
    return this.statement(book, 'sale', id, query);
  }

  @Route(routes.getVendorStatement)
  getVendorStatement(
    @Valid() { book, id, query }: Input<typeof routes.getVendorStatement>,
  ): Promise<PartyStatementAnswer> {
    return this.statement(book, 'purchase', id, query);
  }

  private async statement(
    book: string,
    side: Side,
    name: string,
    parameters: DaysParameters,
  ): Promise<PartyStatementAnswer> {
    const source = await this.reports.source(book, momentOf(parameters));
    const party = await recordNamed(source, partiesOn(side), name);
    const { from, to } = scopeOf(parameters, source.catalog, this.reports.now);
    const statements = await partyStatements(source.records, side, party.id, { from, to });
    return { position: source.position, party: party.id, name: party.name, from, to, statements };
  }
}
