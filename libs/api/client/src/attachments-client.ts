import type { AttachmentsAnswer } from '@counterfoil/contract';
import { BookCalls, named } from './book-calls';
import { bytesOf, wholeText } from './transport';
import type { Created, MomentParameters, Positioned } from './wire';

export type { AttachedFile, AttachmentsAnswer } from '@counterfoil/contract';

export interface AttachmentUpload {
  name: string;
  content: Uint8Array | string;
  /** By default the one that its name suggests. */
  mediaType?: string;
  /** The id of an entry, document or bank line, to attach it to at once. */
  to?: string;
}

export class AttachmentsClient extends BookCalls {
  /** The answer's id is the file's SHA-256. */
  async upload({ name, content, mediaType, to }: AttachmentUpload, key?: string): Promise<Created> {
    const headers = {
      'content-type': mediaType || 'application/octet-stream',
      ...(key !== undefined && { 'idempotency-key': key }),
    };
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
    return JSON.parse(
      await wholeText(
        this.call({ method: 'POST', path: '/attachments', parameters: { name, to }, bytes, headers }),
      ),
    ) as Created;
  }

  attach(id: string, to: string, key?: string): Promise<Positioned> {
    return this.write('POST', `${named('attachments', id)}/attach`, { to }, key);
  }

  detach(id: string, request: { to: string; reason?: string }, key?: string): Promise<Positioned> {
    return this.write('POST', `${named('attachments', id)}/detach`, request, key);
  }

  /** The files of an entry, document or bank line, with those of the records behind it. */
  list(to: string, moment?: MomentParameters): Promise<AttachmentsAnswer> {
    return this.read('/attachments', { to, ...moment });
  }

  download(id: string, moment?: MomentParameters): Promise<Uint8Array<ArrayBuffer>> {
    return bytesOf(
      this.connection,
      this.placed({ method: 'GET', path: named('attachments', id), parameters: moment }),
    );
  }
}
