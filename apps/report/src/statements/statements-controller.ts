import {
  requestableStatements,
  statementQueries as routes,
  xlsxMedia,
  type AnyStatementAnswer,
  type DigestAnswer,
  type DrillAnswer,
  type MomentParameters,
  type TrendAnswer,
} from '@counterfoil/contract';
import { asCsv, asText } from '@counterfoil/printing';
import {
  costCurrencies,
  currencyOf,
  digest,
  digestGroupings,
  statementKinds,
  trend,
  type ReportSource,
} from '@counterfoil/reports';
import {
  demand,
  invalidField,
  Problem,
  Route,
  Valid,
  type Input,
  type Serves,
} from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { csvType } from '../csv';
import { decodeCursor, encodeCursor } from '../cursor';
import { momentOf } from '../moment';
import { PdfPrinter } from '../printing/pdf-printer';
import { ReportService } from '../report-service';
import { scopeOf } from '../scope';
import { drillInto, statementsOf } from './statements';

@Controller()
export class StatementsController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(PdfPrinter) private readonly pdfs: PdfPrinter,
  ) {}

  @Route(routes.getFinancialStatement)
  async getFinancialStatement(
    @Valid() { book, kind: named, query, request, reply }: Input<typeof routes.getFinancialStatement>,
  ): Promise<AnyStatementAnswer | string | void> {
    const kind = requestableStatements.find((other) => other === named);
    if (kind === undefined)
      throw new Problem(404, 'statement_not_found', `the statements are ${requestableStatements.join(', ')}`);
    const { format = 'json', subtitle, unit, subLedger } = query;
    if (kind === 'closing-balances' && format !== 'json')
      throw invalidField('format', 'closing balances come only as JSON');
    const source = await this.reports.source(book, momentOf(query));
    const children = query.children ? await this.booksUnder(book, query, request) : [];
    const answer = await statementsOf(kind, [source, ...children], query, this.reports.now);
    const { position, statements, closingBalances } = answer;
    void reply.header('counterfoil-position', position);
    if (format === 'json') {
      if (kind === 'all' || kind === 'year-pack') return answer;
      const [statement] = statements;
      return statement ? { position, ...statement } : closingBalances;
    }
    const { name = book, contact } = source.catalog.settings ?? {};
    const scope = [
      unit && (source.catalog.get('unit', unit)?.name ?? unit),
      subLedger,
      children.length > 0 && 'With the books under it',
      subtitle,
    ];
    const document = { name, contact, subtitle: scope.filter(Boolean).join('; ') || undefined, statements };
    if (format === 'text' || format === 'csv') {
      void reply.type(format === 'csv' ? csvType : 'text/plain; charset=utf-8');
      return format === 'csv' ? asCsv(document) : asText(document);
    }
    // Their libraries are large, and most servers seldom need them.
    if (format === 'pdf') {
      const { asPdf } = await import('@counterfoil/printing/pdf');
      const country = source.catalog.settings?.postalAddress?.country;
      return this.pdfs.send(reply, `${book}-${kind}.pdf`, (fonts) => asPdf(document, query, fonts, country));
    }
    const bytes = await (await import('@counterfoil/printing/workbook')).asWorkbook(document);
    await reply
      .type(xlsxMedia)
      .header('content-disposition', `attachment; filename="${book}-${kind}.${format}"`)
      .send(bytes);
  }

  @Route(routes.listEntriesBehindFigure)
  async listEntriesBehindFigure(
    @Valid() { book, kind: named, query }: Input<typeof routes.listEntriesBehindFigure>,
  ): Promise<DrillAnswer> {
    const kind = statementKinds.find((other) => other === named);
    if (kind === undefined)
      throw new Problem(
        404,
        'statement_not_found',
        `the statements with entries are ${statementKinds.join(', ')}`,
      );
    const listing = { book, kind, ...query };
    const cursor = decodeCursor(listing, query.cursor);
    const source = await this.reports.source(book, cursor ? { asOf: cursor.position } : momentOf(query));
    const { next, ...page } = await drillInto(kind, source, query, this.reports.now, cursor?.key);
    return { ...page, next: next ? encodeCursor(listing, { position: page.position, key: next }) : null };
  }

  @Route(routes.getTrend)
  async getTrend(@Valid() { book, query }: Input<typeof routes.getTrend>): Promise<TrendAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const scope = scopeOf(query, source.catalog, this.reports.now);
    const used = await costCurrencies(source);
    const currency = await currencyOf(source, used);
    const suggestedCurrency = used.includes(currency) ? undefined : used[0];
    return {
      position: source.position,
      currency,
      suggestedCurrency,
      ...(await trend(source, { ...scope, currency })),
    };
  }

  @Route(routes.getDigest)
  async getDigest(@Valid() { book, query }: Input<typeof routes.getDigest>): Promise<DigestAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const { account, role, activity } = query;
    const groupBy = digestGroupings.filter((name) => query.groupBy?.split(',').includes(name));
    const scope = scopeOf(query, source.catalog, this.reports.now);
    return {
      position: source.position,
      rows: await digest(
        source,
        { ...scope, account, role, activity, groupBy },
        { readsPostings: query.asOf !== undefined },
      ),
    };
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
