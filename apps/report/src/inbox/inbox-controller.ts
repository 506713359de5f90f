import { inboxQueries as routes, type RefusedMessageList } from '@counterfoil/contract';
import { invalidField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { ReportService } from '../report-service';

@Controller()
export class InboxController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.listRefusedMessages)
  async listRefusedMessages(
    @Valid() { book, query }: Input<typeof routes.listRefusedMessages>,
  ): Promise<RefusedMessageList> {
    await this.reports.head(book);
    if (query.asOf !== undefined) throw invalidField('asOf', 'refusals are no part of the history');
    return { messages: await this.reports.refusedMessages(book) };
  }
}
