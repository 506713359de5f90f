/** The dates of a schedule, and the shares of a spread. */
import { advance, dateOf, dateParts, daysInMonth, isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { todayIn, type BookSettings } from '@counterfoil/ledger';
import { multiply, shiftPoint, subtract, type Quantity } from '@counterfoil/money';
import { exceeds, isPositive, Minor } from '@counterfoil/records';
import type { PostingSchedule, Recurrence } from './records';

export interface PlannedOccurrence {
  ordinal: number;
  date: IsoDate;
  /** Of a spread: this share, and what is left after it. */
  amount?: Quantity;
  left?: Quantity;
}

export const reachedOf = ({ counts }: Pick<PostingSchedule, 'counts'>): number =>
  counts.posted + counts.held + counts.skipped;

/** Undefined past the end. Each is counted from the start, so that February does not move the 31st for good. */
export function occurrenceDate(recurrence: Recurrence, ordinal: number): IsoDate | undefined {
  const { start, every, interval = 1, monthEnd, count = Infinity, end } = recurrence;
  if (ordinal > count) return undefined;
  const reached = advance(start, every, interval * (ordinal - 1));
  if (!isIsoDate(reached)) return undefined;
  const [year, month] = dateParts(reached);
  const date = monthEnd ? dateOf(year, month, daysInMonth(year, month)) : reached;
  return end !== undefined && date > end ? undefined : date;
}

/** Equal shares, of which the last takes the remainder. They are rounded down if it would otherwise get nothing. */
export function shareOf(amount: Quantity, count: number, ordinal: number, minor: Minor): Quantity {
  const nearest = minor.share(amount, '1', String(count));
  const allButLast = (share: Quantity): Quantity => multiply(share, String(count - 1));
  const share =
    !isPositive(nearest) || exceeds(amount, allButLast(nearest))
      ? nearest
      : subtract(nearest, shiftPoint('1', -minor.places));
  return minor.shown(ordinal < count ? share : subtract(amount, allButLast(share)));
}

export function shareAt(
  { spread, count = 1, currency = '' }: PostingSchedule,
  ordinal: number,
): Quantity | undefined {
  return spread && shareOf(spread.amount, count, ordinal, new Minor(currency));
}

/** The next dates, at most `limit` of them. What is held or skipped stays in `left`. */
export function upcomingOf(schedule: PostingSchedule, limit: number): PlannedOccurrence[] {
  const planned: PlannedOccurrence[] = [];
  let { left } = schedule;
  for (
    let ordinal = reachedOf(schedule) + 1;
    schedule.state === 'active' && planned.length < limit;
    ordinal++
  ) {
    const date = occurrenceDate(schedule, ordinal);
    if (date === undefined) break;
    const amount = shareAt(schedule, ordinal);
    left &&= subtract(left, amount ?? '0');
    planned.push({ ordinal, date, amount, left });
  }
  return planned;
}

const quarterHourMs = 15 * 60_000;
/** No time zone is further ahead of UTC than 14 hours, or behind it than 12. */
const [quartersAheadMax, quartersBehindMax] = [14 * 4, 12 * 4];

/** The instant at which a day begins in the book's time zone. */
export function beginningOf(date: IsoDate, settings: BookSettings | undefined): string {
  const instant = (quarters: number): Date =>
    new Date(Date.parse(`${date}T00:00:00Z`) + quarters * quarterHourMs);
  let [before, within] = [-quartersAheadMax - 1, quartersBehindMax];
  while (within - before > 1) {
    const middle = Math.floor((before + within) / 2);
    if (todayIn(settings, instant(middle)) < date) before = middle;
    else within = middle;
  }
  return instant(within).toISOString();
}
