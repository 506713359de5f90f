/** Runs a job on a book's records. Its rules cannot wait, so one that misses something is run again with it. */
import { followUpOf } from '@counterfoil/business';
import { newEventId } from '@counterfoil/event-store';
import {
  decideJob,
  indexesBehind,
  type Decided,
  type Fetched,
  type Job,
  type JobContext,
  type JobEvent,
  type JobOutcome,
} from '@counterfoil/records';
import { problemOf } from '../refusals';
import type { BookMemory } from '../writer/book-memory';

export function eventsOfJob(memory: BookMemory, job: Job, today: string, now?: Date): Promise<JobEvent[]> {
  const time = now?.toISOString();
  return eventsOf(memory, (context) => decideJob(job, { now: time, ...context }), today);
}

/** A command's events, and after them the exchange differences that they bring about. */
export function withFollowUp(
  memory: BookMemory,
  events: JobEvent[],
  today: string,
): JobEvent[] | Promise<JobEvent[]> {
  const followUp = followUpOf(events, memory.catalog);
  return followUp === undefined
    ? events
    : eventsOf(memory, followUp, today).then((more) => [...events, ...more]);
}

async function eventsOf(
  memory: BookMemory,
  decide: (context: JobContext) => JobOutcome,
  today: string,
): Promise<JobEvent[]> {
  const fetched: Fetched = { indexes: new Map(), entries: new Map(), timelines: new Map() };
  const cachedIndex = (name: string): ReturnType<BookMemory['cachedIndex']> => memory.cachedIndex(name);
  const { catalog, head } = memory;
  for (;;) {
    const outcome = decide({
      catalog,
      today,
      position: head.position,
      newEventId,
      fetched,
      cachedIndex,
    });
    if (!('missing' in outcome)) return accepted(outcome);
    const { indexes = [], entries = [], timelines = [] } = outcome.missing;
    const found = await memory.fetchIndexes(indexes);
    if (outcome.ifEmpty && [...found.values()].every(({ size }) => size === 0))
      return accepted(outcome.ifEmpty);
    for (const [name, index] of found) fetched.indexes.set(name, index);
    for (const id of entries) fetched.entries.set(id, await memory.entry(id));
    for (const account of timelines) fetched.timelines.set(account, await memory.timeline(account));
  }
}

function accepted(decided: Decided): JobEvent[] {
  if ('refusal' in decided) throw problemOf(decided.refusal);
  return decided.events;
}

/** Fetches in two trips what a run of jobs says that it will look up, and the records that this points to. */
export async function readAheadFor(memory: BookMemory, jobs: Job[]): Promise<void> {
  const found = await memory.fetchIndexes(jobs.flatMap(({ looksUp = [] }) => looksUp));
  await memory.fetchIndexes([...found].flatMap(([name, index]) => indexesBehind(name, index)));
}
