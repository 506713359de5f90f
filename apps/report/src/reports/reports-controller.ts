import {
  pageRowsUsual,
  reportQueries as routes,
  type BalanceAnswer,
  type PricesAnswer,
  type RegisterAnswer,
} from '@counterfoil/contract';
import { priceHistory, registerPage, registerRows, type RegisterQuery } from '@counterfoil/reports';
import { invalidField, Route, sendStream, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { csvType } from '../csv';
import { decodeCursor, encodeCursor } from '../cursor';
import { ReportService } from '../report-service';
import { priceAnswerRow, registerAnswerRow } from './answers';
import { balanceOf } from './balance-of';
import { balanceCsv, pricesCsv, pricesCsvHeader, registerCsv, registerCsvHeader } from './csv';
import { openSource } from './open-source';
import { rangeOf, reportQueryOf } from './report-query';

@Controller()
export class ReportsController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.getBalance)
  async getBalance(
    @Valid() { book, query, reply }: Input<typeof routes.getBalance>,
  ): Promise<BalanceAnswer | string> {
    const { historical = false, empty = false, held } = query;
    if (held && query.format === 'csv') throw invalidField('held', 'it is given only in JSON');
    const source = await openSource(this.reports, { book, query, reply });
    const reportQuery = reportQueryOf(query, this.reports.todayOf(source.catalog), source.catalog);
    const answer = await balanceOf(source, { ...reportQuery, historical, empty, held });
    if (query.format !== 'csv') return answer;
    void reply.type(csvType);
    return balanceCsv(answer);
  }

  @Route(routes.getRegister)
  async getRegister(
    @Valid() { book, query, reply }: Input<typeof routes.getRegister>,
  ): Promise<RegisterAnswer | string | void> {
    const { order = 'date', historical = false, noTotal = false, format, limit } = query;
    if (order === 'newest' && query.interval !== undefined)
      throw invalidField('order', 'a register by interval runs oldest first');
    const listing = { book, ...query };
    const cursor = decodeCursor(listing, query.cursor);
    const source = await openSource(this.reports, { book, query, reply }, cursor);
    const reportQuery: RegisterQuery = {
      ...reportQueryOf(query, this.reports.todayOf(source.catalog), source.catalog),
      order,
      omitsTotal: noTotal && query.interval === undefined,
      historical,
    };
    if (format === 'csv' && (limit ?? cursor) === undefined) {
      return sendStream(
        reply,
        csvType,
        csvPieces(registerCsvHeader, registerRows(source, reportQuery), (rows) =>
          registerCsv(rows.map(registerAnswerRow)),
        ),
      );
    }
    const { position, ...page } = await registerPage(source, reportQuery, limit ?? pageRowsUsual, cursor);
    const rows = page.rows.map(registerAnswerRow);
    const next = page.next ? encodeCursor(listing, { position, ...page.next }) : null;
    return format === 'csv'
      ? csvPage(reply, registerCsvHeader + registerCsv(rows), next)
      : { position, rows, next };
  }

  @Route(routes.listPrices)
  async listPrices(
    @Valid() { book, query, reply }: Input<typeof routes.listPrices>,
  ): Promise<PricesAnswer | string | void> {
    const { commodity, format, limit } = query;
    const listing = { book, ...query };
    const cursor = decodeCursor(listing, query.cursor);
    const source = await openSource(this.reports, { book, query, reply }, cursor);
    const range = rangeOf(query, { today: this.reports.todayOf(source.catalog), weekStart: 0 });
    const scan = { range, commodity, source: query.source, after: cursor?.key };
    if (format === 'csv' && (limit ?? cursor) === undefined) {
      return sendStream(
        reply,
        csvType,
        csvPieces(pricesCsvHeader, source.prices({ ...scan, order: 'date' }), pricesCsv),
      );
    }
    const { position, ...page } = await priceHistory(source, scan, limit ?? pageRowsUsual);
    const prices = page.prices.map(priceAnswerRow);
    const next = page.next ? encodeCursor(listing, { position, key: page.next }) : null;
    return format === 'csv'
      ? csvPage(reply, pricesCsvHeader + pricesCsv(prices), next)
      : { position, prices, next };
  }
}

async function* csvPieces<Row>(
  header: string,
  pages: AsyncIterable<Row[]>,
  format: (rows: Row[]) => string,
): AsyncIterable<string> {
  let unsent = header;
  for await (const page of pages) {
    yield unsent + format(page);
    unsent = '';
  }
  yield unsent;
}

function csvPage(reply: FastifyReply, text: string, next: string | null): string {
  void reply.type(csvType).headers(next === null ? {} : { 'counterfoil-next': next });
  return text;
}
