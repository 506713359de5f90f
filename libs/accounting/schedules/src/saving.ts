/** Adding, changing and stopping a schedule. */
import { refuse } from '@counterfoil/ledger';
import { isZero } from '@counterfoil/money';
import { bookCurrencyOf, copy, type UnitOfWork } from '@counterfoil/records';
import { beginningOf, occurrenceDate, reachedOf, shareAt } from './plan';
import { nextDatesIndex, schedules, type PostingSchedule, type ScheduleInput } from './records';
import { checkedTemplate } from './templates';

export const activeSchedulesMax = 1_000;
/** How many dates of a new schedule may lie in the past. More is taken for a mistyped year. */
export const pastOccurrencesMax = 1_000;

/** Sets the next date by the count of those reached, or finishes the schedule. */
export function moveOn({ catalog }: UnitOfWork, schedule: PostingSchedule): void {
  const next = occurrenceDate(schedule, reachedOf(schedule) + 1);
  schedule.state = next === undefined ? 'finished' : 'active';
  schedule.next = next;
  schedule.dueAt = next && beginningOf(next, catalog.settings);
}

/** Adds a schedule, or replaces the terms of one. Dates that have been reached stay as they are. */
export function saveSchedule(work: UnitOfWork, id: string | undefined, given: ScheduleInput): void {
  const before = id === undefined ? undefined : work.copyOf(schedules, id);
  if (before?.state === 'stopped') refuse('wrong_state', `${before.name} was stopped; add a new schedule`);
  const input = copy(given);
  const counts = before?.counts ?? { posted: 0, held: 0, skipped: 0 };
  const reached = reachedOf({ counts });
  checkRecurrence(work, input, reached);
  const currency = input.spread && (before?.currency ?? bookCurrencyOf(work));
  const date = occurrenceDate(input, reached + 1) ?? work.today;
  const template = checkedTemplate(work, input, date, currency ?? '');
  const schedule: PostingSchedule = {
    ...{ ...input, ...template, id: before?.id ?? work.newId(schedules), state: 'active', counts, currency },
    left: reached > 0 ? before?.left : template.spread?.amount,
  };
  if (before !== undefined && reached > 0) checkUnchanged(before, schedule);
  if (isZero(shareAt(schedule, 1) ?? '1'))
    refuse('invalid_amount', 'it is too small to spread over so many periods', 'spread.amount');
  moveOn(work, schedule);
  const active = work.index(nextDatesIndex);
  if (schedule.state === 'active' && !active.has(schedule.id) && active.size >= activeSchedulesMax)
    refuse('too_many_schedules', `a book may have at most ${activeSchedulesMax} active schedules`);
  work.save(schedules, schedule, before ? 'edit' : 'create');
}

function checkRecurrence(work: UnitOfWork, input: ScheduleInput, reached: number): void {
  const { every, monthEnd, count, end, spread } = input;
  if (monthEnd && (every === 'day' || every === 'week'))
    refuse('invalid_request', 'it needs months, quarters or years', 'monthEnd');
  if (occurrenceDate(input, 1) === undefined)
    refuse('invalid_request', 'it must not be before the first date', 'end');
  if (spread && count === undefined)
    refuse('invalid_request', 'a spread needs its number of periods', 'count');
  if (spread && end !== undefined) refuse('invalid_request', 'a spread ends with its last period', 'end');
  if (spread && occurrenceDate(input, count ?? 1) === undefined)
    refuse('invalid_request', 'the periods end after the year 9999', 'count');
  const beyond = occurrenceDate(input, reached + pastOccurrencesMax + 1);
  if (beyond !== undefined && beyond <= work.today)
    refuse('invalid_request', `it would post more than ${pastOccurrencesMax} past dates at once`, 'start');
}

/** Changing these would move dates that have been posted, or shares that the last one makes up for. */
function checkUnchanged(before: PostingSchedule, after: PostingSchedule): void {
  const fixedOf = ({
    start,
    every,
    interval = 1,
    monthEnd = false,
    spread,
    count,
  }: PostingSchedule): object => ({
    ...{ start, every, interval, monthEnd },
    'spread.amount': spread?.amount,
    count: spread && count,
  });
  const changed = Object.entries(fixedOf(before)).find(
    ([field, value]) => Reflect.get(fixedOf(after), field) !== value,
  );
  if (changed !== undefined)
    refuse(
      'schedule_begun',
      'it cannot change once the schedule has begun; stop this schedule and add another',
      changed[0],
    );
}

/** No further date is reached. What is held can still be posted. */
export function stopSchedule(work: UnitOfWork, id: string): void {
  const schedule = work.copyOf(schedules, id);
  if (schedule.state !== 'active') refuse('wrong_state', `${schedule.name} is already ${schedule.state}`);
  work.save(schedules, { ...schedule, state: 'stopped', next: undefined, dueAt: undefined }, 'stop');
}
