/** The steps that Shift and the arrow keys take through years, quarters, months, weeks and days. */
import {
  addDays,
  advance,
  isWithin,
  laterOf,
  startOf,
  type CalendarUnit,
  type DateRange,
  type IsoDate,
} from '@counterfoil/calendar';
import { unitOf } from '../period-text';

const units: CalendarUnit[] = ['year', 'quarter', 'month', 'week', 'day'];
/** A week belongs to the month that has its Thursday. */
const daysToThursday = 3;

export function periodAround(date: IsoDate, unit: CalendarUnit): DateRange {
  const begin = startOf(date, { unit, weekStart: 1 });
  return { begin, end: advance(begin, unit, 1) };
}

const calendarUnitOf = ({ begin, end }: DateRange): CalendarUnit | undefined =>
  begin === undefined || end === undefined ? undefined : unitOf({ begin, end });

/** The part that has today in it, or else the first, which of a week is the first in its month. */
export function shrunk(period: DateRange, today: IsoDate): DateRange {
  const unit = calendarUnitOf(period);
  if (unit === undefined || period.begin === undefined) return periodAround(today, 'year');
  const smaller = units[units.indexOf(unit) + 1] ?? 'day';
  if (isWithin(today, period)) return periodAround(today, smaller);
  const thursday = addDays(period.begin, daysToThursday);
  if (unit === 'week')
    return periodAround(laterOf(period.begin, startOf(thursday, { unit: 'month', weekStart: 1 })), smaller);
  return periodAround(unit === 'month' ? thursday : period.begin, smaller);
}

export function grown(period: DateRange): DateRange {
  const unit = calendarUnitOf(period);
  const larger = unit && units[units.indexOf(unit) - 1];
  if (larger === undefined || period.begin === undefined) return {};
  return periodAround(unit === 'week' ? addDays(period.begin, daysToThursday) : period.begin, larger);
}

/** It does not move away from the span of the books. */
export function moved(period: DateRange, step: 1 | -1, span: DateRange = {}): DateRange {
  const unit = calendarUnitOf(period);
  if (unit === undefined || period.begin === undefined) return period;
  const begin = advance(period.begin, unit, step);
  const end = advance(begin, unit, 1);
  const isInBooks = step > 0 ? begin < (span.end ?? begin) : end > (span.begin ?? end);
  return isInBooks ? { begin, end } : period;
}

/** A period that was the current one stays so when the day changes. */
export function keptCurrent(period: DateRange, dayBefore: IsoDate, today: IsoDate): DateRange {
  const unit = calendarUnitOf(period);
  return unit !== undefined && isWithin(dayBefore, period) ? periodAround(today, unit) : period;
}
