/** Pages of the log, newest first. The log has no index but its order, so a search reads a bounded stretch. */
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { recordKinds } from '@counterfoil/business';
import { auditRowsUsual, parseTime, type LogAnswer, type LogParameters } from '@counterfoil/contract';
import type { EventStore, LoggedEvent } from '@counterfoil/event-store';
import { eventVersions } from '@counterfoil/ledger';
import { invalidField } from '@counterfoil/service-kit';
import { eventsAfter, logLineOf } from './events-at';

const searchedEventsMax = 20_000;
const searchPageSize = 1_000;

export async function searchLog(
  log: EventStore,
  book: string,
  head: number,
  { before = Infinity, limit = auditRowsUsual, since, until, actor, kind }: LogParameters,
): Promise<LogAnswer> {
  const kinds = [...Object.keys(eventVersions), ...recordKinds.map(({ name }) => name)];
  if (kind !== undefined && !kinds.includes(kind))
    throw invalidField('kind', `it must be one of ${kinds.join(', ')}`);
  const fits = (event: LoggedEvent): boolean =>
    (actor === undefined ||
      event.actor === actor ||
      /^token:(.*)\/[^/]*$/.exec(event.actor)?.[1] === actor) &&
    (kind === undefined ||
      event.type === kind ||
      (event.type === 'RecordChanged' && event.data.kind === kind));
  const floor = since === undefined ? 0 : await lastBefore(log, book, head, since);
  let last = Math.min(before - 1, until === undefined ? head : await lastBefore(log, book, head, until));
  const stop = Math.max(floor, last - searchedEventsMax);
  const pageSize = (actor ?? kind) === undefined ? limit : searchPageSize;
  const found: LoggedEvent[] = [];
  while (last > stop && found.length < limit) {
    const after = Math.max(stop, last - pageSize);
    for (const event of (await eventsAfter(log, book, after, last - after)).reverse()) {
      if (found.length === limit) break;
      if (fits(event)) found.push(event);
      last--;
    }
    await yieldToOthers();
  }
  return { position: head, events: found.map(logLineOf), next: last > floor ? last + 1 : null };
}

/** The last position recorded before a time. Times of recording never run back, so the log can be halved. */
async function lastBefore(log: EventStore, book: string, head: number, time: string): Promise<number> {
  const limit = parseTime(time)?.toISOString() ?? '';
  let [low, high] = [0, head];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    const [event] = await eventsAfter(log, book, middle - 1, 1);
    if (event !== undefined && event.recordedAt < limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
