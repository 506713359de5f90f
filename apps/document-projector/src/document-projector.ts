import { withUploadOfOriginal } from '@counterfoil/attachments';
import { columnsOf } from '@counterfoil/business';
import type { EventStore, LoggedEvent } from '@counterfoil/event-store';
import { Projector } from '@counterfoil/read-models';
import type { RecordRow, RecordStore } from './tables/rows';

export function createDocumentProjector(log: EventStore, store: RecordStore): Projector {
  return new Projector(log, {
    name: 'records',
    store,
    project: (_book, _from, events) => Promise.resolve(events.flatMap(rowsOf)),
  });
}

function rowsOf({ type, data, position, recordedAt, actor }: LoggedEvent): RecordRow[] {
  if (type !== 'RecordChanged') return [];
  return withUploadOfOriginal(data).map((change) => {
    const { kind, id, action, record } = change;
    return { ...columnsOf(change), kind, id, since: position, action, recordedAt, actor, record };
  });
}
