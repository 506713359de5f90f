import { Module } from '@nestjs/common';
import { AttachmentsController } from './attachments-controller';

/** The app provides `AttachmentStore`. */
@Module({ controllers: [AttachmentsController] })
export class AttachmentsModule {}
