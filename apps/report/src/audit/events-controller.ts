import { eventQueries as routes, jsonLinesMedia } from '@counterfoil/contract';
import { Route, sendStream, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { ReportService } from '../report-service';

@Controller()
export class EventsController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.replayEvents)
  async replayEvents(@Valid() { book, query, reply }: Input<typeof routes.replayEvents>): Promise<void> {
    await sendStream(reply, jsonLinesMedia, this.reports.replay(book, query.after ?? 0, query.limit));
  }
}
