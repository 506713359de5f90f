import {
  attempt,
  isLimited,
  postEntries,
  refuse,
  rewording,
  type BookEvent,
  type Entry,
  type RecordChange,
  type RecordKindName,
  type Refusal,
} from '@counterfoil/ledger';
import { Missing, UnitOfWork, type DocumentEntry, type Wanted, type JobContext } from './unit-of-work';

/** A command on a book's records. It may be run several times, so it has no effect but on its `UnitOfWork`. */
export interface Job {
  run(work: UnitOfWork): unknown;
  /** Indexes that it is likely to read, so that those of many jobs can be fetched together. */
  looksUp?: string[];
  /** The inbox message that it comes from. */
  messageId?: string;
}

export type JobEvent = BookEvent & { id?: string };

export type Decided = { events: JobEvent[] } | { refusal: Refusal };

/** With `ifEmpty`, the job need not run again if all of the missing indexes turn out to be empty. */
export type JobOutcome = Decided | { missing: Wanted; ifEmpty?: Decided };

export function decideJob(job: Job, context: JobContext): JobOutcome {
  const work = new UnitOfWork(context);
  try {
    const outcome = attempt(() => {
      if (context.catalog.settings === undefined)
        refuse('book_not_found', 'there is no such book; create it with PUT first');
      work.messageId = job.messageId;
      work.need({ indexes: job.looksUp });
      job.run(work);
      work.conclude();
      return eventsOf(work, context);
    });
    const decided = outcome.ok ? { events: outcome.result } : { refusal: outcome.refusal };
    if (work.presumed.size === 0) return decided;
    return { missing: { indexes: [...work.presumed.keys()] }, ifEmpty: decided };
  } catch (error) {
    // Any other failure may come of a wrong presumption. If it does not, the next run meets it again.
    if (!(error instanceof Missing) && work.presumed.size === 0) throw error;
    const wanted: Wanted = error instanceof Missing ? error.wanted : {};
    const { indexes = [], entries, timelines } = wanted;
    return { missing: { indexes: [...indexes, ...work.presumed.keys()], entries, timelines } };
  }
}

/** An entry may post to an account that its own job declares. */
function withDeclaredAccounts<Result>({ steps, catalog }: UnitOfWork, act: () => Result): Result {
  const undo = steps.flatMap((step) =>
    'event' in step && step.event.type === 'AccountDeclared'
      ? catalog.apply({ kind: 'account', name: step.event.data.account, value: step.event.data.attributes })
      : [],
  );
  try {
    return act();
  } finally {
    for (const change of undo.reverse()) catalog.apply(change);
  }
}

/** The record that a job answers with: the last of a wanted kind that it saved itself, as its consequences left it. */
export function answerOf(
  events: BookEvent[],
  isWanted: (kind: RecordKindName) => boolean,
): RecordChange | undefined {
  const changes = events.flatMap((event) => (event.type === 'RecordChanged' ? event.data : []));
  const own = changes.findLast((change) => !change.isConsequence && isWanted(change.kind));
  return changes.findLast((change) => change.kind === own?.kind && change.id === own.id);
}

function eventsOf(work: UnitOfWork, { catalog, fetched }: JobContext): JobEvent[] {
  const drafts = work.steps.flatMap((step) => ('entry' in step ? step.entry : []));
  const { reserving } = work;
  const accounts = new Set(drafts.flatMap(({ postings }) => postings.map(({ account }) => account)));
  for (const [account] of reserving) accounts.add(account);
  work.need({ timelines: [...accounts].filter((account) => isLimited(account, catalog)) });
  // A document's own sub-ledger is not in the catalog. Dates have been checked where they were given.
  const plain = drafts.map((draft): DocumentEntry => Object.assign({}, draft, { subLedger: undefined }));
  const posted = rewording(
    () =>
      withDeclaredAccounts(work, () =>
        postEntries(plain, { catalog, entries: new Map(), timelines: fetched.timelines, reserving }, false),
      ),
    // The field would be one of an entry that the sender never wrote.
    (refusal) => ({ ...refusal, field: undefined }),
  ).values();
  return work.steps.map((step): JobEvent => {
    if ('event' in step) return { type: step.event.type, data: step.event.data, id: step.id } as JobEvent;
    const entry = posted.next().value?.data as Entry;
    return {
      type: 'EntryPosted',
      id: step.id,
      data: Object.assign(entry, { subLedger: step.entry.subLedger }),
    };
  });
}
