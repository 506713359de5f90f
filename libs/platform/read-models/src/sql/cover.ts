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

/** To add, or to take off because a larger unit reaches past the range. */
type Signed<Part> = Part & { sign: 1 | -1 };

/** How to add up a range of dates from whole years and months, and the postings at its edges. */
export interface Cover {
  /** The dates that the totals come to. */
  whole?: Period;
  /** Runs of period names, each `to` exclusive. */
  totals: Signed<{ from: string; to: string }>[];
  edges: Signed<Period>[];
}

const startOfTime = '0000-01-01';

export function bounded({ begin = startOfTime, end = endOfTime }: DateRange): Period {
  return { begin, end };
}

export function coverOf(range: DateRange): Cover {
  const { inner: whole, edges } = snap(bounded(range), (date) =>
    addMonths(startOf(date, { unit: 'month' }), dateParts(date)[2] > 16 ? 1 : 0),
  );
  if (whole === undefined) return { totals: [], edges };
  // July alone would round to a whole year, less eleven months.
  const isMonth = addMonths(whole.begin, 1) === whole.end;
  const years = snap(whole, (date) =>
    isMonth ? whole.begin : addMonths(startOf(date, { unit: 'year' }), dateParts(date)[1] > 7 ? 12 : 0),
  );
  const run = (
    name: (date: IsoDate) => string,
    { begin, end, sign }: Signed<Period>,
  ): Cover['totals'][number] => ({
    from: name(begin),
    to: name(end) + (end === endOfTime ? '~' : ''),
    sign,
  });
  const months = years.edges.map((edge) => run(monthPeriod, edge));
  return {
    whole,
    edges,
    totals: years.inner ? [run(yearPeriod, { ...years.inner, sign: 1 }), ...months] : months,
  };
}

/** Rounds both ends of a period to the nearest boundary, and returns the edges to add or subtract. */
function snap(
  { begin, end }: Period,
  nearest: (date: IsoDate) => IsoDate,
): { inner?: Period; edges: Signed<Period>[] } {
  if (begin >= end) return { edges: [] };
  const inner = { begin: nearest(begin), end: end === endOfTime ? end : nearest(end) };
  if (inner.begin >= inner.end) return { edges: [{ begin, end, sign: 1 }] };
  const edges: Signed<Period>[] = [
    { begin, end: inner.begin, sign: 1 },
    { begin: inner.begin, end: begin, sign: -1 },
    { begin: inner.end, end, sign: 1 },
    { begin: end, end: inner.end, sign: -1 },
  ];
  return { inner, edges: edges.filter((edge) => edge.begin < edge.end) };
}
