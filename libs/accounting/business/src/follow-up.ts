import { exchangeFollowUp } from '@counterfoil/currencies';
import { evolve, type Catalog, type RecordedEvent } from '@counterfoil/ledger';
import { decideJob, type JobContext, type JobEvent, type JobOutcome } from '@counterfoil/records';
import { indexFactsOf } from './derived';

/**
 * Decides what must be recorded together with a command's own events, and after them. Most commands have no
 * such thing, and get undefined at once.
 */
export function followUpOf(
  events: JobEvent[],
  catalog: Catalog,
): ((context: JobContext) => JobOutcome) | undefined {
  const job = exchangeFollowUp(events, catalog);
  if (job === undefined) return undefined;
  return (context) => {
    const recorded = events.map((event, index): RecordedEvent => {
      const position = context.position + index + 1;
      return { ...event, position, id: event.id ?? String(position) };
    });
    const undo = recorded.flatMap((event) => evolve(catalog, event).map((change) => catalog.apply(change)));
    try {
      return decideJob(job, {
        ...context,
        position: context.position + events.length,
        unrecorded: {
          indexEntries: recorded.flatMap(indexFactsOf),
          entries: new Map(
            recorded.flatMap((event) => (event.type === 'EntryPosted' ? [[event.id, event.data]] : [])),
          ),
        },
      });
    } finally {
      for (const change of undo.reverse()) catalog.apply(change);
    }
  };
}
