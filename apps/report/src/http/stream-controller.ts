import { actorOf, BookController, BookName, invalidField, ValidQuery } from '@counterfoil/service-kit';
import { Get, Headers, Inject, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { changesMessage, positionMessage, snapshotMessage, type BalanceQuestion } from '../balance-feeds';
import { LiveBalance } from '../live-balance';
import { ReportService, type Moment } from '../report-service';
import { ReadRoute } from './answer-schemas';
import { streamEvents } from './event-stream';
import { FilterParameters, momentOf, reportQueryOf, WaitParameters } from './parameters';

@BookController('Reports')
export class StreamController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('balance/stream')
  @ApiHeader({
    name: 'last-event-id',
    required: false,
    description: 'Resume with what changed after this position',
  })
  @ReadRoute(
    'Server-sent events: a `snapshot`, then the `changes`. The event id is the position',
    'text/event-stream',
  )
  async streamBalance(
    @BookName() book: string,
    @ValidQuery(FilterParameters) { minPosition, ...parameters }: FilterParameters,
    @Headers('last-event-id') lastEventId: string | undefined,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { reports } = this;
    if (lastEventId && !/^\d{1,15}$/.test(lastEventId))
      throw invalidField('Last-Event-ID', 'it must be a position');
    const question: BalanceQuestion = {
      topic: JSON.stringify(Object.entries(parameters).sort()),
      today: () => reports.today,
      query: (catalog) => reportQueryOf(parameters, reports.today, catalog),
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
    reports.feeds.checkRoom(actorOf(reply.request));
    const first =
      before === undefined
        ? snapshotMessage(known.answer())
        : (changesMessage(before.answer(), known.answer()) ?? Buffer.from(': resumed\n\n'));
    streamEvents(reply, first, (subscriber) => reports.feeds.subscribe(book, question, known, subscriber));
  }

  @Get('position/stream')
  @ReadRoute(
    'Server-sent events: the `position` that the reports have reached, now and whenever it moves',
    'text/event-stream',
  )
  async streamPosition(
    @BookName() book: string,
    @ValidQuery(WaitParameters) wait: WaitParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { feeds } = this.reports;
    const { position } = await this.reports.source(book, momentOf(wait));
    feeds.checkRoom(actorOf(reply.request));
    streamEvents(reply, positionMessage(position), (subscriber) =>
      feeds.subscribeToPosition(book, position, subscriber),
    );
  }
}
