import type { Created, Positioned } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { AttachmentsAnswer } from './answers';
import { AttachBody, AttachedParameters, attachmentBytesMax, DetachBody, UploadParameters } from './requests';

export const attachmentCommands = bookRoutes('Attachments', {
  uploadAttachment: {
    endpoint: 'POST /attachments',
    permission: 'publish',
    summary:
      'Keep a file. The body is its bytes, with its own media type, and its id is their SHA-256. `to` takes the permission `write`',
    status: 201,
    query: UploadParameters,
    rawBody: { 'application/octet-stream': { type: 'string', format: 'binary' } },
    bytesMax: attachmentBytesMax,
    answer: json<Created>(),
  },
  attachFile: {
    endpoint: 'POST /attachments/:id/attach',
    permission: 'write',
    summary: 'Attach a file to an entry, document or bank line that is already recorded',
    body: AttachBody,
    answer: json<Positioned>(),
  },
  detachFile: {
    endpoint: 'POST /attachments/:id/detach',
    permission: 'write',
    summary: 'Take a file off an entry, document or bank line. The book keeps the file',
    body: DetachBody,
    answer: json<Positioned>(),
  },
});

export const attachmentQueries = bookRoutes('Attachments', {
  listAttachments: {
    endpoint: 'GET /attachments',
    permission: 'read',
    summary: 'The files of an entry, document or bank line, with those of the records behind it',
    query: AttachedParameters,
    answer: json<AttachmentsAnswer>(),
  },
  downloadAttachment: {
    endpoint: 'GET /attachments/:id',
    permission: 'read',
    summary: "A file's own bytes and media type, checked against its hash in the log",
    query: MomentParameters,
    media: ['application/octet-stream', '*/*'],
  },
});
