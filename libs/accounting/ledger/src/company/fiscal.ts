import {
  addDays,
  addMonths,
  dateOf,
  dateParts,
  daysInMonth,
  isIsoDate,
  type IsoDate,
} from '@counterfoil/calendar';
import type { BookSettings } from '../events';

/** Both days are included. */
export interface Days {
  from: IsoDate;
  to: IsoDate;
}

type Calendar = Pick<BookSettings, 'fiscalStartMonth' | 'fiscalStartDay'> | undefined;

const quarters = [1, 2, 3, 4];

/** Both ends are counted from `start`, so that a short month does not move the later ones. */
const months = (start: IsoDate, skipped: number, count: number): Days => ({
  from: addMonths(start, skipped),
  to: addDays(addMonths(start, skipped + count), -1),
});

export function fiscalStartOf(settings: Calendar): { month: number; day: number } {
  return { month: settings?.fiscalStartMonth ?? 1, day: settings?.fiscalStartDay ?? 1 };
}

/** Whether every year has the day, which 29 February does not. */
export function hasYearlyStart(settings: Calendar): boolean {
  const { month, day } = fiscalStartOf(settings);
  const commonYear = 2025;
  return day <= daysInMonth(commonYear, month);
}

/** A fiscal year is named after the calendar year that it starts in. */
export function fiscalYearOf(date: IsoDate, settings: Calendar): number {
  const [year, month, day] = dateParts(date);
  const start = fiscalStartOf(settings);
  return month < start.month || (month === start.month && day < start.day) ? year - 1 : year;
}

export function fiscalYearDays(year: number, settings: Calendar): Days {
  const { month, day } = fiscalStartOf(settings);
  return months(dateOf(year, month, day), 0, 12);
}

export function fiscalQuarterDays(year: number, quarter: number, settings: Calendar): Days {
  return months(fiscalYearDays(year, settings).from, 3 * (quarter - 1), 3);
}

/** From 1 to 4, within `fiscalYearOf` the date. */
export function fiscalQuarterOf(date: IsoDate, settings: Calendar): number {
  const year = fiscalYearOf(date, settings);
  return quarters.findLast((quarter) => fiscalQuarterDays(year, quarter, settings).from <= date) ?? 1;
}

/** A fiscal year (`2025`), one of its quarters (`2025Q1`), a month (`2025-04`) or a day. */
export function daysNamed(text: string, settings: Calendar): Days | undefined {
  if (isIsoDate(text)) return { from: text, to: text };
  if (isIsoDate(`${text}-01`)) return months(`${text}-01`, 0, 1);
  const [, year, quarter] = /^(?:FY)?(\d{4})(?:-?Q([1-4]))?$/i.exec(text) ?? [];
  if (year === undefined) return undefined;
  return quarter === undefined
    ? fiscalYearDays(Number(year), settings)
    : fiscalQuarterDays(Number(year), Number(quarter), settings);
}

/** Cached by time zone, because creating a formatter takes longer than posting an entry. */
const dayFormats = new Map<string, Intl.DateTimeFormat>();

export function todayIn(settings: BookSettings | undefined, instant: Date): IsoDate {
  if (settings?.timeZone === undefined) return instant.toISOString().slice(0, 10);
  const { timeZone } = settings;
  // The Swedish way to write a date is ISO's.
  const format = dayFormats.get(timeZone) ?? new Intl.DateTimeFormat('sv-SE', { timeZone });
  dayFormats.set(timeZone, format);
  return format.format(instant);
}
