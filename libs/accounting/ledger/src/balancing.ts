/**
 * Completes an entry's postings: works out costs, fills in a missing amount, and checks that the rest sums
 * to zero. The API and both journal dialects share this, and differ only in their `BalancingRules`.
 */
import { absolute, Balance, compare, decimalPlaces, describeAmount, divide } from '@counterfoil/money';
import { isNegative, isZero, multiply, negate, negateAmount, subtract, Sum } from '@counterfoil/money';
import { withPlaces, type Amount, type Lot } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { postingKind, type Posting, type PostingDraft } from './entry';
import { attempt, refuse, type Refused } from './refusal';

export interface BalancingRules {
  /** Real and balanced virtual postings make one sum instead of two. */
  oneSum: boolean;
  /**
   * `cost`: a lot's price is its cost. `identity`: only when the posting also has a price; otherwise the
   * lot balances as a commodity of its own. `label`: lots play no part.
   */
  lots: 'cost' | 'identity' | 'label';
  /** Two commodities and no price mean that one was exchanged for the other. */
  inferExchange: boolean;
  /** A missing amount that stands for several commodities adds its extra postings at the end. */
  extrasLast: boolean;
  /** A residue of exactly half the last decimal place passes. */
  halfPasses: boolean;
  /** Any residue passes that the commodity's style is too coarse to show. No book takes such an entry. */
  asDisplayed?: boolean;
}

export const balancingRules = {
  api: { oneSum: false, lots: 'cost', inferExchange: false, extrasLast: false, halfPasses: false },
  ledger: { oneSum: true, lots: 'identity', inferExchange: true, extrasLast: true, halfPasses: true },
  hledger: { oneSum: false, lots: 'label', inferExchange: true, extrasLast: false, halfPasses: true },
} satisfies Record<string, BalancingRules>;

/** The decimals that a commodity is known to have, if it is known. */
export type KnownPlaces = (commodity: string) => number | undefined;

export type Completion = { ok: true; postings: Posting[] } | Refused;

/** What some postings leave over in one commodity, or in one lot of it. */
interface Remainder {
  commodity: string;
  lot?: Lot;
  sum: Sum;
}

const centPlaces = 2;

/** `balancedPostings`, with a refusal as a value. */
export function completePostings(
  drafts: PostingDraft[],
  rules: BalancingRules,
  known: KnownPlaces,
): Completion {
  const outcome = attempt(() => balancedPostings(drafts, rules, known));
  return outcome.ok ? { ok: true, postings: outcome.result } : outcome;
}

/** Fills in the amounts and costs that were left out, and refuses postings that do not balance. */
export function balancedPostings(
  drafts: PostingDraft[],
  rules: BalancingRules,
  known: KnownPlaces,
): Posting[] {
  const plain = completePlain(drafts);
  if (plain !== undefined) return plain;
  const postings = drafts.map((draft) => withCost(draft, rules));
  const extras = new Map<Posting, Posting[]>();
  for (const group of groupsToBalance(postings, rules.oneSum)) {
    const [blank, secondBlank] = group.filter((posting) => posting.amountInferred);
    if (secondBlank !== undefined) {
      const field = `postings[${postings.indexOf(secondBlank)}].amount`;
      refuse('amount_missing', 'only one posting may leave its amount out', field);
    }
    if (blank !== undefined) {
      const rest = fillBlank(blank, group, rules);
      if (rest.length > 0) extras.set(blank, rest);
      continue;
    }
    if (rules.inferExchange) inferExchange(group, rules);
    const residual = residualOf(group, known, rules);
    if (residual.length > 0) refuseUnbalanced(residual, group);
  }
  if (extras.size === 0) return postings;
  if (rules.extrasLast) return [...postings, ...[...extras.values()].flat()];
  return postings.flatMap((posting) => [posting, ...(extras.get(posting) ?? [])]);
}

/**
 * Whether the postings sum to zero, but for the rounding of a unit price. This holds for every recorded
 * entry, in any dialect.
 */
export function isBalanced(postings: Posting[]): boolean {
  const commodity = postings[0]?.amount.commodity;
  if (postings.every(({ amount, kind, cost }) => amount.commodity === commodity && !kind && !cost))
    return postings.reduce((sum, { amount }) => sum.add(amount.quantity), new Sum()).sign === 0;
  const weighed = groupsToBalance(postings, true).flat();
  const leftOver = Balance.of(weighed.map(weightOf)).amounts();
  return leftOver.every(
    ({ commodity, quantity }) => hasUnitPrice(weighed, commodity) && compare(absolute(quantity), '1') <= 0,
  );
}

