import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type RecordChange } from '@counterfoil/ledger';
import { kindNameOf, type Identified, type RecordKind, type UnitOfWork } from '@counterfoil/records';
import {
  attachedNow,
  attachmentLists,
  attachments,
  attachmentsMax,
  type Attachment,
  type AttachmentList,
  type Holder,
} from './records';

/** An entry, document or bank line, as it was recorded. */
export interface Target extends Holder {
  id: string;
  lineDate?: IsoDate;
}

/** `kinds` are those of the records that take attachments. */
export function targetOf(work: UnitOfWork, kinds: RecordKind[], id: string): Target {
  const kind = kinds.find(({ name }) => name === kindNameOf(id));
  const found: (Holder & { date?: IsoDate }) | undefined =
    kind === undefined ? work.entry(id)?.entry : work.get<Identified & Holder>(kind, id);
  if (found === undefined)
    return refuse('unknown_record', `the book has no entry, document or bank line ${id}`, 'to');
  return {
    id,
    attachments: found.attachments,
    lineDate: kind?.name === 'statement-line' ? found.date : undefined,
  };
}

/** `isRecordedAgain` records a known file once more, because an idempotency key is stored on an event. */
export function addFile(work: UnitOfWork, file: Attachment, { isRecordedAgain = false } = {}): void {
  const known = work.get(attachments, file.id);
  if (known === undefined || isRecordedAgain) work.save(attachments, known ?? file, 'upload');
}

/** It changes no figure, so a locked period takes it too. */
export function attach(work: UnitOfWork, target: Target, id: string, { isRecordedAgain = false } = {}): void {
  if (work.get(attachments, id) === undefined) refuse('record_not_found', `the book has no attachment ${id}`);
  const list = listOf(work, target);
  const before = attachedNow(target, list);
  if (before.includes(id) && !isRecordedAgain) return;
  if (new Set([...before, id]).size > attachmentsMax)
    refuse('too_many_attachments', `at most ${attachmentsMax} files can be attached to one thing`);
  work.save(
    attachmentLists,
    { ...list, added: [...without(list.added, id), id], removed: without(list.removed, id) },
    'attach',
  );
}

/** The file stays in the book, and the log shows that it was there. */
export function detach(work: UnitOfWork, target: Target, id: string): void {
  const list = listOf(work, target);
  if (!attachedNow(target, list).includes(id))
    refuse('record_not_found', `${target.id} has no attachment ${id}`);
  const removed = target.attachments?.includes(id) ? [...list.removed, id] : list.removed;
  work.save(attachmentLists, { ...list, added: without(list.added, id), removed }, 'detach');
}

/**
 * Gives the records that the command has just saved the file that they were read from. That takes no event of its own,
 * because ids follow from positions, and an import must keep giving the ones that it gave without its original.
 */
export function keepOriginal(
  work: UnitOfWork,
  file: Attachment,
  isReadFromIt: (change: RecordChange) => boolean,
): void {
  const isNew = work.get(attachments, file.id) === undefined;
  const changes = work.steps.flatMap((step) =>
    'event' in step && step.event.type === 'RecordChanged' && isReadFromIt(step.event.data)
      ? step.event.data
      : [],
  );
  for (const holder of changes.map(({ record }) => record as Holder))
    holder.attachments = [...new Set([...(holder.attachments ?? []), file.id])];
  if (isNew && changes[0] !== undefined) changes[0].original = file;
}

function listOf(work: UnitOfWork, { id, lineDate }: Target): AttachmentList {
  return work.get(attachmentLists, id) ?? { id, added: [], removed: [], lineDate };
}

const without = (ids: string[], id: string): string[] => ids.filter((other) => other !== id);
