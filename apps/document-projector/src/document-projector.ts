import { withUploadOfOriginal } from '@counterfoil/attachments';
import { columnsOf } from '@counterfoil/business';
import type { EventStore, LoggedEvent } from '@counterfoil/event-store';
import { Projector } from '@counterfoil/read-models';
import { SummaryProjection } from './summary-projection';
import type { RecordRow, RecordStore } from './tables/rows';

export function createDocumentProjector(log: EventStore, store: RecordStore): Projector {
  const summaries = new SummaryProjection(store);
  return new Projector(log, {
    name: 'records',
    store,
    async project(book, from, events) {
      const changes = await summaries.project(book, from, events);
      return changes && { records: events.flatMap(rowsOf), summaries: changes };
    },
  });
}

function rowsOf({ type, data, position, recordedAt, actor }: LoggedEvent): RecordRow[] {
  if (type !== 'RecordChanged') return [];
  return withUploadOfOriginal(data).map((change) => {
    const { kind, id, action, record } = change;
    return Object.assign(columnsOf(change), { kind, id, since: position, action, recordedAt, actor, record });
  });
}
