import { hledgerLists, plainTextQueries as routes, type HledgerScreen } from '@counterfoil/contract';
import {
  forServer,
  hledgerForServer,
  hledgerWeb,
  parseHledgerCommandLine,
  parseLedgerCommandLine,
  runHledger,
  runLedger,
} from '@counterfoil/dialects';
import { screenRows } from '@counterfoil/dialects/ui/rows';
import type { BookSource } from '@counterfoil/read-models';
import { exportJournal } from '@counterfoil/reports';
import {
  invalidField,
  parsingField,
  Route,
  sendStream,
  Valid,
  type Input,
  type Serves,
} from '@counterfoil/service-kit';
import { Controller, Inject, NotFoundException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ReportService } from '../report-service';
import { openSource } from './open-source';

@Controller()
export class PlainTextController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.exportJournal)
  async exportJournal(@Valid() { book, query, reply }: Input<typeof routes.exportJournal>): Promise<void> {
    const source = await openSource(this.reports, { book, query, reply });
    await sendStream(reply, 'text/plain; charset=utf-8', exportJournal(source));
  }

  @Route(routes.runCommandLine)
  async runCommandLine(@Valid() { book, query, reply }: Input<typeof routes.runCommandLine>): Promise<void> {
    const args = [query.arg].flat();
    const run = parsingField('arg', () =>
      query.dialect === 'hledger'
        ? runHledger.bind(null, hledgerForServer(parseHledgerCommandLine(args)))
        : runLedger.bind(null, forServer(parseLedgerCommandLine(args))),
    );
    const source = await openSource(this.reports, { book, query, reply });
    const [date = this.reports.todayOf(source.catalog), time = '23:59:59'] = query.now?.split('T') ?? [];
    await sendStream(reply, 'text/plain; charset=utf-8', run({ source, now: { date, time } }));
  }

  @Route(routes.listHledgerAccountTransactions)
  async listHledgerAccountTransactions(
    @Valid() { book, account, query, reply }: Input<typeof routes.listHledgerAccountTransactions>,
  ): Promise<void> {
    const source = await openSource(this.reports, { book, query, reply });
    await this.sendAsHledgerWeb({ account }, source, reply);
  }

  @Route(routes.getHledgerAccount)
  async getHledgerAccount(
    @Valid() { book, account, query, reply }: Input<typeof routes.getHledgerAccount>,
  ): Promise<void> {
    const source = await openSource(this.reports, { book, query, reply });
    await this.sendAsHledgerWeb({ account }, source, reply);
  }

  @Route(routes.getHledgerVersion)
  async getHledgerVersion(
    @Valid() { book, query, reply }: Input<typeof routes.getHledgerVersion>,
  ): Promise<void> {
    await this.sendAsHledgerWeb('version', await openSource(this.reports, { book, query, reply }), reply);
  }

  @Route(routes.getHledgerScreen)
  async getHledgerScreen(
    @Valid() { book, query, reply }: Input<typeof routes.getHledgerScreen>,
  ): Promise<HledgerScreen> {
    const line = parsingField('arg', () => parseHledgerCommandLine([query.arg].flat()));
    if (line.command !== 'ui') throw invalidField('arg', 'the command must be ui');
    parsingField('arg', () => hledgerForServer({ ...line, command: undefined }));
    const source = await openSource(this.reports, { book, query, reply });
    const now = { date: query.today ?? this.reports.todayOf(source.catalog), time: '23:59:59' };
    return screenRows(line, query.account, { source, now });
  }

  @Route(routes.getHledgerList)
  async getHledgerList(
    @Valid() { book, list: named, query, reply }: Input<typeof routes.getHledgerList>,
  ): Promise<void> {
    const list = hledgerLists.find((name) => name === named);
    if (list === undefined) throw new NotFoundException(`hledger-web's lists are ${hledgerLists.join(', ')}`);
    const source = await openSource(this.reports, { book, query, reply });
    await this.sendAsHledgerWeb(list, source, reply);
  }

  private sendAsHledgerWeb(
    route: Parameters<typeof hledgerWeb>[0],
    source: BookSource,
    reply: FastifyReply,
  ): Promise<void> {
    const now = { date: this.reports.todayOf(source.catalog), time: '23:59:59' };
    return sendStream(reply, 'application/json; charset=utf-8', hledgerWeb(route, { source, now }));
  }
}
