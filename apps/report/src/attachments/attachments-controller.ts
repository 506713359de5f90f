import { AttachmentStore, faultWords } from '@counterfoil/attachment-store';
import { attachmentIdPattern, attachments } from '@counterfoil/attachments';
import { attachmentQueries as routes, type AttachmentsAnswer } from '@counterfoil/contract';
import { Problem, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import contentDisposition from 'content-disposition';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';
import { evidenceFor } from './evidence';

/** A browser saves the file. One that shows it all the same runs no script in it, and gives it no origin. */
const inertPolicy = "sandbox; default-src 'none'; frame-ancestors 'none'";

@Controller()
export class AttachmentsController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(AttachmentStore) private readonly store: AttachmentStore,
  ) {}

  @Route(routes.listAttachments)
  async listAttachments(
    @Valid() { book, query }: Input<typeof routes.listAttachments>,
  ): Promise<AttachmentsAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const found = await evidenceFor(source, query.to);
    if (found === undefined)
      throw new Problem(404, 'record_not_found', `the book has no entry, document or bank line ${query.to}`);
    return { position: source.position, attachments: found };
  }

  @Route(routes.downloadAttachment)
  async downloadAttachment(
    @Valid() { book, id, query, reply }: Input<typeof routes.downloadAttachment>,
  ): Promise<void> {
    const { asOf, minPosition = 'latest' } = momentOf(query);
    const { records } = await this.reports.source(book, { asOf, minPosition });
    const file = attachmentIdPattern.test(id) ? await records.get(attachments, id) : undefined;
    if (file === undefined) throw new Problem(404, 'attachment_not_found', 'the book has no such attachment');
    const bytes = await this.store.get(book, { id, size: file.size });
    if (typeof bytes === 'string')
      throw new Problem(
        500,
        `attachment_${bytes}`,
        `the stored copy of ${file.name} ${faultWords[bytes]}; upload the original again, or restore a backup`,
      );
    await reply
      .headers({
        'content-type': file.mediaType,
        'content-disposition': contentDisposition(file.name),
        'content-security-policy': inertPolicy,
      })
      .send(bytes);
  }
}
