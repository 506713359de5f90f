import {
  forServer,
  hledgerForServer,
  hledgerWeb,
  parseHledgerCommandLine,
  parseLedgerCommandLine,
  runHledger,
  runLedger,
  webRoutes,
} from '@counterfoil/dialects';
import type { BookSource } from '@counterfoil/read-models';
import {
  balanceReport,
  budgetReport,
  priceHistory,
  registerPage,
  registerRows,
  withoutClosings,
  type RegisterQuery,
} from '@counterfoil/reports';
import {
  BookController,
  BookName,
  invalidField,
  parsingField,
  sendStream,
  ValidQuery,
} from '@counterfoil/service-kit';
import { Get, Inject, NotFoundException, Param, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { balanceAnswer, budgetAnswer, priceAnswerRow, registerAnswerRow } from '../answers';
import {
  balanceCsv,
  budgetCsv,
  csvType,
  pricesCsv,
  pricesCsvHeader,
  registerCsv,
  registerCsvHeader,
} from '../csv';
import { decodeCursor, encodeCursor, type Cursor } from '../cursor';
import { ReportService } from '../report-service';
import { answerSchemas, ReadRoute } from './answer-schemas';
import {
  BalanceParameters,
  momentOf,
  MomentParameters,
  pageRowsUsual,
  PriceParameters,
  rangeOf,
  RegisterParameters,
  ReportParameters,
  reportQueryOf,
  RunParameters,
} from './parameters';

@BookController('Reports')
export class ReportsController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('balance')
  @ReadRoute('Balances as an account tree', answerSchemas.balance, 'text/csv')
  async balance(
    @BookName() book: string,
    @ValidQuery(BalanceParameters) parameters: BalanceParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { historical, empty, format } = parameters;
    const source = await this.open(book, parameters, reply);
    const query = {
      ...reportQueryOf(parameters, this.reports.today, source.catalog),
      historical: historical === 'true',
      empty: empty === 'true',
    };
    const answer = balanceAnswer(await balanceReport(source, query));
    await (format === 'csv' ? reply.type(csvType).send(balanceCsv(answer)) : reply.send(answer));
  }

  @Get('register')
  @ReadRoute('Postings with a running total', answerSchemas.register, 'text/csv')
  async register(
    @BookName() book: string,
    @ValidQuery(RegisterParameters) parameters: RegisterParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { order = 'date', historical, format, limit } = parameters;
    if (order === 'newest' && parameters.interval !== undefined)
      throw invalidField('order', 'a register by interval runs oldest first');
    const listing = { book, ...parameters };
    const cursor = decodeCursor(listing, parameters.cursor);
    const source = await this.open(book, parameters, reply, cursor);
    const query: RegisterQuery = {
      ...reportQueryOf(parameters, this.reports.today, source.catalog),
      order,
      omitsTotal: parameters.noTotal === 'true' && parameters.interval === undefined,
      historical: historical === 'true',
    };
    if (format === 'csv' && (limit ?? cursor) === undefined) {
      return sendStream(
        reply,
        csvType,
        asCsv(registerCsvHeader, registerRows(source, query), (rows) =>
          registerCsv(rows.map(registerAnswerRow)),
        ),
      );
    }
    const { position, ...page } = await registerPage(source, query, Number(limit ?? pageRowsUsual), cursor);
    const rows = page.rows.map(registerAnswerRow);
    const next = page.next ? encodeCursor(listing, { position, ...page.next }) : null;
    await (format === 'csv'
      ? sendCsvPage(reply, registerCsvHeader + registerCsv(rows), next)
      : reply.send({ position, rows, next }));
  }

  @Get('budget')
  @ReadRoute(
    'Actual against budgeted, by account and period; monthly unless `interval` says otherwise',
    answerSchemas.budget,
    'text/csv',
  )
  async budget(
    @BookName() book: string,
    @ValidQuery(ReportParameters) parameters: ReportParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const source = await this.open(book, parameters, reply);
    const query = reportQueryOf({ interval: 'monthly', ...parameters }, this.reports.today, source.catalog);
    const answer = budgetAnswer(await budgetReport(withoutClosings(source), query));
    await (parameters.format === 'csv' ? reply.type(csvType).send(budgetCsv(answer)) : reply.send(answer));
  }

  @Get('prices')
  @ReadRoute('The price history, oldest first', answerSchemas.prices, 'text/csv')
  async prices(
    @BookName() book: string,
    @ValidQuery(PriceParameters) parameters: PriceParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { commodity, format, limit } = parameters;
    const listing = { book, ...parameters };
    const cursor = decodeCursor(listing, parameters.cursor);
    const range = rangeOf(parameters, { today: this.reports.today, weekStart: 0 });
    const scan = { range, commodity, source: parameters.source, after: cursor?.key };
    const source = await this.open(book, parameters, reply, cursor);
    if (format === 'csv' && (limit ?? cursor) === undefined) {
      return sendStream(
        reply,
        csvType,
        asCsv(pricesCsvHeader, source.prices({ ...scan, order: 'date' }), pricesCsv),
      );
    }
    const { position, ...page } = await priceHistory(source, scan, Number(limit ?? pageRowsUsual));
    const prices = page.prices.map(priceAnswerRow);
    const next = page.next ? encodeCursor(listing, { position, key: page.next }) : null;
    await (format === 'csv'
      ? sendCsvPage(reply, pricesCsvHeader + pricesCsv(prices), next)
      : reply.send({ position, prices, next }));
  }

  @Get('run')
  @ReadRoute("A report by Ledger's or hledger's command line, as text", 'text/plain')
  async run(
    @BookName() book: string,
    @ValidQuery(RunParameters) parameters: RunParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const args = [parameters.arg].flat();
    const run = parsingField('arg', () =>
      parameters.dialect === 'hledger'
        ? runHledger.bind(null, hledgerForServer(parseHledgerCommandLine(args)))
        : runLedger.bind(null, forServer(parseLedgerCommandLine(args))),
    );
    const [date = this.reports.today, time = '23:59:59'] = parameters.now?.split('T') ?? [];
    const source = await this.open(book, parameters, reply);
    await sendStream(reply, 'text/plain; charset=utf-8', run({ source, now: { date, time } }));
  }

  @Get('hledger/accounttransactions/:account')
  @ApiParam({ name: 'account', type: String })
  @ReadRoute("An account's transactions, as hledger-web gives them", { type: 'array', items: {} })
  accountTransactions(
    @BookName() book: string,
    @Param('account') account: string,
    @ValidQuery(MomentParameters) parameters: MomentParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.sendAsHledgerWeb({ account }, book, parameters, reply);
  }

  @Get('hledger/:list')
  @ApiParam({ name: 'list', enum: [...webRoutes] })
  @ReadRoute(`One of hledger-web's lists: ${webRoutes.join(', ')}`, { type: 'array', items: {} })
  webList(
    @BookName() book: string,
    @Param('list') list: string,
    @ValidQuery(MomentParameters) parameters: MomentParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const route = webRoutes.find((name) => name === list);
    if (route === undefined) throw new NotFoundException(`hledger-web's lists are ${webRoutes.join(', ')}`);
    return this.sendAsHledgerWeb(route, book, parameters, reply);
  }

  private async sendAsHledgerWeb(
    route: Parameters<typeof hledgerWeb>[0],
    book: string,
    parameters: MomentParameters,
    reply: FastifyReply,
  ): Promise<void> {
    const source = await this.open(book, parameters, reply);
    await sendStream(
      reply,
      'application/json; charset=utf-8',
      hledgerWeb(route, { source, now: { date: this.reports.today, time: '23:59:59' } }),
    );
  }

  /** The header names the position for answers that are not JSON. */
  private async open(
    book: string,
    parameters: MomentParameters,
    reply: FastifyReply,
    cursor?: Cursor,
  ): Promise<BookSource> {
    const source = await this.reports.source(book, cursor ? { asOf: cursor.position } : momentOf(parameters));
    void reply.header('counterfoil-position', source.position);
    return source;
  }
}

async function* asCsv<Row>(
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

function sendCsvPage(reply: FastifyReply, text: string, next: string | null): FastifyReply {
  return reply
    .type(csvType)
    .headers(next === null ? {} : { 'counterfoil-next': next })
    .send(text);
}
