import { InputError, quoted } from '@counterfoil/text';
import { dateOf, farDateOf, isIsoDate, type IsoDate } from './date';

/** An earlier year in a book is a typing mistake, and Ledger could not read it. */
export const earliestBookDate: IsoDate = '1400-01-01';

/** Reads a journal's date: year, month and day joined by `-`, `/` or `.`, the year optional. */
export function parseDate(text: string, defaultYear: number, earliest = earliestBookDate): IsoDate {
  const date = isIsoDate(text) ? text : assemble(text, defaultYear);
  if (date < earliest)
    throw new InputError(`the date ${quoted(text)} is before the year ${earliest.slice(0, 4)}`);
  return date;
}

/** Undefined unless the text is a date with a year of five to eight digits. */
export function parseFarDate(text: string): IsoDate | undefined {
  const [year = 0, month = 0, day = 0] = /^[1-9]\d{4,7}([-/.])\d\d?\1\d\d?$/.test(text)
    ? text.split(/[-/.]/).map(Number)
    : [];
  return isIsoDate(dateOf(year % 400, month, day)) ? farDateOf(year, month, day) : undefined;
}

function assemble(text: string, defaultYear: number): IsoDate {
  const match = /^(?:(\d{4})[-/.])?(\d\d?)[-/.](\d\d?)$/.exec(text);
  if (match === null) throw new InputError(`${quoted(text)} is not a date; write it as YYYY-MM-DD`);
  const date = dateOf(Number(match[1] ?? defaultYear), Number(match[2]), Number(match[3]));
  if (!isIsoDate(date)) throw new InputError(`the date ${quoted(text)} does not exist`);
  return date;
}

export function isTimeOfDay(text: string): boolean {
  return /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/.test(text);
}
