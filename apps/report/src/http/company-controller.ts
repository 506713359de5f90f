import type { DigestAnswer, DrillAnswer, RecordsAnswer, TrendAnswer } from '@counterfoil/client';
import { chartOf } from '@counterfoil/company';
import type { ChartFile } from '@counterfoil/ledger';
import { asCsv, asText } from '@counterfoil/printing';
import {
  currencyOf,
  digest,
  digestGroupings,
  statementKinds,
  trend,
  type ReportSource,
} from '@counterfoil/reports';
import {
  BookController,
  BookName,
  demand,
  invalidField,
  Problem,
  ValidQuery,
} from '@counterfoil/service-kit';
import { Get, Inject, Param, Req, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { csvType } from '../csv';
import { decodeCursor, encodeCursor } from '../cursor';
import { ReportService } from '../report-service';
import { drillInto, requestableKinds, scopeOf, statementsOf } from '../statements';
import { ReadRoute } from './answer-schemas';
import { momentOf, MomentParameters } from './parameters';
import {
  DigestParameters,
  DrillParameters,
  ScopeParameters,
  StatementParameters,
} from './statement-parameters';

const anObject = { type: 'object' } as const;
const workbookType = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

@BookController('Company')
export class CompanyController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('statements/:kind')
  @ApiParam({ name: 'kind', enum: requestableKinds })
  @ReadRoute(
    'A financial statement, or several',
    anObject,
    'text/plain',
    'text/csv',
    workbookType,
    'application/pdf',
  )
  async statement(
    @BookName() book: string,
    @Param('kind') named: string,
    @ValidQuery(StatementParameters) parameters: StatementParameters,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const kind = requestableKinds.find((other) => other === named);
    if (kind === undefined)
      throw new Problem(404, 'statement_not_found', `the statements are ${requestableKinds.join(', ')}`);
    const { format = 'json', subtitle, unit, subLedger } = parameters;
    if (kind === 'closing-balances' && format !== 'json')
      throw invalidField('format', 'closing balances come only as JSON');
    const source = await this.reports.source(book, momentOf(parameters));
    const children = parameters.children === 'true' ? await this.booksUnder(book, parameters, request) : [];
    const answer = await statementsOf(kind, [source, ...children], parameters, this.reports.now);
    const { position, statements, closingBalances } = answer;
    const { name = book, contact } = source.catalog.settings ?? {};
    const scope = [
      unit && (source.catalog.get('unit', unit)?.name ?? unit),
      subLedger,
      children.length > 0 && 'With the books under it',
      subtitle,
    ];
    const document = { name, contact, subtitle: scope.filter(Boolean).join('; ') || undefined, statements };
    const asFile = (type: string): FastifyReply =>
      reply.type(type).header('content-disposition', `attachment; filename="${book}-${kind}.${format}"`);
    void reply.header('counterfoil-position', position);
    if (format === 'text') await reply.type('text/plain; charset=utf-8').send(asText(document));
    else if (format === 'csv') await reply.type(csvType).send(asCsv(document));
    else if (format === 'xlsx' || format === 'pdf') {
      // Their libraries are large, and most servers seldom need them.
      const bytes =
        format === 'pdf'
          ? await (await import('@counterfoil/printing/pdf')).asPdf(document, parameters)
          : await (await import('@counterfoil/printing/workbook')).asWorkbook(document);
      await asFile(format === 'pdf' ? 'application/pdf' : workbookType).send(bytes);
    } else
      await reply.send(
        kind === 'closing-balances'
          ? closingBalances
          : kind === 'all' || kind === 'year-pack'
            ? answer
            : { position, ...statements[0] },
      );
  }

  @Get('statements/:kind/entries')
  @ApiParam({ name: 'kind', enum: statementKinds })
  @ReadRoute('The entries behind one figure of a statement, newest first', anObject)
  async drill(
    @BookName() book: string,
    @Param('kind') named: string,
    @ValidQuery(DrillParameters) parameters: DrillParameters,
  ): Promise<DrillAnswer> {
    const kind = statementKinds.find((other) => other === named);
    if (kind === undefined)
      throw new Problem(
        404,
        'statement_not_found',
        `the statements with entries are ${statementKinds.join(', ')}`,
      );
    const listing = { book, kind, ...parameters };
    const cursor = decodeCursor(listing, parameters.cursor);
    const source = await this.reports.source(book, cursor ? { asOf: cursor.position } : momentOf(parameters));
    const { next, ...page } = await drillInto(kind, source, parameters, this.reports.now, cursor?.key);
    return { ...page, next: next ? encodeCursor(listing, { position: page.position, key: next }) : null };
  }

  @Get('trend')
  @ReadRoute('Income, expenses, cash, receivables, payables and net worth for each month', anObject)
  async trend(
    @BookName() book: string,
    @ValidQuery(ScopeParameters) parameters: ScopeParameters,
  ): Promise<TrendAnswer> {
    const source = await this.reports.source(book, momentOf(parameters));
    const scope = scopeOf(parameters, source.catalog, this.reports.now);
    const currency = await currencyOf(source);
    return { position: source.position, currency, ...(await trend(source, { ...scope, currency })) };
  }

  @Get('digest')
  @ReadRoute('What each account moved in a period, by month, unit, cash-flow activity or side', anObject)
  async digest(
    @BookName() book: string,
    @ValidQuery(DigestParameters) parameters: DigestParameters,
  ): Promise<DigestAnswer> {
    const source = await this.reports.source(book, momentOf(parameters));
    const { account, role, activity } = parameters;
    const groupBy = digestGroupings.filter((name) => parameters.groupBy?.split(',').includes(name));
    const scope = scopeOf(parameters, source.catalog, this.reports.now);
    return {
      position: source.position,
      rows: await digest(source, { ...scope, account, role, activity, groupBy }),
    };
  }

  @Get('company')
  @ReadRoute('Charts, units, sub-ledgers, drafts, blueprints and period locks', anObject)
  async records(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<RecordsAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(moment));
    return {
      ...{
        position,
        locks: catalog.locks,
        charts: Object.fromEntries(catalog.all('chart')),
        units: Object.fromEntries(catalog.all('unit')),
      },
      ...{
        subLedgers: Object.fromEntries(catalog.all('subLedger')),
        drafts: Object.fromEntries(catalog.all('draft')),
        blueprints: Object.fromEntries(catalog.all('blueprint')),
      },
    };
  }

  @Get('charts/:id')
  @ApiParam({ name: 'id', type: String })
  @ReadRoute('A chart with its accounts, in the form that PUT takes', anObject)
  async chart(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<ChartFile> {
    const chart = chartOf(id, (await this.reports.source(book, momentOf(moment))).catalog);
    if (chart === undefined) throw new Problem(404, 'chart_not_found', `the book has no chart ${id}`);
    return chart;
  }

  /** Positions belong to one book, so the others are read as they are now, or at a time. */
  private async booksUnder(
    parent: string,
    parameters: MomentParameters,
    request: FastifyRequest,
  ): Promise<ReportSource[]> {
    const { asOf } = momentOf(parameters);
    if (typeof asOf === 'number')
      throw invalidField('asOf', 'with children, give a time instead of a position');
    const all = new Map<string, ReportSource>();
    for (const name of (await this.reports.books()).keys())
      if (name !== parent) all.set(name, await this.reports.source(name, { asOf, minPosition: 'latest' }));
    const family = new Set([parent]);
    for (const known of family)
      for (const [name, { catalog }] of all) if (catalog.settings?.parent === known) family.add(name);
    // Leaving a book out would give a wrong sum that looks right.
    for (const name of family) demand(request, 'read', name, 'every book under this one');
    return [...all].filter(([name]) => family.has(name)).map(([, source]) => source);
  }
}
