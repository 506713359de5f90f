/**
 * The moving average. Money leaves an account at its share of the carried value, and the last of it takes all
 * that is left. A debt is the mirror of that. Nothing here depends on the order in which things were entered.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { EntryDraft, PostingDraft } from '@counterfoil/ledger';
import { absolute, add, isNegative, isZero, negate, type Quantity } from '@counterfoil/money';
import { exceeds, Minor, sum } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { exchangeTag, type ForeignAccount, type ForeignMovement } from './movements';

export interface Carried {
  amount: Quantity;
  /** In the book's currency. */
  value: Quantity;
}

export interface CarriedDay extends Carried {
  date: IsoDate;
  /** What the postings up to this day add up to. It differs from `value` by what is still to be realised. */
  posted: Quantity;
  /** What left the account on this day, at its carried value and without a sign. */
  left: Carried;
}

export const nothingCarried: Carried = { amount: '0', value: '0' };

export const totalOf = (all: Carried[]): Carried => ({
  amount: sum(all.map(({ amount }) => amount)),
  value: sum(all.map(({ value }) => value)),
});

export const isNothing = ({ amount, value }: Carried): boolean => isZero(amount) && isZero(value);

const refundsOf = (owner: string): string => `${owner}\trefunds`;

type DayEnd = Carried & Pick<CarriedDay, 'left'>;

/** Within a day, what adds to the balance counts before what takes from it. */
function afterDay(opening: Carried, movements: Carried[], minor: Minor): DayEnd {
  const moved = movements.filter(({ amount }) => !isZero(amount));
  const debits = totalOf(moved.filter(({ amount }) => !isNegative(amount)));
  const credits = totalOf(moved.filter(({ amount }) => isNegative(amount)));
  const isDebt = isNegative(isZero(opening.amount) ? add(debits.amount, credits.amount) : opening.amount);
  const [added, taken] = isDebt ? [credits, debits] : [debits, credits];
  const held = totalOf([isZero(opening.amount) ? nothingCarried : opening, added]);
  const amount = add(held.amount, taken.amount);
  const unsigned = (own: Carried): Carried => ({ amount: absolute(own.amount), value: absolute(own.value) });
  if (isZero(amount)) return { ...nothingCarried, left: unsigned(held) };
  // What goes past zero starts a new balance, at its own rate.
  if (isNegative(amount) !== isDebt)
    return { amount, value: minor.share(taken.value, amount, taken.amount), left: unsigned(held) };
  const value = minor.share(held.value, taken.amount, held.amount);
  return { amount, value: add(held.value, value), left: unsigned({ amount: taken.amount, value }) };
}

/**
 * What an account carries at the end of each day that has a movement. From the day on which something is
 * voided or reversed, the account carries what it would have without it.
 */
export function carriedDays(
  movements: ForeignMovement[],
  bookCurrency: string,
  opening: Carried = nothingCarried,
): CarriedDay[] {
  const minor = new Minor(bookCurrency);
  const byDate = new Map<IsoDate, ForeignMovement[]>();
  for (const movement of movements)
    if (byDate.get(movement.date)?.push(movement) === undefined) byDate.set(movement.date, [movement]);
  const owners = new Map<string, Carried & { days: number[] }>();
  const inEffect: Map<string, Carried>[] = [];
  const ends: DayEnd[] = [];
  let posted = opening.value;
  return [...byDate]
    .sort(([a], [b]) => compareText(a, b))
    .map(([date, own], day): CarriedDay => {
      const netted = new Map<string, Carried>();
      const moved = own.filter(({ isAdjustment }) => !isAdjustment);
      for (const movement of moved) {
        const key = movement.isRefund ? refundsOf(movement.owner) : movement.owner;
        netted.set(key, totalOf([netted.get(key) ?? nothingCarried, movement]));
        const before = owners.get(movement.owner) ?? { ...nothingCarried, days: [] };
        owners.set(movement.owner, { ...totalOf([before, movement]), days: [...before.days, day] });
      }
      inEffect.push(netted);
      let changedFrom = day;
      for (const owner of [...netted.keys()]) {
        const after = owners.get(owner);
        if (after === undefined || !isNothing(after)) continue;
        for (const earlier of after.days)
          for (const key of [owner, refundsOf(owner)]) inEffect[earlier]?.delete(key);
        changedFrom = Math.min(changedFrom, ...after.days);
      }
      let end: DayEnd = ends[changedFrom - 1] ?? { ...opening, left: nothingCarried };
      for (let at = changedFrom; at <= day; at++)
        end = ends[at] = afterDay(end, [...(inEffect[at]?.values() ?? [])], minor);
      posted = add(posted, totalOf(own).value);
      return { ...end, date, posted };
    });
}

/**
 * The entry that adds `gain` to a carried value. It puts the money that left back as it was posted, and takes
 * it out again at its carried value, so that the account holds nothing but its own currency.
 */
export function adjustmentEntry(
  { account, currency, bookCurrency }: ForeignAccount,
  { date, left }: Pick<CarriedDay, 'date' | 'left'>,
  gain: Quantity,
  { exchangeAccount, tag }: { exchangeAccount: string; tag: 'realised' | 'correction' },
): EntryDraft {
  const [minor, inBook] = [new Minor(currency), new Minor(bookCurrency)];
  const amount = isZero(left.amount) ? '1' : left.amount;
  const value = exceeds(negate(gain), left.value) ? negate(gain) : left.value;
  const priced = (quantity: Quantity, price: Quantity): PostingDraft => ({
    account,
    amount: { quantity: minor.shown(quantity), commodity: currency },
    totalPrice: { quantity: inBook.shown(price), commodity: bookCurrency },
    offMarket: true,
    status: 'cleared',
  });
  return {
    date,
    description: `Realised exchange difference on ${account}`,
    tags: { [exchangeTag]: tag },
    postings: [
      priced(amount, add(value, gain)),
      priced(negate(amount), value),
      { account: exchangeAccount, amount: { quantity: inBook.shown(negate(gain)), commodity: bookCurrency } },
    ],
  };
}
