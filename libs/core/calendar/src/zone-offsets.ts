/** Time zones as files write them. */
import { InputError, quoted } from '@counterfoil/text';
import { addDays, type IsoDate } from './date';

/** The names of RFC 822. Others, such as IST, mean different zones in different countries. */
const hoursByName = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0 },
    ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

/** Seconds ahead of UTC, for `+0530`, `-08:00` or a name. Undefined for anything else. */
export function offsetOfZone(zone: string): number | undefined {
  const [, sign, hours, minutes] = /^([-+])([01]\d|2[0-3]):?([0-5]\d)$/.exec(zone) ?? [];
  if (sign !== undefined) return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  const named = hoursByName.get(zone.toLowerCase());
  return named === undefined ? undefined : named * 3_600;
}

let lastClock: { zone: string; format: Intl.DateTimeFormat } | undefined;

/** The day, some seconds after 1970 began, in a zone such as `+0530` or `Europe/Oslo`. */
export function dateInZone(seconds: number, zone: string): IsoDate {
  const offset = offsetOfZone(zone) ?? offsetAt(seconds, zone);
  return addDays('1970-01-01', Math.floor((seconds + offset) / 86_400));
}

function offsetAt(seconds: number, zone: string): number {
  try {
    if (lastClock?.zone !== zone)
      lastClock = {
        zone,
        format: new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' }),
      };
  } catch {
    throw new InputError(`${quoted(zone)} is not a time zone such as Europe/Oslo or +0100`);
  }
  return offsetOfZone(/[-+]\d\d:\d\d/.exec(lastClock.format.format(seconds * 1_000))?.[0] ?? 'utc') ?? 0;
}
