/** An imported file stays with what was read from it. */
import type { AttachmentStore } from '@counterfoil/attachment-store';
import { keepOriginal } from '@counterfoil/attachments';
import type { RecordKindName } from '@counterfoil/ledger';
import { answerOf, type Job, type UnitOfWork } from '@counterfoil/records';
import type { NewFile } from './new-file';

/** Stores a file's bytes for the book that a command is about. */
export type KeepFile = (bytes: Buffer) => Promise<void>;

export const keeperFor =
  (store: AttachmentStore, book: string): KeepFile =>
  (bytes) =>
    store.put(book, bytes);

const invoiceKinds: RecordKindName[] = ['invoice', 'bill', 'credit-note'];

/** The job of an e-invoice, which also attaches the file to the document that it makes. */
export function withOriginal(
  job: Job,
  { attachment, bytes }: NewFile,
  keep: KeepFile,
): Job & { beforeRecording: () => Promise<void> } {
  const run = (work: UnitOfWork): void => {
    job.run(work);
    const events = work.steps.flatMap((step) => ('event' in step ? step.event : []));
    const saved = answerOf(events, (kind) => invoiceKinds.includes(kind));
    keepOriginal(work, attachment, ({ id }) => id === saved?.id);
  };
  return { ...job, run, beforeRecording: () => keep(bytes) };
}
