import { addDays, addMonths, dateOf, dateParts, isIsoDate, type IsoDate } from '@counterfoil/calendar';
import type { BookSettings } from '../events';

/** Both days are included. */
export interface Days {
  from: IsoDate;
  to: IsoDate;
}

type Calendar = Pick<BookSettings, 'fiscalStartMonth'> | undefined;

const months = (from: IsoDate, count: number): Days => ({ from, to: addDays(addMonths(from, count), -1) });

/** A fiscal year is named after the calendar year that it starts in. */
export function fiscalYearOf(date: IsoDate, settings: Calendar): number {
  const [year, month] = dateParts(date);
  return month < (settings?.fiscalStartMonth ?? 1) ? year - 1 : year;
}

export function fiscalYearDays(year: number, settings: Calendar): Days {
  return months(dateOf(year, settings?.fiscalStartMonth ?? 1, 1), 12);
}

/** A fiscal year (`2025`), one of its quarters (`2025Q1`), a month (`2025-04`) or a day. */
export function daysNamed(text: string, settings: Calendar): Days | undefined {
  if (isIsoDate(text)) return { from: text, to: text };
  if (isIsoDate(`${text}-01`)) return months(`${text}-01`, 1);
  const [, year, quarter] = /^(?:FY)?(\d{4})(?:-?Q([1-4]))?$/i.exec(text) ?? [];
  if (year === undefined) return undefined;
  const whole = fiscalYearDays(Number(year), settings);
  return quarter === undefined ? whole : months(addMonths(whole.from, 3 * (Number(quarter) - 1)), 3);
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
