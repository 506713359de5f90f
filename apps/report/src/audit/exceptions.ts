/** What an auditor looks at first: entries recorded after their date, reversals, and reopened periods. */
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { daysBetween, earlierOf, endOfTime, type IsoDate } from '@counterfoil/calendar';
import type { ExceptionKind, ExceptionRow, ExceptionsAnswer } from '@counterfoil/contract';
import type { LoggedEvent } from '@counterfoil/event-store';
import { postingDate, todayIn, type BookSettings } from '@counterfoil/ledger';
import { eventsAt, recordingOf, type AuditedBook } from './events-at';

export interface ExceptionQuery {
  kinds: readonly ExceptionKind[];
  days: number;
  before: number;
  /** Of events. One that is an exception in two ways has two rows. */
  limit: number;
}

type DayFinder = (recordedAt: string) => IsoDate;

const positionsPerWindow = 2_000;

export async function exceptionsOf(audited: AuditedBook, query: ExceptionQuery): Promise<ExceptionsAnswer> {
  const { source } = audited;
  const { kinds, limit } = query;
  const before = Math.min(query.before, source.position + 1);
  const dayOf = dayFinder(source.catalog.settings);
  const finders: Record<ExceptionKind, () => Promise<number[]>> = {
    'back-dated': () => backDated(audited, { ...query, before, limit: limit + 1 }, dayOf),
    reversal: () => source.audit.reversalsBefore(before, limit + 1),
    reopened: () => source.audit.reopeningsBefore(before),
  };
  const found = new Map<number, ExceptionKind[]>();
  for (const kind of kinds)
    for (const position of await finders[kind]()) found.set(position, [...(found.get(position) ?? []), kind]);
  const shown = [...found.keys()].sort((a, b) => b - a).slice(0, limit);
  const rows = (await eventsAt(audited, shown))
    .reverse()
    .flatMap((event) => (found.get(event.position) ?? []).flatMap((kind) => rowOf(kind, event, dayOf)));
  return { position: source.position, rows, next: found.size > limit ? (shown.at(-1) ?? null) : null };
}

/** Goes back through the book a window at a time, until it has enough. */
async function backDated(
  audited: AuditedBook,
  { before, limit, days }: ExceptionQuery,
  dayOf: DayFinder,
): Promise<number[]> {
  const { audit } = audited.source;
  const found: number[] = [];
  for (let last = before - 1; last > 0 && found.length < limit; last -= positionsPerWindow) {
    const first = Math.max(1, last - positionsPerWindow + 1);
    const edges = (await eventsAt(audited, [first, last])).map(({ recordedAt }) => recordedAt);
    const times = await audit.timesBetween(edges[0] ?? '', edges.at(-1) ?? '');
    for (const { position, date } of await audit.earliestDates(first, last)) {
      while ((times.at(-2)?.position ?? 0) >= position) times.pop();
      const time = times.at(-1);
      if (time !== undefined && daysBetween(date, dayOf(time.recordedAt)) >= days) found.push(position);
    }
    await yieldToOthers();
  }
  return found;
}

/** Time zones are slow to apply, and a day begins on a whole minute. */
function dayFinder(settings: BookSettings | undefined): DayFinder {
  let known = { minute: '', day: '' };
  return (recordedAt) => {
    const minute = recordedAt.slice(0, 'YYYY-MM-DDTHH:MM'.length);
    if (minute !== known.minute) known = { minute, day: todayIn(settings, new Date(recordedAt)) };
    return known.day;
  };
}

function rowOf(kind: ExceptionKind, event: LoggedEvent, dayOf: DayFinder): ExceptionRow | [] {
  const recording = { kind, ...recordingOf(event) };
  if (event.type === 'PeriodReopened') return { ...recording, ...event.data };
  if (event.type !== 'EntryPosted') return [];
  const { postings, description, reverses, reason } = event.data;
  const date = postings.map((posting) => postingDate(event.data, posting)).reduce(earlierOf, endOfTime);
  const daysLate = kind === 'back-dated' ? daysBetween(date, dayOf(event.recordedAt)) : undefined;
  return {
    ...recording,
    entryId: event.id,
    date: postings.length === 0 ? event.data.date : date,
    description,
    daysLate,
    reverses,
    reason,
  };
}
