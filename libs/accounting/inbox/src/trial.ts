import { Catalog, evolve, type Posting, type RecordedEvent } from '@counterfoil/ledger';
import { decideJob, type Job } from '@counterfoil/records';

export interface TrialPosting {
  postings: Pick<Posting, 'account' | 'amount'>[];
  warnings: string[];
  /** Why nothing would be posted. */
  refusal?: string;
}

/** What a job would post in a new book that is kept in this currency. */
export function tryInNewBook(job: Job, currency: string, today: string): TrialPosting {
  const catalog = new Catalog();
  const opened = { type: 'BookOpened', data: { currency }, id: '1', position: 1 } as RecordedEvent;
  for (const change of evolve(catalog, opened)) catalog.apply(change);
  const fetched = { indexes: new Map(), entries: new Map(), timelines: new Map() };
  const outcome = decideJob(job, {
    catalog,
    today,
    position: 1,
    newEventId: String,
    fetched,
    cachedIndex: () => new Map(),
  });
  if ('missing' in outcome) throw new Error('A new book lacks nothing that a job could fetch');
  if ('refusal' in outcome) return { postings: [], warnings: [], refusal: outcome.refusal.detail };
  const { events } = outcome;
  const warnings = events.flatMap(({ type, data }) =>
    type === 'RecordChanged' ? ((data.record as { warnings?: string[] }).warnings ?? []) : [],
  );
  return {
    postings: events.flatMap(({ type, data }) =>
      type === 'EntryPosted' ? data.postings.map(({ account, amount }) => ({ account, amount })) : [],
    ),
    warnings: [...new Set(warnings)],
  };
}
