/** A bank account's balance in the ledger, against what its movements say that it should carry. */
import type { IsoDate } from '@counterfoil/calendar';
import { postingDate, weightOf, type Entry, type EntryDraft } from '@counterfoil/ledger';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { addTo, kindNameOf, Minor } from '@counterfoil/records';
import { adjustmentEntry, carriedDays, nothingCarried } from './carried-value';
import {
  foreignMovementsOf,
  isExchangeAdjustment,
  isOn,
  type ForeignAccount,
  type ForeignMovement,
} from './movements';

export interface BankCheckTerms extends ForeignAccount {
  date: IsoDate;
  /** The account for realised exchange differences. */
  exchangeAccount: string;
  /** The date of the correcting entry, if `date` is locked. */
  correctOn?: IsoDate;
}

/** In the book's currency and debit positive. `ledger` is `detail` plus the items plus `unexplained`. */
export interface BankCheck {
  ledger: Quantity;
  detail: Quantity;
  /** What the account holds in its own currency. */
  amount: Quantity;
  /** The part of `amount` that was posted without a price, and so is in no other figure. */
  unvalued?: Quantity;
  items: { reason: string; amount: Quantity }[];
  /** A carried value that is wrong, as release 0.1.0 left it when money went out at another rate. */
  unexplained: Quantity;
  /** The entry that brings `unexplained` to zero. It can be posted as it is. */
  correction?: EntryDraft;
}

/**
 * `entries` are all that post to the account, in any order; others are passed over. For an account in the
 * book's currency, `currency` is that.
 */
export function checkBankAccount(
  terms: BankCheckTerms,
  entries: Iterable<{ id: string; entry: Entry }>,
): BankCheck {
  const { account, currency, bookCurrency, date, exchangeAccount, correctOn = date } = terms;
  const minor = new Minor(bookCurrency);
  const movements: ForeignMovement[] = [];
  const items = new Map<string, Quantity>();
  let [ledger, amount, realisedByHand] = ['0', '0', '0'];
  for (const { id, entry } of entries) {
    movements.push(...foreignMovementsOf(id, entry).filter((own) => isOn(terms, own) && own.date <= date));
    for (const posting of entry.postings) {
      if (posting.account !== account || posting.kind !== undefined || postingDate(entry, posting) > date)
        continue;
      const { quantity, commodity } = weightOf(posting);
      const isOwn = posting.amount.commodity === currency;
      if (isOwn) amount = add(amount, posting.amount.quantity);
      if (commodity !== bookCurrency) continue;
      ledger = add(ledger, quantity);
      if (isOwn) continue;
      const isRealised =
        posting.cost === undefined &&
        (isExchangeAdjustment(entry) || entry.postings.some((other) => other.account === exchangeAccount));
      if (kindNameOf(entry.document ?? '') === 'revaluation') addTo(items, 'Revaluation', quantity);
      else if (isRealised) realisedByHand = add(realisedByHand, quantity);
      else addTo(items, `Posted in ${posting.amount.commodity}, not in ${currency}`, quantity);
    }
  }
  const explained = minor.sum(items.values());
  const last = carriedDays(movements, bookCurrency).at(-1);
  const detail = currency === bookCurrency ? amount : (last?.value ?? '0');
  const unexplained = minor.shown(subtract(subtract(ledger, explained), detail));
  const unvalued = currency === bookCurrency ? '0' : subtract(amount, last?.amount ?? '0');
  const check: BankCheck = {
    ledger: minor.shown(ledger),
    detail: minor.shown(detail),
    amount: new Minor(currency).shown(amount),
    unvalued: isZero(unvalued) ? undefined : unvalued,
    items: [...items]
      .filter(([, value]) => !isZero(value))
      .map(([reason, value]) => ({ reason, amount: minor.shown(value) })),
    unexplained,
  };
  if (isZero(unexplained)) return check;
  const correction = adjustmentEntry(
    terms,
    { date: correctOn, left: last?.left ?? nothingCarried },
    subtract(realisedByHand, unexplained),
    { exchangeAccount, tag: 'correction' },
  );
  // A difference that someone posted in the book's currency is taken back, as the adjustment replaces it.
  if (!isZero(realisedByHand))
    correction.postings.push(
      { account, amount: { quantity: minor.shown(negate(realisedByHand)), commodity: bookCurrency } },
      {
        account: exchangeAccount,
        amount: { quantity: minor.shown(realisedByHand), commodity: bookCurrency },
      },
    );
  return { ...check, correction };
}
