import { InputError } from '@counterfoil/text';
import { addDays, addMonths, dateOf, dateParts, earlierOf, laterOf, weekdayOf, type IsoDate } from './date';

export type CalendarUnit = 'day' | 'week' | 'month' | 'quarter' | 'year';

export interface Interval {
  unit: CalendarUnit;
  count: number;
  /** The first day of the week, 0 for Sunday. Only weekly intervals have it. */
  weekStart?: number;
  /** Periods of several weeks begin where Ledger begins them, not in the week of the first date. */
  staggered?: true;
}

export interface Period {
  begin: IsoDate;
  /** Exclusive. */
  end: IsoDate;
}

export const periodsMax = 10_000;

const monthsIn = { month: 1, quarter: 3, year: 12 };

/** The first day of the calendar day, week, month, quarter or year that holds the date. */
export function startOf(date: IsoDate, { unit, weekStart = 0 }: Omit<Interval, 'count'>): IsoDate {
  if (unit === 'day') return date;
  if (unit === 'week') return addDays(date, -((weekdayOf(date) - weekStart + 7) % 7));
  const [year, month] = dateParts(date);
  return dateOf(year, month - ((month - 1) % monthsIn[unit]), 1);
}

/** The start of a report's first period, given the earliest date in the report. */
export function firstStart(date: IsoDate, interval: Interval): IsoDate {
  if (!interval.staggered) return startOf(date, interval);
  const length = interval.count * 7;
  let start = startOf(addDays(date, -length - (400 % length)), interval);
  while (addDays(start, length) <= date) start = addDays(start, length);
  return start;
}

export function advance(date: IsoDate, unit: CalendarUnit, count: number): IsoDate {
  if (unit === 'day' || unit === 'week') return addDays(date, unit === 'day' ? count : count * 7);
  return addMonths(date, count * monthsIn[unit]);
}

/**
 * Cuts a span at the interval's calendar boundaries. The first and last period may be partial, unless wanted whole.
 * With `fromBegin`, they are counted from the span's first day instead.
 */
export function splitIntoPeriods(
  span: Period,
  interval: Interval,
  { wholeFirst = false, wholeLast = false, fromBegin = false } = {},
): Period[] {
  const periods: Period[] = [];
  if (span.begin >= span.end) return periods;
  for (let begin = fromBegin ? span.begin : firstStart(span.begin, interval); begin < span.end;) {
    if (periods.length === periodsMax) {
      throw new InputError(`a report may have at most ${periodsMax} periods; narrow its dates`);
    }
    const end = advance(begin, interval.unit, interval.count);
    periods.push({
      begin: wholeFirst ? begin : laterOf(begin, span.begin),
      end: wholeLast ? end : earlierOf(end, span.end),
    });
    begin = end;
  }
  return periods;
}
