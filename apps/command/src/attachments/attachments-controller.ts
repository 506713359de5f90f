import { AttachmentStore } from '@counterfoil/attachment-store';
import { addFile, attach, detach, targetOf } from '@counterfoil/attachments';
import { attachableKinds } from '@counterfoil/business';
import { attachmentCommands as routes, type Created, type Positioned } from '@counterfoil/contract';
import type { UnitOfWork } from '@counterfoil/records';
import {
  demand,
  invalidField,
  Route,
  Valid,
  validId,
  type Input,
  type Serves,
} from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';
import { senderOf } from '../sender';
import { isMediaType, newFile } from './new-file';

@Controller()
export class AttachmentsController implements Serves<typeof routes> {
  constructor(
    @Inject(CommandService) private readonly commands: CommandService,
    @Inject(AttachmentStore) private readonly store: AttachmentStore,
  ) {}

  @Route(routes.uploadAttachment)
  async uploadAttachment(
    @Valid() { book, query: { name, to }, request }: Input<typeof routes.uploadAttachment>,
  ): Promise<Created> {
    const { body: bytes, headers } = request;
    const media = headers['content-type'];
    if (to !== undefined) demand(request, 'write', book);
    if (!Buffer.isBuffer(bytes) || bytes.length === 0) throw invalidField('body', 'the file is empty');
    if (media?.toLowerCase().startsWith('multipart/form-data'))
      throw invalidField('Content-Type', "send the file's own bytes as the body, not a form");
    if (media !== undefined && !isMediaType(media))
      throw invalidField('Content-Type', 'it must be a media type, such as application/pdf');
    const { attachment } = newFile(bytes, name || 'attachment', media);
    const sender = senderOf(request, { ...attachment, to });
    const run = (work: UnitOfWork): void => {
      addFile(work, attachment, { isRecordedAgain: sender.idempotency !== undefined });
      if (to !== undefined) attach(work, targetOf(work, attachableKinds, to), attachment.id);
    };
    // A trial first, so that a refused file is not kept, and a large one does not hold up the book's writer.
    await this.commands.preview(book, { run });
    await this.store.put(book, bytes);
    const { position } = await this.commands.execute(book, { run }, sender);
    return { id: attachment.id, position };
  }

  @Route(routes.attachFile)
  async attachFile(
    @Valid() { book, id, body, request }: Input<typeof routes.attachFile>,
  ): Promise<Positioned> {
    validId(id);
    const sender = senderOf(request);
    const run = (work: UnitOfWork): void =>
      attach(work, targetOf(work, attachableKinds, body.to), id, {
        isRecordedAgain: sender.idempotency !== undefined,
      });
    return { position: (await this.commands.execute(book, { run }, sender)).position };
  }

  @Route(routes.detachFile)
  async detachFile(
    @Valid() { book, id, body, request }: Input<typeof routes.detachFile>,
  ): Promise<Positioned> {
    validId(id);
    const run = (work: UnitOfWork): void => {
      work.remark(body);
      detach(work, targetOf(work, attachableKinds, body.to), id);
    };
    return { position: (await this.commands.execute(book, { run }, senderOf(request))).position };
  }
}
