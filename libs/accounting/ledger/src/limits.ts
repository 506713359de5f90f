/**
 * A floor is the least that an account may hold, and a ceiling the most. A back-dated entry changes every later day,
 * so each of them is checked. What is recorded together is judged together, by the balances that it leaves.
 * A reservation counts against the limit that it moves towards, and makes no room under the other.
 */
import { compare, describeAmount, isNegative, negate, Sum, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { parentAccount, type AccountAttributes } from './account';
import type { Catalog } from './catalog';
import type { Entry } from './entry';
import { timelineOf, type BookState } from './history';
import { refuse } from './refusal';
import { movementOf, reservedLine, Timeline, type Movement, type ReservedMovement } from './timeline';

const limitKinds = {
  floor: { inherited: 'subaccountFloor', sign: -1, code: 'below_floor', side: 'below' },
  ceiling: { inherited: 'subaccountCeiling', sign: 1, code: 'above_ceiling', side: 'above' },
} as const;

export type LimitKind = keyof typeof limitKinds;
const bothKinds: LimitKind[] = ['floor', 'ceiling'];

/** An amount that is set aside on an account from a date on, signed like the posting that it may become. */
export interface Reservation {
  account: string;
  date: string;
  amount: Amount;
}

/** The account's own limit, or else the nearest that an ancestor sets for the accounts under it. */
export function limitOf(kind: LimitKind, account: string, catalog: Catalog): Amount | undefined {
  let limit = catalog.get('account', account)?.[kind];
  if (!catalog.hasSubaccountLimits) return limit;
  for (let name = parentAccount(account); name !== undefined && !limit; name = parentAccount(name))
    limit = catalog.get('account', name)?.[limitKinds[kind].inherited];
  return limit;
}

export function isLimited(account: string, catalog: Catalog): boolean {
  return (limitOf('floor', account, catalog) ?? limitOf('ceiling', account, catalog)) !== undefined;
}

export function setsLimit(attributes: AccountAttributes): boolean {
  return bothKinds.some((kind) => attributes[kind] ?? attributes[limitKinds[kind].inherited]);
}

export function reservedMovement({ account, date, amount }: Reservation, isFreed: boolean): ReservedMovement {
  const line = reservedLine(amount.commodity, isNegative(amount.quantity) ? 'floor' : 'ceiling');
  return [account, [date, line, isFreed ? negate(amount.quantity) : amount.quantity]];
}

export function checkLimits(entries: Entry[], state: BookState): void {
  for (const [account, added] of limitedMovements(entries, state)) {
    for (const kind of bothKinds) {
      const limit = limitOf(kind, account, state.catalog);
      const recorded = timelineOf(state, account);
      const breach = limit && firstDayBeyond(kind, limit, recorded, added);
      if (limit === undefined || breach === undefined) continue;
      const { code, side } = limitKinds[kind];
      const balance = describeAmount({ quantity: breach.balance.quantity, commodity: limit.commodity });
      const line = reservedLine(limit.commodity, kind);
      const reserved = recorded.balance(line, breach.date).addSum(added.balance(line, breach.date));
      const counting = reserved.sign === 0 ? '' : ', counting its holds';
      refuse(
        code,
        `${account} would hold ${balance} on ${breach.date}${counting}, ${side} its ${kind} of ${describeAmount(limit)}`,
      );
    }
  }
}

/** Tries groups of entries one after another, as if each had been recorded, without changing the state. */
export function checkLimitsInSequence(groups: Entry[][], state: BookState): void {
  const timelines = new Map(
    [...state.timelines].map(([account, line]) => [account, new Timeline(line.movements())]),
  );
  const trial = { ...state, timelines };
  for (const entries of groups) {
    checkLimits(entries, trial);
    for (const [account, added] of limitedMovements(entries, trial)) {
      for (const movement of added.movements()) timelineOf(trial, account).add(movement);
    }
  }
}

/** An account in use cannot be given a limit that it is already beyond, or limits with nothing between them. */
export function checkNewLimits(
  account: string,
  given: { [Kind in LimitKind]?: Amount | null },
  attributes: AccountAttributes,
  state: BookState,
): void {
  for (const [least, most] of [
    ['floor', 'ceiling'],
    ['subaccountFloor', 'subaccountCeiling'],
  ] as const) {
    const [floor, ceiling] = [attributes[least], attributes[most]];
    if (floor && floor.commodity === ceiling?.commodity && compare(floor.quantity, ceiling.quantity) > 0)
      refuse('invalid_amount', `it is below the floor of ${describeAmount(floor)}`, most);
  }
  for (const kind of bothKinds) {
    const limit = given[kind];
    if (!limit) continue;
    const { commodity } = limit;
    const { sign, code, side } = limitKinds[kind];
    const timeline = timelineOf(state, account);
    const reserved = timeline.balance(reservedLine(commodity, kind));
    const { quantity } = timeline.balance(commodity).addSum(reserved);
    const isInUse = timeline.daysAfter(commodity, '').length > 0 || reserved.sign !== 0;
    if (isInUse && compare(quantity, limit.quantity) * sign > 0)
      refuse(
        code,
        `${account} holds ${describeAmount({ quantity, commodity })}, which is ${side} that ${kind}`,
        kind,
      );
  }
}

function limitedMovements(entries: Entry[], { catalog, reserving = [] }: BookState): Map<string, Timeline> {
  const added = new Map<string, Timeline>();
  const add = (account: string, movement: Movement): void => {
    const timeline = added.get(account) ?? new Timeline();
    timeline.add(movement);
    added.set(account, timeline);
  };
  for (const entry of entries)
    for (const posting of entry.postings)
      if (isLimited(posting.account, catalog)) add(posting.account, movementOf(entry, posting));
  for (const [account, movement] of reserving) if (isLimited(account, catalog)) add(account, movement);
  return added;
}

/** A day counts only if what is added moves it towards the limit, so that an account can always be put right. */
function firstDayBeyond(
  kind: LimitKind,
  limit: Amount,
  recorded: Timeline,
  added: Timeline,
): { date: string; balance: Sum } | undefined {
  const { sign } = limitKinds[kind];
  const lines = [limit.commodity, reservedLine(limit.commodity, kind)];
  const addedDays = lines.flatMap((line) => added.daysAfter(line, ''));
  if (addedDays.every(({ change }) => change.sign !== sign)) return undefined;
  const [from = ''] = addedDays.map(({ date }) => date).sort();
  const days = [
    ...lines.flatMap((line) => recorded.daysAfter(line, from)).map((day) => ({ ...day, isAdded: false })),
    ...addedDays.map((day) => ({ ...day, isAdded: true })),
  ].sort((a, b) => compareText(a.date, b.date));

  const bound = new Sum().add(limit.quantity);
  const excess = new Sum().subtractSum(bound);
  for (const line of lines) excess.addSum(recorded.balance(line, from));
  const effect = new Sum();
  for (const [index, { date, change, isAdded }] of days.entries()) {
    excess.addSum(change);
    if (isAdded) effect.addSum(change);
    const endsDay = days[index + 1]?.date !== date;
    if (endsDay && effect.sign === sign && excess.sign === sign)
      return { date, balance: excess.addSum(bound) };
  }
  return undefined;
}
