/** Reaching the dates of schedules, and dealing with the occurrences that the book refused. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { subtract } from '@counterfoil/money';
import { firstOpenDay, type UnitOfWork } from '@counterfoil/records';
import { reachedOf, shareAt } from './plan';
import {
  nextDatesIndex,
  occurrences,
  schedules,
  type Occurrence,
  type PostingSchedule,
  type ScheduleTemplate,
} from './records';
import { moveOn } from './saving';
import { postTemplate, templateOf } from './templates';

export interface DueDate {
  schedule: string;
  date: IsoDate;
}

/** The earliest date that has come, so that documents are numbered in the order of their dates. */
export function earliestDue(work: UnitOfWork): DueDate | undefined {
  let earliest: DueDate | undefined;
  for (const [schedule, date] of work.index<IsoDate>(nextDatesIndex))
    if (date <= work.today && (earliest === undefined || date < earliest.date)) earliest = { schedule, date };
  return earliest;
}

/**
 * Posts a date that has come or, given the refusal that this met, holds it. Nothing is recorded if another
 * writer has reached the date meanwhile.
 */
export function reachDate(work: UnitOfWork, due: DueDate, refusal?: Occurrence['refusal']): void {
  const schedule = work.copyOf(schedules, due.schedule);
  if (schedule.next !== due.date) return;
  const ordinal = reachedOf(schedule) + 1;
  const occurrence: Occurrence = {
    id: `${schedule.id.replace(schedules.name, occurrences.name)}-${ordinal}`,
    ...{ schedule: schedule.id, name: schedule.name, ordinal, date: due.date, state: 'held' },
    amount: shareAt(schedule, ordinal),
  };
  if (refusal === undefined) post(work, schedule, occurrence, schedule, due.date);
  else Object.assign(occurrence, { refusal, template: templateOf(schedule) });
  schedule.counts[occurrence.state]++;
  moveOn(work, schedule);
  save(work, schedule, occurrence, refusal === undefined ? 'post' : 'hold');
}

export interface HeldPosting {
  /** By default its own date or, if that is locked, the first open day. */
  date?: IsoDate;
  /** Posts what the schedule says now, instead of what it said then. */
  asChanged?: boolean;
}

export function postHeld(work: UnitOfWork, id: string, { date, asChanged }: HeldPosting): void {
  release(work, id, 'post', (schedule, occurrence) => {
    const template = asChanged ? schedule : (occurrence.template ?? schedule);
    post(work, schedule, occurrence, template, date ?? laterOf(occurrence.date, firstOpenDay(work.catalog)));
  });
}

export function skipHeld(work: UnitOfWork, id: string, reason?: string): void {
  release(work, id, 'skip', (_, occurrence) => Object.assign(occurrence, { state: 'skipped', reason }));
}

function release(
  work: UnitOfWork,
  id: string,
  action: 'post' | 'skip',
  act: (schedule: PostingSchedule, occurrence: Occurrence) => void,
): void {
  const occurrence = work.copyOf(occurrences, id);
  if (occurrence.state !== 'held')
    refuse('wrong_state', `${occurrence.name} of ${occurrence.date} is already ${occurrence.state}`);
  const schedule = work.copyOf(schedules, occurrence.schedule);
  act(schedule, occurrence);
  schedule.counts.held--;
  schedule.counts[occurrence.state]++;
  save(work, schedule, { ...occurrence, refusal: undefined, template: undefined }, action);
}

function post(
  work: UnitOfWork,
  schedule: PostingSchedule,
  occurrence: Occurrence,
  template: ScheduleTemplate,
  date: IsoDate,
): void {
  const made = postTemplate(work, schedule, template, occurrence, date);
  Object.assign(occurrence, { ...made, state: 'posted', postedOn: date });
  schedule.left &&= subtract(schedule.left, occurrence.amount ?? '0');
}

function save(
  work: UnitOfWork,
  schedule: PostingSchedule,
  occurrence: Occurrence,
  action: 'post' | 'hold' | 'skip',
): void {
  work.save(schedules, schedule, action);
  work.save(occurrences, occurrence, action);
}
