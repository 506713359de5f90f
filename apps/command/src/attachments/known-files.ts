import { attachments, attachmentsNamedBy } from '@counterfoil/attachments';
import type { BookEvent } from '@counterfoil/ledger';
import { recordIndex } from '@counterfoil/records';
import { problemOf } from '../refusals';
import type { BookMemory } from '../writer/book-memory';

export const namesFiles = (events: BookEvent[]): boolean =>
  events.some((event) => attachmentsNamedBy(event) !== undefined);

/** Refuses a command whose entries or documents name a file that the book does not have. */
export async function checkFilesKnown(memory: BookMemory, events: BookEvent[]): Promise<void> {
  const brought = events.flatMap(({ type, data }) =>
    type === 'RecordChanged' ? (data.original?.id ?? []) : [],
  );
  const ids = [...new Set(events.flatMap((event) => attachmentsNamedBy(event) ?? []))].filter(
    (id) => !brought.includes(id),
  );
  const indexOf = (id: string): string => recordIndex(attachments.name, id);
  const found = await memory.fetchIndexes(ids.map(indexOf));
  const unknown = ids.find((id) => !found.get(indexOf(id))?.size);
  if (unknown !== undefined)
    throw problemOf({
      code: 'unknown_attachment',
      detail: `the book has no file ${unknown}; upload it first`,
      field: 'attachments',
    });
}
