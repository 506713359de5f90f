import { balanceReport } from '@counterfoil/reports';
import { BookController, BookName, invalidField, ValidQuery } from '@counterfoil/service-kit';
import { Get, Headers, Inject, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { balanceAnswer } from '../answers';
import { changesMessage, snapshotMessage, type BalanceQuestion, type Subscriber } from '../balance-feeds';
import { ReportService } from '../report-service';
import { ReadRoute } from './answer-schemas';
import { FilterParameters, momentOf, reportQueryOf } from './parameters';

const heartbeatMs = 15_000;
/** A subscriber with this much unread is dropped. It can resume from its last event. */
const unreadBytesMax = 4 * 1024 * 1024;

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
    const question: BalanceQuestion = async (source) =>
      balanceAnswer(await balanceReport(source, reportQueryOf(parameters, reports.today, source.catalog)));
    // An id beyond the log comes from before a restore, and only a fresh snapshot can put that right.
    const resumes = Boolean(lastEventId) && Number(lastEventId) <= (await reports.head(book));
    const before = resumes
      ? await question(await reports.source(book, { asOf: Number(lastEventId) }))
      : undefined;
    const current = await question(await reports.source(book, momentOf({ minPosition })));
    const known = before !== undefined && before.position > current.position ? before : current;
    reports.feeds.checkRoom();

    const response = reply.hijack().raw;
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    const subscriber: Subscriber = {
      known,
      send(message) {
        if (response.writableLength > unreadBytesMax) response.destroy();
        else if (!response.writableEnded) response.write(message);
      },
      end: () => (response.writableLength > 0 ? response.destroy() : response.end()),
    };
    subscriber.send(
      before === undefined ? snapshotMessage(known) : (changesMessage(before, known) ?? ': resumed\n\n'),
    );
    if (response.destroyed || reply.request.method === 'HEAD') return void response.end();
    const unsubscribe = reports.feeds.subscribe(
      book,
      JSON.stringify(Object.entries(parameters).sort()),
      question,
      subscriber,
    );
    const heartbeat = setInterval(() => subscriber.send(': alive\n\n'), heartbeatMs);
    response.on('close', () => {
      clearInterval(heartbeat);
      unsubscribe();
    });
  }
}
