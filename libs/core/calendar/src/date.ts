/**
 * A plain date, YYYY-MM-DD, with no time zone.
 * @format date
 */
export type IsoDate = string;

/** From `begin` up to but not including `end`. A missing side is open. */
export interface DateRange {
  begin?: IsoDate;
  end?: IsoDate;
}

/** Sorts after every date. Arithmetic that passes the year 9999 stops here. */
export const endOfTime: IsoDate = '9999-12-32';

export const monthNames = [
  ...['january', 'february', 'march', 'april', 'may', 'june', 'july'],
  ...['august', 'september', 'october', 'november', 'december'],
];

export const weekdayNames = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function dateParts(date: IsoDate): [year: number, month: number, day: number] {
  return [Number(date.slice(isFar(date) ? 1 : 0, -6)), Number(date.slice(-5, -3)), Number(date.slice(-2))];
}

export function dateOf(year: number, month: number, day: number): IsoDate {
  if (year > 9999) return endOfTime;
  if (year < 0) return '0000-01-01';
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
}

/**
 * hledger's files may have years after 9999, which no book can. Such a date starts with a tilde and a year of
 * nine digits, so that text order still holds.
 */
export function farDateOf(year: number, month: number, day: number): IsoDate {
  return year <= 9999
    ? dateOf(year, month, day)
    : `~${String(year).padStart(9, '0')}${dateOf(0, month, day).slice(4)}`;
}

const isFar = (date: IsoDate): boolean => date.startsWith('~');

export function dateText(date: IsoDate): string {
  return isFar(date) ? date.replace(/^~0*/, '') : date;
}

export function isIsoDate(text: string): boolean {
  if (!/^\d{4}-(?:0[1-9]|1[0-2])-(?!00)\d\d$/.test(text)) return false;
  const day = Number(text.slice(8));
  return day <= 28 || day <= daysInMonth(Number(text.slice(0, 4)), Number(text.slice(5, 7)));
}

export function addDays(date: IsoDate, days: number): IsoDate {
  const moved = midnightUtc(date, days);
  if (isFar(date))
    return farDateOf(
      moved.getUTCFullYear() + cyclesBefore(date) * cycleYears,
      moved.getUTCMonth() + 1,
      moved.getUTCDate(),
    );
  return dateOf(moved.getUTCFullYear(), moved.getUTCMonth() + 1, moved.getUTCDate());
}

/** A day that the target month lacks becomes its last day. */
export function addMonths(date: IsoDate, months: number): IsoDate {
  const [year, month, day] = dateParts(date);
  const index = year * 12 + month - 1 + months;
  const [newYear, newMonth] = [Math.floor(index / 12), (index % 12) + 1];
  return dateOf(newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth)));
}

export function daysBetween(from: IsoDate, to: IsoDate): number {
  return (
    (midnightUtc(to, 0).getTime() - midnightUtc(from, 0).getTime()) / 86_400_000 +
    (cyclesBefore(to) - cyclesBefore(from)) * cycleDays
  );
}

/** 0 is Sunday. */
export function weekdayOf(date: IsoDate): number {
  return midnightUtc(date, 0).getUTCDay();
}

export function isWithin(date: IsoDate, { begin, end }: DateRange): boolean {
  return (begin === undefined || date >= begin) && (end === undefined || date < end);
}

export function laterOf(left: IsoDate, right: IsoDate | undefined): IsoDate {
  return right !== undefined && right > left ? right : left;
}

export function earlierOf(left: IsoDate, right: IsoDate | undefined): IsoDate {
  return right !== undefined && right < left ? right : left;
}

export function intersect(left: DateRange, right: DateRange): DateRange {
  return {
    begin: left.begin === undefined ? right.begin : laterOf(left.begin, right.begin),
    end: left.end === undefined ? right.end : earlierOf(left.end, right.end),
  };
}

/** The local date at that instant, in the process's time zone. */
export function localDateOf(instant: Date): IsoDate {
  return dateOf(instant.getFullYear(), instant.getMonth() + 1, instant.getDate());
}

// The calendar repeats every 400 years, which brings a far date within reach of a `Date`.
const [cycleYears, cycleDays] = [400, 146_097];
const cyclesBefore = (date: IsoDate): number =>
  isFar(date) ? Math.floor(dateParts(date)[0] / cycleYears) : 0;

function midnightUtc(date: IsoDate, daysLater: number): Date {
  const [year, month, day] = dateParts(date);
  const instant = new Date(0);
  instant.setUTCFullYear(year - cyclesBefore(date) * cycleYears, month - 1, day + daysLater);
  return instant;
}
