import type { RecordSource } from '@counterfoil/records';
import { attachedNow, attachmentLists, type Holder } from './records';

const idsPerQuery = 500;

/** The same entries or records, with `attachments` as it now stands. */
export async function withAttachments<Kept extends { id: string }>(
  records: RecordSource,
  holders: (Kept & Holder)[],
): Promise<(Kept & Holder)[]> {
  const changed: (Kept & Holder)[] = [];
  for (let at = 0; at < holders.length; at += idsPerQuery) {
    const part = holders.slice(at, at + idsPerQuery);
    const found = await records.page(attachmentLists, { ids: part.map(({ id }) => id) }, part.length);
    const lists = new Map(found.records.map((list) => [list.id, list]));
    for (const holder of part) {
      const list = lists.get(holder.id);
      changed.push(list === undefined ? holder : { ...holder, attachments: attachedNow(holder, list) });
    }
  }
  return changed;
}
