/** Dates in a format that the user gives with `%` codes, as strftime and strptime take them. */
import { InputError, quoted } from '@counterfoil/text';
import {
  addDays,
  dateOf,
  dateParts,
  daysBetween,
  isIsoDate,
  monthNames,
  weekdayNames,
  weekdayOf,
  type IsoDate,
} from './date';
import { isTimeOfDay } from './date-syntax';

const shorthands: Record<string, string> = {
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  r: '%I:%M:%S %p',
  c: '%a %b %e %H:%M:%S %Y',
  h: '%b',
};
const expand = (format: string): string =>
  format.replace(/%(.)/g, (code, letter: string) => shorthands[letter] ?? code);
const capitalised = (name = ''): string => name.charAt(0).toUpperCase() + name.slice(1);

/** `time` is HH:MM:SS. */
export function formatDate(date: IsoDate, format: string, time = '00:00:00'): string {
  return expand(format).replace(/%([-_0]?)(.)/g, (code, padding: string, letter: string) => {
    const field = fieldOf(letter, date, time);
    if (typeof field !== 'object') return field ?? code;
    const [value, width, filler = '0'] = field;
    return padding === '-' ? String(value) : String(value).padStart(width, padding === '_' ? ' ' : filler);
  });
}

/** The year and number of the date's ISO 8601 week. */
export function isoWeekOf(date: IsoDate): [year: number, week: number] {
  const thursday = addDays(date, 3 - ((weekdayOf(date) + 6) % 7));
  return [dateParts(thursday)[0], Math.floor(daysIntoYear(thursday) / 7) + 1];
}

function daysIntoYear(date: IsoDate): number {
  return daysBetween(dateOf(dateParts(date)[0], 1, 1), date);
}

function fieldOf(
  letter: string,
  date: IsoDate,
  time: string,
): string | [value: number, width: number, filler?: string] | undefined {
  const [year, month, day] = dateParts(date);
  const hour = Number(time.slice(0, 2));
  const weekFrom = (first: number): number =>
    Math.floor((daysIntoYear(date) + 7 - ((weekdayOf(date) - first + 7) % 7)) / 7);
  const fields: Record<string, () => ReturnType<typeof fieldOf>> = {
    Y: () => [year, 4],
    y: () => [year % 100, 2],
    C: () => [Math.floor(year / 100), 2],
    m: () => [month, 2],
    d: () => [day, 2],
    e: () => [day, 2, ' '],
    j: () => [daysIntoYear(date) + 1, 3],
    B: () => capitalised(monthNames[month - 1]),
    b: () => capitalised(monthNames[month - 1]).slice(0, 3),
    A: () => capitalised(weekdayNames[weekdayOf(date)]),
    a: () => capitalised(weekdayNames[weekdayOf(date)]).slice(0, 3),
    u: () => [weekdayOf(date) || 7, 1],
    w: () => [weekdayOf(date), 1],
    U: () => [weekFrom(0), 2],
    W: () => [weekFrom(1), 2],
    V: () => [isoWeekOf(date)[1], 2],
    G: () => [isoWeekOf(date)[0], 4],
    H: () => [hour, 2],
    I: () => [hour % 12 || 12, 2],
    k: () => [hour, 2, ' '],
    l: () => [hour % 12 || 12, 2, ' '],
    P: () => (hour < 12 ? 'am' : 'pm'),
    g: () => [isoWeekOf(date)[0] % 100, 2],
    // A date has no zone.
    z: () => '',
    Z: () => '',
    p: () => (hour < 12 ? 'AM' : 'PM'),
    M: () => time.slice(3, 5),
    S: () => time.slice(6, 8),
    s: () => String(secondsOf(date, time)),
    n: () => '\n',
    t: () => '\t',
    '%': () => '%',
  };
  return fields[letter]?.();
}

/** Since 1970, taking the time as UTC. */
export function secondsOf(date: IsoDate, time: string): number {
  return (
    daysBetween('1970-01-01', date) * 86_400 +
    time.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0)
  );
}

const oneOrTwo = '\\s?\\d\\d?';
const fieldShapes: Record<string, string> = {
  ...{ Y: '\\d{4}', y: '\\d\\d', m: oneOrTwo, d: oneOrTwo, e: oneOrTwo, j: '\\d{1,3}', s: '\\d{1,11}' },
  ...{ H: oneOrTwo, k: oneOrTwo, I: oneOrTwo, l: oneOrTwo, M: oneOrTwo, S: oneOrTwo, Q: '(?:\\.\\d+)?' },
  ...{ b: '[a-z]{3,9}', B: '[a-z]{3,9}', a: '[a-z]{3,9}', A: '[a-z]{3,9}', p: '[ap]m', P: '[ap]m' },
  ...{ z: 'z|[-+]\\d\\d:?\\d\\d', Z: '[a-z]{1,5}|[-+]\\d\\d:?\\d\\d' },
};
const formatFieldsMax = 12;
const formatLengthMax = 200;

/** Returns a reader of the format, which gives undefined for text that does not fit. A time zone is given as written. */
export function dateReader(
  format: string,
): (text: string, defaultYear: number) => { date: IsoDate; time: string; zone?: string } | undefined {
  if (format.length > formatLengthMax)
    throw new InputError(`a format for reading dates may have at most ${formatLengthMax} characters`);
  const letters: string[] = [];
  const source = expand(format).replace(/%[-_0]?E?(.)|\s+|\W/g, (part, letter: string | undefined) => {
    if (letter === undefined || letter === '%') return /^\s/.test(part) ? '\\s+' : `\\${part.charAt(0)}`;
    const shape = fieldShapes[letter];
    if (shape === undefined || letters.push(letter) > formatFieldsMax)
      throw new InputError(`cannot read dates by the format ${quoted(format)}`);
    return `(${shape})`;
  });
  const shape = new RegExp(`^${source}$`, 'i');
  return (text, defaultYear) => {
    // A long run of spaces could be shared out among the fields in very many ways.
    const match = shape.exec(text.replace(/\s{3,}/g, '  '));
    if (match === null) return undefined;
    const field = (names: string): string | undefined =>
      match[letters.findIndex((letter) => names.includes(letter)) + 1 || -1]?.toLowerCase();
    const [shortYear, monthName, half, seconds] = [field('y'), field('bB'), field('pP'), field('s')];
    if (seconds !== undefined)
      return {
        date: addDays('1970-01-01', Math.floor(Number(seconds) / 86_400)),
        time: new Date(Number(seconds) * 1_000).toISOString().slice(11, 19),
      };
    const year =
      shortYear === undefined
        ? Number(field('Y') ?? defaultYear)
        : Number(shortYear) + (Number(shortYear) < 69 ? 2000 : 1900);
    const month =
      monthName === undefined
        ? Number(field('m') ?? 1)
        : monthNames.findIndex((name) => name.startsWith(monthName)) + 1;
    const date = dateOf(year, month, Number(field('de') ?? 1));
    const hour = Number(field('HkIl') ?? 0);
    const clock = [
      half === undefined ? hour : (hour % 12) + (half === 'pm' ? 12 : 0),
      Number(field('M') ?? 0),
      Number(field('S') ?? 0),
    ];
    const time = clock.map((part) => String(part).padStart(2, '0')).join(':');
    return isIsoDate(date) && isTimeOfDay(time)
      ? { date: addDays(date, Number(field('j') ?? 1) - 1), time, zone: field('zZ') }
      : undefined;
  };
}
