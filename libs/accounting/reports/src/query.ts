import {
  splitIntoPeriods,
  startOf,
  type DateRange,
  type Interval,
  type IsoDate,
  type Period,
} from '@counterfoil/calendar';
import type { Filter } from '@counterfoil/expressions';
import type { Dialect } from '@counterfoil/ledger';
import type { ReportSource } from './source';

/** At cost, at market in whatever each commodity is priced in, or at market in one commodity. */
export type Valuation = { at: 'cost' } | { at: 'market'; commodity?: string };

export interface ReportQuery {
  filter: Filter;
  range: DateRange;
  today: IsoDate;
  interval?: Interval;
  /** Deeper accounts are counted with their ancestor at this depth. */
  depth?: number;
  value?: Valuation;
  /** The day whose prices are used, instead of the end of the report or of each period. */
  valueDate?: IsoDate;
  /** Whose rules choose prices, instead of the book's. */
  valuation?: Dialect;
}

/** The report's periods. An open side reaches to the calendar period of the book's first or last posting. */
export async function periodsOf(
  source: ReportSource,
  range: DateRange,
  interval: Interval,
): Promise<Period[]> {
  const span = range.begin !== undefined && range.end !== undefined ? undefined : await source.span();
  const begin = range.begin ?? (span && startOf(span.begin, interval));
  const end = range.end ?? span?.end;
  if (begin === undefined || end === undefined) return [];
  return splitIntoPeriods({ begin, end }, interval, { wholeLast: range.end === undefined });
}
