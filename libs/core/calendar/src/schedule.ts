import { InputError } from '@counterfoil/text';
import { addDays, addMonths, dateOf, dateParts, daysInMonth, earlierOf, isWithin, laterOf } from './date';
import { weekdayNames, weekdayOf, type DateRange, type IsoDate } from './date';
import { advance, firstStart, splitIntoPeriods, type Interval, type Period } from './interval';

/** Which day of each week, month or year is meant, as in "every 2nd Thursday of month". */
export type DayRule =
  { month?: number; day: number } | { weekday: number; nth: number } | { weekdays: number[] };

/** When something recurs. Without an interval it happens once, on `begin`. */
export interface Schedule extends DateRange {
  interval?: Interval;
  on?: DayRule;
  /** Counts from `begin` itself, as hledger does, instead of from the calendar period that holds it. */
  fromBegin?: true;
}

const occurrencesMax = 100_000;

/** The schedule's dates inside the span. A schedule with no beginning starts with the span. */
export function occurrences(schedule: Schedule, span: Period): IsoDate[] {
  return [...scheduleDates(schedule, span)];
}

export function* scheduleDates(schedule: Schedule, span: Period): Generator<IsoDate, undefined> {
  const { interval, on } = schedule;
  if (interval === undefined) {
    if (schedule.begin !== undefined && isWithin(schedule.begin, span)) yield schedule.begin;
    return;
  }
  const countsFromBegin = schedule.fromBegin === true && on === undefined;
  const origin =
    (countsFromBegin ? schedule.begin : undefined) ?? firstStart(schedule.begin ?? span.begin, interval);
  const wanted = { begin: laterOf(span.begin, schedule.begin), end: earlierOf(span.end, schedule.end) };
  for (let step = 0; ; step++) {
    if (step === occurrencesMax) throw new InputError(`a schedule may recur at most ${occurrencesMax} times`);
    const start = advance(origin, interval.unit, interval.count * step);
    if (start >= wanted.end) return;
    const dates = on === undefined ? [laterOf(start, schedule.begin)] : daysIn(start, on);
    yield* dates.filter((date) => isWithin(date, wanted));
  }
}

/** Whole periods from one of the schedule's dates to the next, enough to cover the span. */
export function periodsCovering(span: Period, { interval, on }: Schedule): Period[] {
  if (interval === undefined) return [span];
  if (on === undefined) return splitIntoPeriods(span, interval, { wholeFirst: true, wholeLast: true });
  const wider = { begin: advance(span.begin, interval.unit, -2), end: advance(span.end, interval.unit, 2) };
  const dates = occurrences({ interval, on }, wider);
  return dates
    .slice(1)
    .map((end, at) => ({ begin: dates[at] ?? end, end }))
    .filter(({ begin, end }) => end > span.begin && begin < span.end);
}

function daysIn(periodStart: IsoDate, rule: DayRule): IsoDate[] {
  if (!('weekdays' in rule)) return [dayIn(periodStart, rule)];
  return [...new Set(rule.weekdays)].map((weekday) => dayIn(periodStart, { weekday, nth: 1 })).sort();
}

function dayIn(periodStart: IsoDate, rule: Exclude<DayRule, { weekdays: unknown }>): IsoDate {
  if ('weekday' in rule) {
    return addDays(periodStart, ((rule.weekday - weekdayOf(periodStart) + 7) % 7) + (rule.nth - 1) * 7);
  }
  const [year, month] = dateParts(addMonths(periodStart, (rule.month ?? 1) - 1));
  return dateOf(year, month, Math.min(rule.day, daysInMonth(year, month)));
}

/** A period expression with fixed dates, which means the same on any day. */
export function printSchedule({ interval, on, begin, end }: Schedule): string {
  const parts = [interval && printRecurrence(interval, on), begin && `from ${begin}`, end && `to ${end}`];
  return parts.filter(Boolean).join(' ');
}

function printRecurrence({ unit, count }: Interval, on: DayRule | undefined): string {
  if (on === undefined) return count === 1 ? `every ${unit}` : `every ${count} ${unit}s`;
  if ('weekdays' in on) return `every ${on.weekdays.map((day) => weekdayNames[day]).join(',')}`;
  if (!('weekday' in on))
    return on.month ? `every ${on.month}/${on.day}` : `every ${ordinal(on.day)} day of month`;
  const weekday = weekdayNames[on.weekday] ?? '';
  return unit === 'week' ? `every ${weekday}` : `every ${ordinal(on.nth)} ${weekday} of month`;
}

function ordinal(number: number): string {
  return `${number}${(number < 4 || number > 20 ? ['th', 'st', 'nd', 'rd'][number % 10] : undefined) ?? 'th'}`;
}
