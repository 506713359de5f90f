import {
  addDays,
  advance,
  dateText,
  formatDate,
  isoWeekOf,
  startOf,
  type DateRange,
  type Period,
  type CalendarUnit,
} from '@counterfoil/calendar';

/** The calendar unit that a period is exactly one of. */
export function unitOf({ begin, end }: Period): CalendarUnit | undefined {
  const units: CalendarUnit[] = ['day', 'week', 'month', 'quarter', 'year'];
  return units.find(
    (unit) => startOf(begin, { unit, weekStart: 1 }) === begin && advance(begin, unit, 1) === end,
  );
}

/** `2026`, `2026Q1`, `2026-01`, `2026-01-05W02`, a day, or the first and last day. */
export function periodText({ begin, end }: DateRange): string {
  const unit = !begin || !end ? undefined : unitOf({ begin, end });
  if (unit === undefined || begin === undefined) return `${dateText(begin ?? '')}..${lastDayText({ end })}`;
  if (unit === 'week') return `${begin}W${String(isoWeekOf(begin)[1]).padStart(2, '0')}`;
  if (unit === 'quarter') return `${begin.slice(0, 4)}Q${(Number(begin.slice(5, 7)) + 2) / 3}`;
  return begin.slice(0, { day: 10, month: 7, year: 4 }[unit]);
}

export const lastDayText = ({ end }: DateRange): string => (end ? dateText(addDays(end, -1)) : '');

export const spanText = (periods: Period[]): string =>
  periodText({ begin: periods[0]?.begin, end: periods.at(-1)?.end });

/** Balances are headed by their last day. Months of one year are headed by their names. */
export function columnHeadings(periods: Period[], showsChanges: boolean): string[] {
  const isOneYear = new Set(periods.map(({ begin }) => begin.slice(0, 4))).size <= 1;
  return periods.map((period) => {
    if (!showsChanges) return lastDayText(period);
    return isOneYear && period.begin !== '' && unitOf(period) === 'month'
      ? formatDate(period.begin, '%b')
      : periodText(period);
  });
}