export function weightOf(posting: Posting): Amount {
  return posting.cost ?? posting.amount;
}

export function groupsToBalance(postings: Posting[], oneSum: boolean): Posting[][] {
  if (postings.every((posting) => posting.kind === undefined)) return [postings];
  if (oneSum) return [postings.filter((posting) => posting.kind !== 'virtual')];
  return ['real', 'balanced-virtual'].map((kind) =>
    postings.filter((posting) => postingKind(posting) === kind),
  );
}

/** The short way for most entries: real postings in one commodity that balance. Undefined for any other. */
function completePlain(drafts: PostingDraft[]): Posting[] | undefined {
  const sum = new Sum();
  let commodity: string | undefined;
  let blanks = 0;
  for (const { amount, kind, price, totalPrice, lot } of drafts) {
    if ((kind ?? price ?? totalPrice ?? lot) !== undefined) return undefined;
    if (amount === undefined) blanks++;
    else if (amount.commodity === (commodity ??= amount.commodity)) sum.add(amount.quantity);
    else return undefined;
  }
  if (commodity === undefined || blanks > 1 || (blanks === 0 && sum.sign !== 0)) return undefined;
  const rest = { quantity: blanks === 0 ? '0' : negate(sum.quantity), commodity };
  return drafts.map((draft): Posting => {
    if (draft.amount !== undefined) return draft as Posting;
    let isBare = true;
    for (const field in draft) isBare &&= field === 'account';
    return isBare
      ? { account: draft.account, amount: rest, amountInferred: true }
      : { ...draft, amount: rest, amountInferred: true };
  });
}

function withCost(draft: PostingDraft, rules: BalancingRules): Posting {
  const { amount } = draft;
  if (amount === undefined)
    return { ...draft, amount: { quantity: '0', commodity: '' }, amountInferred: true };
  const cost = costOf(draft, rules);
  return cost === undefined ? { ...draft, amount } : { ...draft, amount, cost };
}

/** The cost that a posting's own price or lot gives it, which is what counts when the entry is balanced. */
export function costOf(
  { amount, price, totalPrice, lot }: PostingDraft,
  rules: BalancingRules,
): Amount | undefined {
  if (amount === undefined) return undefined;
  const paidIn = (price ?? totalPrice)?.commodity;
  const lotPrice = rules.lots === 'label' ? undefined : lot?.price;
  // A sale leaves the books at what the lot cost, so the gain needs a posting of its own.
  const atLotPrice = paidIn === undefined ? rules.lots === 'cost' : lotPrice?.commodity === paidIn;
  const unitCost = atLotPrice && lotPrice !== undefined ? lotPrice : totalPrice ? undefined : price;
  if (unitCost !== undefined) return costAt(amount, unitCost);
  return totalPrice && isNegative(amount.quantity) ? negateAmount(totalPrice) : totalPrice;
}

function costAt(amount: Amount, unitPrice: Amount): Amount {
  const quantity = withPlaces(
    multiply(amount.quantity, unitPrice.quantity),
    decimalPlaces(unitPrice.quantity),
  );
  return { quantity, commodity: unitPrice.commodity };
}

function remainderKey(posting: Posting, rules: BalancingRules): string {
  const { commodity } = weightOf(posting);
  const lot = ownLot(posting, rules);
  if (lot === undefined) return commodity;
  const price = lot.price && [withPlaces(lot.price.quantity, 0), lot.price.commodity];
  return `${commodity}\0${JSON.stringify([price, lot.date, lot.note, lot.valuation])}`;
}

function ownLot(posting: Posting, rules: BalancingRules): Lot | undefined {
  return rules.lots === 'identity' && posting.cost === undefined ? posting.lot : undefined;
}

function remaindersOf(group: Posting[], rules: BalancingRules): Map<string, Remainder> {
  const remainders = new Map<string, Remainder>();
  for (const posting of group) {
    if (posting.amountInferred) continue;
    const { commodity, quantity } = weightOf(posting);
    const key = remainderKey(posting, rules);
    const remainder = remainders.get(key) ?? { commodity, lot: ownLot(posting, rules), sum: new Sum() };
    remainder.sum.add(quantity);
    remainders.set(key, remainder);
  }
  return remainders;
}

