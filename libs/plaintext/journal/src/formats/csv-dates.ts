/** A time in a CSV file may be of another zone than the reader's, where it can fall on another day. */
import { dateInZone, dateReader, offsetOfZone, secondsOf, type IsoDate } from '@counterfoil/calendar';
import { InputError, quoted } from '@counterfoil/text';
import type { Context } from '../context';
import type { CsvRules } from './csv-rules';

export const noTimeZoneWarning = "dates stay in the file's own time zone";

/** Whether the days of the rules' rows depend on where they are read. */
export function needsTimeZone({ settings }: CsvRules): boolean {
  const format = settings.get('date-format') ?? '';
  const hasTime = /%[-_0]?[HIklRrTXs]/.test(format);
  return hasTime && (settings.has('timezone') || /%E?[zZ]/.test(format));
}

/** Reads by the rules' `date-format`, if they have one. Undefined for text that does not fit it. */
export function csvDateReader(
  rules: CsvRules,
  context: Context,
): ((text: string) => IsoDate | undefined) | undefined {
  const [format, ownZone] = [rules.settings.get('date-format'), rules.settings.get('timezone')];
  if (ownZone !== undefined && offsetOfZone(ownZone) === undefined)
    throw new InputError(
      `the rule "timezone" takes UTC, a zone such as EST, or +HHMM, not ${quoted(ownZone)}`,
    );
  if (format === undefined) return undefined;
  const read = dateReader(format);
  if (!needsTimeZone(rules)) return (text) => read(text, 1970)?.date;
  const timeZone = context.settings.timeZone?.();
  let hasWarned = false;
  return (text) => {
    const moment = read(text, 1970);
    const zone = moment?.zone ?? ownZone;
    if (moment === undefined || zone === undefined) return moment?.date;
    const offset = offsetOfZone(zone);
    if (offset !== undefined && timeZone !== undefined)
      return dateInZone(secondsOf(moment.date, moment.time) - offset, timeZone);
    const unknown = `the time zone ${quoted(zone)} is not known, so dates stay as they are written`;
    if (!hasWarned) context.warn(offset === undefined ? unknown : noTimeZoneWarning);
    hasWarned = true;
    return moment.date;
  };
}
