/**
 * No more can flow in or out than the cash lines of an entry show. Where its other lines come to more, they pay
 * for each other, as a mortgage does for a building, and that part is no cash flow (IAS 7.43).
 */
import { weightOf, type Activity, type Posting, type Role } from '@counterfoil/ledger';
import { absolute, add, compare, isNegative, negate, subtract, type Quantity } from '@counterfoil/money';

interface Classified {
  role?: Role;
  activity?: Activity;
}

interface Line extends Classified {
  index: number;
  /** Debit positive. */
  weight: Quantity;
}

/** A loan pays for the asset before it pays for the fees and tax that come with it. */
const offsetOrder = ['investing', 'financing', 'operating', 'exchange'];

const totalOf = (lines: Line[]): Quantity => lines.reduce((total, { weight }) => add(total, weight), '0');
const least = (...all: Quantity[]): Quantity => all.reduce((a, b) => (compare(a, b) <= 0 ? a : b));
const isPositive = (quantity: Quantity): boolean => compare(quantity, '0') > 0;

/** By posting, the part of its weight that moves no cash. Undefined if there is none. */
export function nonCashParts(
  postings: Posting[],
  traits: Classified[],
): (Quantity | undefined)[] | undefined {
  const first = traits.find(({ activity }) => activity !== undefined)?.activity;
  if (traits.every(({ activity = first }) => activity === first)) return undefined;
  const parts: (Quantity | undefined)[] = [];
  for (const commodity of new Set(postings.map((posting) => weightOf(posting).commodity))) {
    const lines = postings.flatMap((posting, index): Line[] =>
      posting.kind === undefined && weightOf(posting).commodity === commodity
        ? [{ ...traits[index], index, weight: weightOf(posting).quantity }]
        : [],
    );
    const sides = [lines, lines.map((line) => ({ ...line, weight: negate(line.weight) }))].map(outflowsOf);
    const offset = least(...sides.map(({ beyondCash }) => beyondCash));
    for (const [side, { activities }] of sides.entries())
      for (const [index, part] of taken(offset, activities)) parts[index] = side === 0 ? part : negate(part);
  }
  return parts.length > 0 ? parts : undefined;
}

/** The lines of each activity that comes to a debit, and by how much these exceed the cash that was credited. */
function outflowsOf(lines: Line[]): { activities: Line[][]; beyondCash: Quantity } {
  const rank = (activity: Activity): number => offsetOrder.findIndex((kind) => activity.startsWith(kind));
  const activities = [...new Set(lines.flatMap(({ activity }) => activity ?? []))]
    .sort((a, b) => rank(a) - rank(b) || a.localeCompare(b))
    .map((wanted) => lines.filter(({ activity }) => activity === wanted))
    .filter((own) => isPositive(totalOf(own)));
  const paid = absolute(totalOf(lines.filter(({ role, weight }) => role === 'cash' && isNegative(weight))));
  return { activities, beyondCash: subtract(totalOf(activities.flat()), paid) };
}

function* taken(amount: Quantity, activities: Line[][]): Iterable<[index: number, part: Quantity]> {
  let left = amount;
  for (const lines of activities) {
    let room = totalOf(lines);
    for (const { index, weight } of lines) {
      const part = least(left, room, weight);
      if (!isPositive(part)) continue;
      yield [index, part];
      [left, room] = [subtract(left, part), subtract(room, part)];
    }
  }
}
