import type { Attachment } from '@counterfoil/attachments';
import type { Positioned } from '../common/answers';

export interface AttachedFile extends Attachment {
  /** The entry, document, bank line or import job that it is attached to. */
  to: string;
}

export interface AttachmentsAnswer extends Positioned {
  attachments: AttachedFile[];
}
