import { changedFields, type FieldChange } from '@counterfoil/audit';
import { presented, recordKinds } from '@counterfoil/business';
import type { LoggedEvent } from '@counterfoil/event-store';
import { evolve, withStatus, writerOnlyKinds } from '@counterfoil/ledger';
import type { BookSource } from '@counterfoil/read-models';
import type { Identified } from '@counterfoil/records';

/** What an event did to something that was there already. `earlier` is the book just before it. */
export async function changesBy(event: LoggedEvent, earlier: BookSource): Promise<FieldChange[]> {
  const { catalog } = earlier;
  if (event.type === 'EntryPosted') return [];
  if (event.type === 'EntryStatusChanged') {
    const entry = (await earlier.entry(event.data.entryId))?.entry;
    return entry
      ? changedFields(
          { status: 'unmarked', ...entry },
          { status: 'unmarked', ...withStatus(entry, event.data) },
        )
      : [];
  }
  if (event.type === 'RecordChanged') {
    const kind = recordKinds.find(({ name }) => name === event.data.kind);
    const before = kind && (await earlier.records.get(kind, event.data.id));
    if (kind === undefined || before === undefined) return [];
    // The actions that are possible next are no part of the record.
    const shown = (record: Identified): object => ({ ...presented(kind, record), actions: undefined });
    return changedFields(shown(before), shown(event.data.record as Identified));
  }
  return evolve(catalog, event).flatMap(({ kind, name, value }) => {
    if (kind === 'locks')
      return changedFields(catalog.locks.at(-1)?.date, value?.at(-1)?.date, ['lockedThrough']);
    const before = writerOnlyKinds.has(kind) ? undefined : catalog.get(kind, name);
    return before === undefined ? [] : changedFields(before, value ?? {});
  });
}
