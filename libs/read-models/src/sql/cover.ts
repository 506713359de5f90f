import {
  addMonths,
  dateParts,
  endOfTime,
  startOf,
  type DateRange,
  type IsoDate,
  type Period,
} from '@counterfoil/calendar';
import { monthPeriod, yearPeriod } from '../rows';

/** How to add up a range of dates from whole years and months, and the postings at its edges. */
export interface Cover {
  /** The dates that the totals span. */
  whole?: Period;
  /** Runs of period names, each end exclusive. */
  totals: [from: string, to: string][];
  /** Days to add, or days to take off because the totals reach past the range. */
  edges: (Period & { sign: 1 | -1 })[];
}

const startOfTime = '0000-01-01';

export function bounded({ begin = startOfTime, end = endOfTime }: DateRange): Period {
  return { begin, end };
}

export function coverOf(range: DateRange): Cover {
  const { begin, end } = bounded(range);
  if (begin >= end) return { totals: [], edges: [] };
  const whole = { begin: nearestMonthStart(begin), end: nearestMonthStart(end) };
  if (whole.begin >= whole.end) return { totals: [], edges: [{ begin, end, sign: 1 }] };
  const edges: Cover['edges'] = [
    { begin, end: whole.begin, sign: 1 },
    { begin: whole.begin, end: begin, sign: -1 },
    { begin: whole.end, end, sign: 1 },
    { begin: end, end: whole.end, sign: -1 },
  ];
  return { whole, totals: runsOf(whole), edges: edges.filter((edge) => edge.begin < edge.end) };
}

function nearestMonthStart(date: IsoDate): IsoDate {
  if (date === endOfTime) return date;
  const start = startOf(date, { unit: 'month' });
  return dateParts(date)[2] > 16 ? addMonths(start, 1) : start;
}

function runsOf({ begin, end }: Period): Cover['totals'] {
  const run = (name: (date: IsoDate) => string, from: IsoDate, to: IsoDate): Cover['totals'] =>
    from < to ? [[name(from), name(to) + (to === endOfTime ? '~' : '')]] : [];
  const yearStart = startOf(begin, { unit: 'year' });
  const firstYear = yearStart === begin ? begin : addMonths(yearStart, 12);
  const afterYears = end === endOfTime ? end : startOf(end, { unit: 'year' });
  if (firstYear >= afterYears) return run(monthPeriod, begin, end);
  return [
    ...run(monthPeriod, begin, firstYear),
    ...run(yearPeriod, firstYear, afterYears),
    ...run(monthPeriod, afterYears, end),
  ];
}
