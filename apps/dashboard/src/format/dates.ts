import { dateParts, localDateOf, monthNames, type IsoDate } from '@counterfoil/calendar';
import type { Days } from '@counterfoil/ledger';
import { capitalised } from './words';

export function formatMonth(date: IsoDate): string {
  const [year, month] = dateParts(date);
  return `${capitalised(monthNames[month - 1]?.slice(0, 3) ?? '')} ${year}`;
}

export function formatDate(date: IsoDate): string {
  return `${dateParts(date)[2]} ${formatMonth(date)}`;
}

export function formatDays({ from, to }: Days): string {
  const start =
    from.slice(0, 4) === to.slice(0, 4) ? formatDate(from).replace(/ \d+$/, '') : formatDate(from);
  return from === to ? formatDate(to) : `${start} – ${formatDate(to)}`;
}

/** In the reader's time zone. */
export function formatTime(instant: string): string {
  const time = new Date(instant);
  return `${formatDate(localDateOf(time))}, ${time.toLocaleTimeString('en-GB')}`;
}

/** Rewrites the dates in a label that the server wrote. */
export function withDatesFormatted(label: string): string {
  return label.replace(
    /(\d{4}-\d\d-\d\d)(?: to (\d{4}-\d\d-\d\d))?/g,
    (_, from: string, to: string | undefined) => formatDays({ from, to: to ?? from }),
  );
}