/** Gives the blank posting its amount, and returns more postings if one commodity is not enough. */
function fillBlank(blank: Posting, group: Posting[], rules: BalancingRules): Posting[] {
  const remainders = [...remaindersOf(group, rules).values()];
  const open = remainders
    .filter(({ sum }) => sum.sign !== 0)
    .sort((a, b) => compareText(a.commodity, b.commodity));
  const [first, ...rest] = (open.length > 0 ? open : remainders.slice(0, 1)).map(
    ({ commodity, lot, sum }) => {
      const amount = { quantity: negate(sum.quantity), commodity };
      return lot === undefined ? { amount } : { amount, lot };
    },
  );
  const extras = rest.map((filling): Posting => ({ ...blank, ...filling }));
  Object.assign(blank, first);
  // A balance assertion holds only after all of these postings, so only the last keeps it.
  for (const earlier of [blank, ...extras].slice(0, -1)) delete earlier.assertion;
  return extras;
}

function inferExchange(group: Posting[], rules: BalancingRules): void {
  if (group.some((posting) => posting.cost !== undefined)) return;
  const open = new Map([...remaindersOf(group, rules)].filter(([, { sum }]) => sum.sign !== 0));
  if (open.size !== 2) return;
  const candidates = group.filter((posting) => open.has(remainderKey(posting, rules)));
  const lead = candidates.findLast((posting) => ownLot(posting, rules) !== undefined) ?? candidates[0];
  if (lead === undefined) return;
  const boughtKey = remainderKey(lead, rules);
  const bought = open.get(boughtKey);
  const paid = [...open.values()].find((remainder) => remainder !== bought);
  if (bought === undefined || paid === undefined) return;
  if (bought.commodity === paid.commodity || bought.sum.sign === paid.sum.sign) return;

  const priced = candidates.filter((posting) => remainderKey(posting, rules) === boughtKey);
  const lotPrice = bought.lot?.price?.commodity === paid.commodity ? bought.lot.price : undefined;
  const total = negate(paid.sum.quantity);
  let unshared = total;
  for (const posting of priced) {
    // The last takes what is left, so that rounded shares still sum to the total.
    const share =
      posting === priced.at(-1)
        ? unshared
        : divide(multiply(total, posting.amount.quantity), bought.sum.quantity);
    unshared = subtract(unshared, share);
    posting.cost = lotPrice
      ? costAt(posting.amount, lotPrice)
      : { quantity: share, commodity: paid.commodity };
    posting.costInferred = true;
  }
}

function residualOf(
  group: Posting[],
  known: KnownPlaces,
  { halfPasses, asDisplayed }: BalancingRules,
): Amount[] {
  const leftOver = Balance.of(group.map(weightOf)).amounts();
  return leftOver.filter(({ commodity, quantity }) => {
    const displayed = asDisplayed ? known(commodity) : undefined;
    if (displayed === undefined && !hasUnitPrice(group, commodity)) return true;
    const half = `0.${'0'.repeat(displayed ?? lastPlaceOf(commodity, group, known))}5`;
    return compare(absolute(quantity), half) >= (halfPasses ? 1 : 0);
  });
}

function hasUnitPrice(group: Posting[], commodity: string): boolean {
  return group.some(
    ({ cost, price, lot }) => cost?.commodity === commodity && (price ?? lot?.price) !== undefined,
  );
}

/**
 * The decimals to which an entry must balance: the most that it writes itself, and at least the commodity's
 * known ones, up to two.
 */
function lastPlaceOf(commodity: string, group: Posting[], known: KnownPlaces): number {
  return group
    .filter(
      ({ amount, amountInferred }) =>
        amount.commodity === commodity && !amountInferred && !isZero(amount.quantity),
    )
    .map(({ amount }) => decimalPlaces(amount.quantity))
    .reduce((most, places) => Math.max(most, places), Math.min(known(commodity) ?? centPlaces, centPlaces));
}

function refuseUnbalanced(residual: Amount[], group: Posting[]): never {
  const which = group.every(({ kind }) => kind === 'balanced-virtual')
    ? 'balanced virtual postings'
    : 'postings';
  const detail = `the entry does not balance: its ${which} sum to ${residual.map(describeAmount).join(', ')}`;
  refuse('unbalanced', detail, 'postings', { residual });
}
