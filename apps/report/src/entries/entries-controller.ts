import { attachedNow, attachmentLists } from '@counterfoil/attachments';
import { entryQueries as routes, type EntryAnswer } from '@counterfoil/contract';
import { Problem, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';

@Controller()
export class EntriesController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.getEntry)
  async getEntry(@Valid() { book, id, query }: Input<typeof routes.getEntry>): Promise<EntryAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const found = await source.entry(id);
    if (found === undefined)
      throw new Problem(404, 'entry_not_found', `the book has no entry ${id} at position ${source.position}`);
    const changes = await source.records.get(attachmentLists, id);
    const attachments = changes ? attachedNow(found.entry, changes) : found.entry.attachments;
    return { position: source.position, id, ...found.entry, attachments, reversedBy: found.reversedBy };
  }
}
