/** Dates as banks and spreadsheets spell them. A time or zone after a date never moves it. */
import { addDays, dateOf, daysBetween, isIsoDate, type IsoDate } from '@counterfoil/calendar';

export const dateOrders = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof dateOrders)[number];

/** What a cell means in each order that fits it. One that speaks for itself means the same in all. */
export type DateReadings = Partial<Record<DateOrder, IsoDate>>;

const cellLengthMax = 60;
const locales = 'ru uk pl cs tr hu ro fi id en de fr es it nl pt sv da nb'.split(' ');
const spreadsheetEpoch = '1899-12-30';
let months: Map<string, number> | undefined;

const bare = (word: string): string => word.normalize('NFD').replace(/\P{L}/gu, '').toLowerCase();

function monthNamed(word: string): number | undefined {
  if (months === undefined) {
    months = new Map(Object.entries({ mrz: 3, mrt: 3, sept: 9, sep: 9, fev: 2 }));
    for (const locale of locales)
      for (const month of ['long', 'short'] as const) {
        const names = new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' });
        // Beside a day, Slavic languages and Finnish put the month in another case.
        const withDay = new Intl.DateTimeFormat(locale, { month, day: 'numeric', timeZone: 'UTC' });
        for (let index = 0; index < 12; index++)
          for (const form of [names, withDay])
            months.set(bare(form.format(Date.UTC(2001, index)).replace(/\bde\b/, '')), index + 1);
      }
  }
  return months.get(bare(word));
}

function valid(year = '', month = '', day = ''): IsoDate | undefined {
  if (!/^((19|20|21)?\d\d)-\d\d?-\d\d?$/.test(`${year}-${month}-${day}`)) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = dateOf(century + Number(year), Number(month), Number(day));
  return isIsoDate(date) ? date : undefined;
}

const certain = (date: IsoDate | undefined): DateReadings | undefined =>
  date === undefined ? undefined : { dmy: date, mdy: date, ymd: date };

export const dateOfSerial = (days: number): IsoDate => addDays(spreadsheetEpoch, Math.floor(days));

/** `isKnownDate` admits a spreadsheet's count of days, which elsewhere is just a number. */
export function readDateCell(cell: string, isKnownDate = false): DateReadings | undefined {
  if (cell.length > cellLengthMax) return undefined;
  const text = cell
    .normalize('NFKC')
    .replace(/\[[-+]?[\d.]+(?::\w+)?\]$| as of .*|(?<=\d) ?г\.?$| ?\(\p{L}{1,3}\)$/u, '')
    .replace(/^(\d{4}):(\d\d):(\d\d)\b/, '$1-$2-$3')
    .replace(/(?:T|,?\s+(?:at |- )?|(?<=\d{4})-)\d\d?[:h]\d\d.*|\s+\d\d\.\d\d\.\d\d$/, '')
    .replace(
      /^'|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?<=\d)(?:st|nd|rd|th)\b|\bde\b|[年月日년월일]/gi,
      ' ',
    )
    .trim();
  if (/^[2-7]\d{4}([.,]\d+)?$/.test(text))
    return isKnownDate ? certain(dateOfSerial(Number(text.slice(0, 5)))) : undefined;
  const compact = /^((?:19|20)\d\d)(\d\d)(\d\d)(?: ?\d{6}(?:\.\d{3})?)?$/.exec(text);
  if (compact && valid(...compact.slice(1))) return certain(valid(...compact.slice(1)));
  const parts =
    (isKnownDate ? /^(\d\d)(\d\d)(\d{4}|\d\d)$/.exec(text) : null) ??
    /^(\d{1,4})(?:[-/.] ?| +)(\d\d?)(?:[-/.] ?| +)(\d{1,4})\.?$/.exec(text) ??
    /^(\d{1,4})[-/. ]*(\p{L}{3,12})[-/., ]*(\d{1,4})\.?$/u.exec(text) ??
    /^(\p{L}{3,10})[-/. ]*(\d\d?)[-/., ]+(\d{2,4})$/u.exec(text);
  if (parts === null) return undefined;
  const [, first = '', second = '', third = ''] = parts;
  if (/\D/.test(first)) return certain(valid(third, String(monthNamed(first)), second));
  const month = /\D/.test(second) ? String(monthNamed(second)) : second;
  if (first.length === 4) return certain(valid(first, month, third));
  if (/\D/.test(second)) return certain(valid(third, month, first));
  const readings = {
    dmy: valid(third, second, first),
    mdy: valid(third, first, second),
    ymd: valid(first, second, third),
  };
  return (readings.dmy ?? readings.mdy ?? readings.ymd) === undefined ? undefined : readings;
}

/**
 * The orders in which a column of dates can be read with different results: one if all is clear, none if its
 * cells contradict each other. Cells that are no date have no say.
 */
export function ordersFitting(cells: Iterable<string>): DateOrder[] {
  const distinct = [...new Set(cells)];
  const dates = distinct.flatMap((cell) => readDateCell(cell, true) ?? []);
  const fitting = dateOrders.filter((order) => dates.every((readings) => readings[order] !== undefined));
  const spansYears = (order: DateOrder): boolean => {
    const sorted = dates.map((readings) => readings[order] ?? '').sort();
    return sorted.length > 0 && daysBetween(sorted[0] ?? '', sorted.at(-1) ?? '') > 366;
  };
  // A two-digit year comes first only where the other readings would scatter a statement over the years.
  const others = fitting.filter((order) => order !== 'ymd');
  if (others.length === 0 || (fitting.includes('ymd') && !spansYears('ymd') && others.every(spansYears)))
    return fitting.includes('ymd') && (others.length > 0 || !spansYears('ymd')) ? ['ymd'] : [];
  // No country writes the month first with points.
  const hasPoints = distinct.some((cell) => /^\s*\d\d?\. ?\d\d?\./.test(cell));
  const isMoot = dates.every(({ dmy, mdy }) => dmy === mdy);
  return hasPoints || isMoot ? others.slice(0, 1) : others;
}
