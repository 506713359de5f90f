/**
 * A floor is the least that an account may hold. A back-dated entry changes every later day, so each of
 * them is checked. Entries recorded together are judged together, by the balances that they leave.
 */
import { describeAmount, Sum, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { Entry } from './entry';
import { timelineOf, type BookState } from './history';
import { refuse } from './refusal';
import { movementOf, Timeline } from './timeline';

export function checkFloors(entries: Entry[], state: BookState): void {
  for (const [account, added] of flooredMovements(entries, state)) {
    const floor = state.catalog.get('account', account)?.floor;
    const low = floor && firstDayBelow(floor, timelineOf(state, account), added);
    if (floor === undefined || low === undefined) continue;
    const balance = describeAmount({ quantity: low.balance.quantity, commodity: floor.commodity });
    const detail = `${account} would hold ${balance} on ${low.date}, below its floor of ${describeAmount(floor)}`;
    refuse('below_floor', detail);
  }
}

/** Tries groups of entries one after another, as if each had been recorded, without changing the state. */
export function checkFloorsInSequence(groups: Entry[][], state: BookState): void {
  const timelines = new Map(
    [...state.timelines].map(([account, line]) => [account, new Timeline(line.movements())]),
  );
  const trial = { ...state, timelines };
  for (const entries of groups) {
    checkFloors(entries, trial);
    for (const [account, added] of flooredMovements(entries, trial)) {
      for (const movement of added.movements()) timelineOf(trial, account).add(movement);
    }
  }
}

function flooredMovements(entries: Entry[], { catalog }: BookState): Map<string, Timeline> {
  const added = new Map<string, Timeline>();
  for (const entry of entries) {
    for (const posting of entry.postings) {
      if (catalog.get('account', posting.account)?.floor?.commodity !== posting.amount.commodity) continue;
      const timeline = added.get(posting.account) ?? new Timeline();
      timeline.add(movementOf(entry, posting));
      added.set(posting.account, timeline);
    }
  }
  return added;
}

/** A day counts only if the new entries lower it, so that money can always be paid in. */
function firstDayBelow(
  floor: Amount,
  recorded: Timeline,
  added: Timeline,
): { date: string; balance: Sum } | undefined {
  const addedDays = added.daysAfter(floor.commodity, '');
  const from = addedDays[0]?.date;
  if (from === undefined || addedDays.every(({ change }) => change.sign >= 0)) return undefined;
  const days = [
    ...recorded.daysAfter(floor.commodity, from).map((day) => ({ ...day, isAdded: false })),
    ...addedDays.map((day) => ({ ...day, isAdded: true })),
  ].sort((a, b) => compareText(a.date, b.date));

  const least = new Sum().add(floor.quantity);
  const headroom = recorded.balance(floor.commodity, from).subtractSum(least);
  const effect = new Sum();
  for (const [index, { date, change, isAdded }] of days.entries()) {
    headroom.addSum(change);
    if (isAdded) effect.addSum(change);
    const endsDay = days[index + 1]?.date !== date;
    if (endsDay && effect.sign < 0 && headroom.sign < 0) return { date, balance: headroom.addSum(least) };
  }
  return undefined;
}
