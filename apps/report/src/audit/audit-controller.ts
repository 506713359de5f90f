import { hash, randomBytes } from 'node:crypto';
import { addDays } from '@counterfoil/calendar';
import {
  auditQueries as routes,
  auditRowsUsual,
  exceptionKinds,
  sampleSizeUsual,
  type ChainAnswer,
  type ChangeAnswer,
  type ExceptionsAnswer,
  type HistoryAnswer,
  type LogAnswer,
  type RestatementAnswer,
  type SampleAnswer,
} from '@counterfoil/contract';
import { currencyOf, drawSample } from '@counterfoil/reports';
import { invalidField, Problem, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { findUnstorable } from '@counterfoil/text';
import { Controller, Inject } from '@nestjs/common';
import { csvOf, csvType } from '../csv';
import { decodeCursor, encodeCursor } from '../cursor';
import { momentOf } from '../moment';
import { ReportService, type Moment } from '../report-service';
import { accountOf, scopeOf } from '../scope';
import { changesBy } from './before-and-after';
import { chainState } from './chain-state';
import { eventsAfter, recordingOf, type AuditedBook } from './events-at';
import { exceptionsOf } from './exceptions';
import { entryHistory, recordHistory } from './history';
import { searchLog } from './log-search';
import { referrer } from './references';
import { entriesBehind, restatedAccounts } from './restatement';
import { sampleTable } from './sample-table';

const seedBytes = 5;

@Controller()
export class AuditController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.getRestatement)
  async getRestatement(
    @Valid() { book, query }: Input<typeof routes.getRestatement>,
  ): Promise<RestatementAnswer> {
    const { from, to, account, limit = auditRowsUsual } = query;
    if (from !== undefined && to !== undefined && from > to) throw invalidField('from', `it is after ${to}`);
    const listing = { book, ...query };
    const cursor = decodeCursor(listing, query.cursor);
    const audited = await this.open(book, cursor ? { asOf: cursor.position } : momentOf(query));
    const { position } = audited.source;
    const { asOf: since } = momentOf({ asOf: query.since });
    const tooLate = invalidField('since', `it is after position ${position}, which it is compared with`);
    if (typeof since === 'number' && since > position) throw tooLate;
    const earlier = await this.reports.source(book, { asOf: since });
    if (earlier.position > position) throw tooLate;

    const scope = { range: { begin: from, end: to && addDays(to, 1) }, account };
    const after = cursor?.key.position ?? earlier.position;
    const { entries, hasMore } = await entriesBehind(audited, scope, after, limit);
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

  @Route(routes.getEntryHistory)
  async getEntryHistory(
    @Valid() { book, id, query }: Input<typeof routes.getEntryHistory>,
  ): Promise<HistoryAnswer> {
    const audited = await this.open(book, momentOf(query));
    const { position } = audited.source;
    const steps = await entryHistory(audited, id);
    if (steps === undefined)
      throw new Problem(404, 'entry_not_found', `the book has no entry ${id} at position ${position}`);
    return { position, id, steps };
  }

  @Route(routes.getRecordHistory)
  async getRecordHistory(
    @Valid() { book, kind, id, query }: Input<typeof routes.getRecordHistory>,
  ): Promise<HistoryAnswer> {
    const audited = await this.open(book, momentOf(query));
    const { position } = audited.source;
    const steps = findUnstorable(id) ? undefined : await recordHistory(audited, kind, id);
    if (steps === undefined)
      throw new Problem(404, 'record_not_found', `the book has no ${kind} ${id} at position ${position}`);
    return { position, id, steps };
  }

  @Route(routes.listExceptions)
  async listExceptions(
    @Valid() { book, query }: Input<typeof routes.listExceptions>,
  ): Promise<ExceptionsAnswer> {
    const { kind, days = 1, before = Infinity, limit = auditRowsUsual } = query;
    return exceptionsOf(await this.open(book, momentOf(query)), {
      kinds: kind === undefined ? exceptionKinds : [kind],
      days,
      before,
      limit,
    });
  }

  @Route(routes.getLogPage)
  async getLogPage(@Valid() { book, query }: Input<typeof routes.getLogPage>): Promise<LogAnswer> {
    return searchLog(this.reports.log, book, await this.reports.head(book), query);
  }

  @Route(routes.getChange)
  async getChange(@Valid() { book, position: named }: Input<typeof routes.getChange>): Promise<ChangeAnswer> {
    const [head, position] = [await this.reports.head(book), /^\d{1,15}$/.test(named) ? Number(named) : 0];
    const [event] =
      position < 1 || position > head ? [] : await eventsAfter(this.reports.log, book, position - 1, 1);
    if (event === undefined)
      throw new Problem(404, 'event_not_found', `the book's positions run from 1 to ${head}`);
    const earlier = await this.reports.source(book, { asOf: position - 1 });
    return { ...recordingOf(event), changes: await changesBy(event, earlier) };
  }

  @Route(routes.drawSample)
  async drawSample(
    @Valid() { book, query, reply }: Input<typeof routes.drawSample>,
  ): Promise<SampleAnswer | string> {
    const audited = await this.open(book, momentOf(query));
    const { source } = audited;
    const {
      seed = randomBytes(seedBytes).toString('hex'),
      method = 'random',
      size = sampleSizeUsual,
    } = query;
    const { from, to } = scopeOf(query, source.catalog, this.reports.now);
    const account = accountOf(query.account, source.catalog);
    const terms = { seed, method, size, from, to, currency: await currencyOf(source) };
    const { entries, ...sample } = await drawSample(source, {
      ...terms,
      account,
      hashOf: (text) => hash('sha256', text),
    });
    const referTo = await referrer(audited, entries);
    const rows = entries.map((own) => ({ ...referTo(own, own.date), amount: own.amount, hits: own.hits }));
    const answer = { position: source.position, ...terms, ...sample, entries: rows };
    if (query.format !== 'csv') return answer;
    void reply.type(csvType);
    return csvOf(sampleTable(answer, account));
  }

  @Route(routes.checkChain)
  async checkChain(@Valid() { book, query }: Input<typeof routes.checkChain>): Promise<ChainAnswer> {
    const [head, after] = [await this.reports.head(book), query.after ?? 0];
    if (after > head) throw invalidField('after', `the book has only reached position ${head}`);
    return chainState(this.reports.log, book, after, head);
  }

  private async open(book: string, moment: Moment): Promise<AuditedBook> {
    return { book, source: await this.reports.source(book, moment), log: this.reports.log };
  }
}
