import { liveQueries as routes } from '@counterfoil/contract';
import { actorOf, invalidField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { ReportService, type Moment } from '../report-service';
import { reportQueryOf } from '../reports/report-query';
import { changesMessage, positionMessage, snapshotMessage, type BalanceQuestion } from './balance-feeds';
import { streamEvents } from './event-stream';
import { LiveBalance } from './live-balance';

@Controller()
export class LiveController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.streamBalance)
  async streamBalance(
    @Valid() { book, query, request, reply }: Input<typeof routes.streamBalance>,
  ): Promise<void> {
    const { minPosition, ...parameters } = query;
    const lastEventId = request.headers['last-event-id']?.toString();
    const { reports } = this;
    if (lastEventId && !/^\d{1,15}$/.test(lastEventId))
      throw invalidField('Last-Event-ID', 'it must be a position');
    const question: BalanceQuestion = {
      topic: JSON.stringify(Object.entries(parameters).sort()),
      today: (catalog) => reports.todayOf(catalog),
      query: (catalog) => ({
        ...reportQueryOf(parameters, reports.todayOf(catalog), catalog),
        held: parameters.held,
      }),
    };
    const balanceAt = async (moment: Moment): Promise<LiveBalance> => {
      const source = await reports.source(book, moment);
      return LiveBalance.of(source, question.query(source.catalog));
    };
    // An id beyond the log comes from before a restore, and only a fresh snapshot can put that right.
    const resumes = Boolean(lastEventId) && Number(lastEventId) <= (await reports.head(book));
    const before = resumes ? await balanceAt({ asOf: Number(lastEventId) }) : undefined;
    const current = await balanceAt(momentOf({ minPosition }));
    const known = before !== undefined && before.position > current.position ? before : current;
    reports.feeds.checkRoom(actorOf(request));
    const first =
      before === undefined
        ? snapshotMessage(known.answer())
        : (changesMessage(before.answer(), known.answer()) ?? Buffer.from(': resumed\n\n'));
    streamEvents(reply, first, (subscriber) => reports.feeds.subscribe(book, question, known, subscriber));
  }

  @Route(routes.streamPosition)
  async streamPosition(
    @Valid() { book, query, request, reply }: Input<typeof routes.streamPosition>,
  ): Promise<void> {
    const { feeds } = this.reports;
    const { position } = await this.reports.source(book, momentOf(query));
    feeds.checkRoom(actorOf(request));
    streamEvents(reply, positionMessage(position), (subscriber) =>
      feeds.subscribeToPosition(book, position, subscriber),
    );
  }
}
