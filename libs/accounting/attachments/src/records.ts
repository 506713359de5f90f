import type { IsoDate } from '@counterfoil/calendar';
import type { Attachment, BookEvent, RecordChange } from '@counterfoil/ledger';
import type { RecordKind } from '@counterfoil/records';

/** On one entry, document or bank line. */
export const attachmentsMax = 100;
export const attachmentIdPattern = /^[0-9a-f]{64}$/;

export type { Attachment };

/** What was attached to something, or taken off it, after it was recorded. */
export interface AttachmentList {
  /** That of the entry, document or bank line. */
  id: string;
  added: string[];
  removed: string[];
  /** Of a bank line, by which its entries find it. */
  lineDate?: IsoDate;
}

export const attachments: RecordKind<Attachment, 'attachment'> = {
  name: 'attachment',
  path: 'attachments',
  columns: ({ name }) => ({ sort: name.toLowerCase(), text: [name] }),
};

export const attachmentLists: RecordKind<AttachmentList, 'attachment-list'> = {
  name: 'attachment-list',
  path: 'attachments',
  columns: ({ id, lineDate }) => ({ sort: id, date: lineDate }),
};

export interface Holder {
  attachments?: string[];
}

/** What something has now: the files that it was recorded with, and the changes since. */
export function attachedNow({ attachments: own = [] }: Holder, list: AttachmentList | undefined): string[] {
  return [...new Set([...own, ...(list?.added ?? [])])].filter((id) => !list?.removed.includes(id));
}

/** The files that an entry, draft or document in this event says that it has. */
export function attachmentsNamedBy({ type, data }: BookEvent): string[] | undefined {
  if (type === 'EntryPosted') return data.attachments;
  if (type === 'DraftSaved') return data.entry.attachments;
  return type === 'RecordChanged' ? (data.record as Holder).attachments : undefined;
}

/** A change, and after it the upload that its `original` stands for. */
export function withUploadOfOriginal(change: RecordChange): RecordChange[] {
  const { original: record } = change;
  return record ? [change, { kind: attachments.name, id: record.id, action: 'upload', record }] : [change];
}
