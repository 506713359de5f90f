import { addDays } from '@counterfoil/calendar';
import type {
  ChainAnswer,
  ExceptionsAnswer,
  HistoryAnswer,
  LogAnswer,
  RestatementAnswer,
} from '@counterfoil/client';
import { BookController, BookName, invalidField, Problem, ValidQuery } from '@counterfoil/service-kit';
import { findUnstorable } from '@counterfoil/text';
import { Get, Inject, Param } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import { decodeCursor, encodeCursor } from '../cursor';
import { ReadRoute } from '../http/answer-schemas';
import { momentOf, MomentParameters } from '../http/parameters';
import { ReportService, type Moment } from '../report-service';
import {
  auditRowsUsual,
  ChainParameters,
  ExceptionParameters,
  LogParameters,
  RestatementParameters,
} from './audit-parameters';
import { auditSchemas } from './audit-schemas';
import { chainState } from './chain-state';
import { eventsAfter, type AuditedBook } from './events-at';
import { exceptionKinds, exceptionsOf } from './exceptions';
import { entryHistory, recordHistory } from './history';
import { entriesBehind, restatedAccounts } from './restatement';

@BookController('Audit')
export class AuditController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('audit/restatement')
  @ReadRoute(
    "What changed a period's figures between two states of the book, by account and by entry",
    auditSchemas.restatement,
  )
  async restatement(
    @BookName() book: string,
    @ValidQuery(RestatementParameters) parameters: RestatementParameters,
  ): Promise<RestatementAnswer> {
    const { from, to, account, limit = auditRowsUsual } = parameters;
    if (from !== undefined && to !== undefined && from > to) throw invalidField('from', `it is after ${to}`);
    const listing = { book, ...parameters };
    const cursor = decodeCursor(listing, parameters.cursor);
    const audited = await this.open(book, cursor ? { asOf: cursor.position } : momentOf(parameters));
    const { position } = audited.source;
    const { asOf: since } = momentOf({ asOf: parameters.since });
    const tooLate = invalidField('since', `it is after position ${position}, which it is compared with`);
    if (typeof since === 'number' && since > position) throw tooLate;
    const earlier = await this.reports.source(book, { asOf: since });
    if (earlier.position > position) throw tooLate;

    const scope = { range: { begin: from, end: to && addDays(to, 1) }, account };
    const after = cursor?.key.position ?? earlier.position;
    const { entries, hasMore } = await entriesBehind(audited, scope, after, Number(limit));
    const last = hasMore ? entries.at(-1) : undefined;
    const key = last && { when: last.date, position: last.position, index: 0 };
    return {
      position,
      since: earlier.position,
      accounts: await restatedAccounts(earlier, audited.source, scope),
      entries,
      next: key ? encodeCursor(listing, { position, key }) : null,
    };
  }

  @Get('audit/entries/:id')
  @ApiParam({ name: 'id', type: String })
  @ReadRoute('Everything that happened to an entry, with who did it and when', auditSchemas.history)
  async entryHistory(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<HistoryAnswer> {
    const audited = await this.open(book, momentOf(moment));
    const { position } = audited.source;
    const steps = await entryHistory(audited, id);
    if (steps === undefined)
      throw new Problem(404, 'entry_not_found', `the book has no entry ${id} at position ${position}`);
    return { position, id, steps };
  }

  @Get('audit/records/:kind/:id')
  @ApiParam({ name: 'kind', type: String, example: 'invoice' })
  @ApiParam({ name: 'id', type: String })
  @ReadRoute(
    'Every version of a document or other record, and the entries that it posted',
    auditSchemas.history,
  )
  async recordHistory(
    @BookName() book: string,
    @Param('kind') kind: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<HistoryAnswer> {
    const audited = await this.open(book, momentOf(moment));
    const { position } = audited.source;
    const steps = findUnstorable(id) ? undefined : await recordHistory(audited, kind, id);
    if (steps === undefined)
      throw new Problem(404, 'record_not_found', `the book has no ${kind} ${id} at position ${position}`);
    return { position, id, steps };
  }

  @Get('audit/exceptions')
  @ReadRoute('Back-dated entries, reversals and reopened periods, newest first', auditSchemas.exceptions)
  async exceptions(
    @BookName() book: string,
    @ValidQuery(ExceptionParameters) parameters: ExceptionParameters,
  ): Promise<ExceptionsAnswer> {
    const { kind, days = 1, before = Infinity, limit = auditRowsUsual } = parameters;
    return exceptionsOf(await this.open(book, momentOf(parameters)), {
      kinds: kind === undefined ? exceptionKinds : [kind],
      days: Number(days),
      before: Number(before),
      limit: Number(limit),
    });
  }

  @Get('audit/log')
  @ReadRoute('A page of the log, newest first', auditSchemas.log)
  async logPage(
    @BookName() book: string,
    @ValidQuery(LogParameters) { before, limit }: LogParameters,
  ): Promise<LogAnswer> {
    const position = await this.reports.head(book);
    const last = Math.min(position, Number(before ?? Infinity) - 1);
    const after = Math.max(0, last - Number(limit ?? auditRowsUsual));
    const events = last === 0 ? [] : await eventsAfter(this.reports.log, book, after, last - after);
    return { position, events: events.reverse(), next: after === 0 ? null : after + 1 };
  }

  @Get('audit/chain')
  @ReadRoute('Check the stored hash chain, a stretch at a time', auditSchemas.chain)
  async chain(
    @BookName() book: string,
    @ValidQuery(ChainParameters) parameters: ChainParameters,
  ): Promise<ChainAnswer> {
    const [head, after] = [await this.reports.head(book), Number(parameters.after ?? 0)];
    if (after > head) throw invalidField('after', `the book has only reached position ${head}`);
    return chainState(this.reports.log, book, after, head);
  }

  private async open(book: string, moment: Moment): Promise<AuditedBook> {
    return { book, source: await this.reports.source(book, moment), log: this.reports.log };
  }
}
