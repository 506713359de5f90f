import type { BusinessAnswers } from '@counterfoil/client';
import { todayIn } from '@counterfoil/ledger';
import { aging, agingBuckets, partyStatements } from '@counterfoil/open-items';
import { contractSummary, estimates } from '@counterfoil/orders';
import { customers, partiesOn, vendors } from '@counterfoil/parties';
import type { Side } from '@counterfoil/records';
import { BookController, BookName, invalidField, ValidQuery } from '@counterfoil/service-kit';
import { taxReport } from '@counterfoil/tax';
import { asSpreadsheetText } from '@counterfoil/text';
import { Get, Inject, Param, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import { stringify } from 'csv-stringify/sync';
import type { FastifyReply } from 'fastify';
import { csvType } from '../csv';
import { ReadRoute } from '../http/answer-schemas';
import { momentOf, MomentParameters } from '../http/parameters';
import { ReportService } from '../report-service';
import { scopeOf } from '../statements';
import { AgingParameters, DaysParameters, TaxParameters } from './parameters';
import { recordNamed } from './records';

const anObject = { type: 'object' } as const;
const ById = ApiParam({ name: 'id', type: String });

@BookController('Business reports')
export class BusinessReportsController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('aging')
  @ReadRoute('What customers owe, or vendors are owed, by how late it is', anObject, 'text/csv')
  async aging(
    @BookName() book: string,
    @ValidQuery(AgingParameters) parameters: AgingParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const source = await this.reports.source(book, momentOf(parameters));
    const { side = 'sale', date = todayIn(source.catalog.settings, this.reports.now) } = parameters;
    const party =
      parameters.party === undefined
        ? undefined
        : (await recordNamed(source, partiesOn(side), parameters.party)).id;
    const answer = await aging(source.records, side, date, { party, lists: parameters.documents === 'true' });
    if (parameters.format !== 'csv') return void (await reply.send({ position: source.position, ...answer }));
    const rows = answer.parties.map(({ name, currency, buckets, open, credits, balance }) => [
      ...[name, currency].map(asSpreadsheetText),
      ...[...agingBuckets.map((bucket) => buckets[bucket]), open, credits, balance],
    ]);
    // A spreadsheet reads "1-30" as a date.
    const ages = agingBuckets.map((bucket) => (bucket === 'current' ? bucket : `${bucket} days`));
    await reply
      .type(csvType)
      .send(stringify([['party', 'currency', ...ages, 'open', 'credits', 'balance'], ...rows]));
  }

  @Get(`${customers.path}/:id/statement`)
  @ById
  @ReadRoute("A customer's opening balance, documents, payments and closing balance", anObject)
  customer(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(DaysParameters) parameters: DaysParameters,
  ): Promise<BusinessAnswers['statement']> {
    return this.statement(book, 'sale', id, parameters);
  }

  @Get(`${vendors.path}/:id/statement`)
  @ById
  @ReadRoute("A vendor's opening balance, documents, payments and closing balance", anObject)
  vendor(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(DaysParameters) parameters: DaysParameters,
  ): Promise<BusinessAnswers['statement']> {
    return this.statement(book, 'purchase', id, parameters);
  }

  @Get('tax')
  @ReadRoute('Base and tax by code and period', anObject, 'text/csv')
  async tax(
    @BookName() book: string,
    @ValidQuery(TaxParameters) parameters: TaxParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { records, catalog, position } = await this.reports.source(book, momentOf(parameters));
    const answer = await taxReport(
      records,
      scopeOf(parameters, catalog, this.reports.now),
      parameters.interval,
      catalog.settings,
    );
    if (parameters.format !== 'csv') return void (await reply.send({ position, ...answer }));
    const rows = answer.rows.map(({ period, side, code, currency, base, tax, selfAssessed }) => [
      period,
      side,
      ...[code, currency].map(asSpreadsheetText),
      base,
      tax,
      selfAssessed,
    ]);
    await reply
      .type(csvType)
      .send(stringify([['period', 'side', 'code', 'currency', 'base', 'tax', 'self-assessed'], ...rows]));
  }

  @Get(`${estimates.path}/:id/summary`)
  @ById
  @ReadRoute("A contract's estimate against what is ordered, billed, invoiced, earned and paid", anObject)
  async summary(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<BusinessAnswers['contract']> {
    const source = await this.reports.source(book, momentOf(moment));
    return {
      position: source.position,
      ...(await contractSummary(source.records, await recordNamed(source, estimates, id))),
    };
  }

  @Get('inbox/refused')
  @ReadRoute('The latest inbox messages that were refused, and have not been accepted since', anObject)
  async refused(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<BusinessAnswers['refused']> {
    await this.reports.head(book);
    if (moment.asOf !== undefined) throw invalidField('asOf', 'refusals are no part of the history');
    return { messages: await this.reports.refusedMessages(book) };
  }

  private async statement(
    book: string,
    side: Side,
    name: string,
    parameters: DaysParameters,
  ): Promise<BusinessAnswers['statement']> {
    const source = await this.reports.source(book, momentOf(parameters));
    const party = await recordNamed(source, partiesOn(side), name);
    const { from, to } = scopeOf(parameters, source.catalog, this.reports.now);
    const statements = await partyStatements(source.records, side, party.id, { from, to });
    return { position: source.position, party: party.id, name: party.name, from, to, statements };
  }
}
