/** Pairs a statement's lines with posted items of the same amount and direction, in time proportional to their number. */
import { daysBetween, type IsoDate } from '@counterfoil/calendar';
import { byValue, type BankMovement } from './records';
import type { PostedItem } from './posted-items';

type Dated = Pick<BankMovement, 'date' | 'amount'>;

interface OnDay<Value> {
  day: number;
  value: Value;
}

export function matchItems<Line extends Dated>(
  lines: Line[],
  items: PostedItem[],
  days: number,
): Map<Line, PostedItem> {
  const dayNumbers = new Map<IsoDate, number>();
  function byAmount<Value extends Dated>(values: Value[]): Map<string, OnDay<Value>[]> {
    const groups = new Map<string, OnDay<Value>[]>();
    for (const value of values) {
      const day = dayNumbers.get(value.date) ?? daysBetween('2000-01-01', value.date);
      dayNumbers.set(value.date, day);
      const amount = byValue(value.amount);
      if (groups.get(amount)?.push({ day, value }) === undefined) groups.set(amount, [{ day, value }]);
    }
    for (const group of groups.values()) group.sort((a, b) => a.day - b.day);
    return groups;
  }
  const matches = new Map<Line, PostedItem>();
  const [exact, loose] = [true, undefined].map((flag) =>
    byAmount(items.filter(({ isDatedByBank }) => isDatedByBank === flag)),
  );
  for (const [amount, own] of byAmount(lines)) {
    for (const [line, item] of earliestFirst(own, exact?.get(amount) ?? [], 0)) matches.set(line, item);
    const [left, candidates] = [own.filter(({ value }) => !matches.has(value)), loose?.get(amount) ?? []];
    // Nearest dates make the likeliest pairs, but can strand both ends of a regular series, which would then be booked twice.
    const [most, nearest] = [earliestFirst(left, candidates, days), nearestFirst(left, candidates, days)];
    for (const [line, item] of nearest.length < most.length ? most : nearest) matches.set(line, item);
  }
  return matches;
}

/**
 * Pairs each line with the earliest item in reach, which gives the most pairs possible. Both lists are in
 * date order.
 */
function earliestFirst<Line>(
  lines: OnDay<Line>[],
  items: OnDay<PostedItem>[],
  days: number,
): [Line, PostedItem][] {
  const pairs: [Line, PostedItem][] = [];
  let next = 0;
  for (const { day, value } of lines) {
    while ((items[next]?.day ?? Infinity) < day - days) next++;
    const item = items[next];
    if (item === undefined || item.day > day + days) continue;
    pairs.push([value, item.value]);
    next++;
  }
  return pairs;
}

function nearestFirst<Line>(
  lines: OnDay<Line>[],
  items: OnDay<PostedItem>[],
  days: number,
): [Line, PostedItem][] {
  const byDay = new Map<number, PostedItem[]>();
  for (const { day, value } of items.toReversed())
    if (byDay.get(day)?.push(value) === undefined) byDay.set(day, [value]);
  const pairs: [Line, PostedItem][] = [];
  let left = lines;
  for (let distance = 0; distance <= days && left.length > 0 && pairs.length < items.length; distance++)
    left = left.filter(({ day, value }) => {
      const item = byDay.get(day - distance)?.pop() ?? byDay.get(day + distance)?.pop();
      if (item !== undefined) pairs.push([value, item]);
      return item === undefined;
    });
  return pairs;
}
