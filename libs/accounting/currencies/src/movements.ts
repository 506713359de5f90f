/** Postings that have a value in another currency, and the indexes in which the writer finds them. */
import type { IsoDate } from '@counterfoil/calendar';
import { postingDate, type Entry } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import { indexName, kindNameOf, type IndexEntry } from '@counterfoil/records';

export interface ForeignAccount {
  account: string;
  currency: string;
  bookCurrency: string;
}

export interface ForeignMovement extends ForeignAccount {
  date: IsoDate;
  /** The document or plain entry that it is part of. A void or reversal has the owner of what it undoes. */
  owner: string;
  amount: Quantity;
  /** In the book's currency. */
  value: Quantity;
  /** It changes the carried value, and moves no money. */
  isAdjustment?: true;
  /** It gives back its owner's money, which unlike a void undoes nothing. */
  isRefund?: true;
}

/** The tag of an entry that adjusts a carried value. It is `realised`, or `correction` if a user posts it. */
export const exchangeTag = 'exchange-difference';

export const isExchangeAdjustment = ({ tags }: Pick<Entry, 'tags'>): boolean =>
  tags?.[exchangeTag] !== undefined;

/** An invoice or bill has money of its own only where it moves a payment between its units, which nets to nothing. */
const owningKinds = ['receipt', 'payment', 'credit-note', 'invoice', 'bill'];

function ownerOf(
  id: string,
  { payment, document, reverses }: Entry,
): Pick<ForeignMovement, 'owner' | 'isRefund'> {
  if (payment !== undefined) return { owner: payment };
  if (document === undefined || !owningKinds.includes(kindNameOf(document))) return { owner: reverses ?? id };
  // Of a payment's entries, only a refund moves money without being part of its line at the bank.
  return { owner: document, isRefund: kindNameOf(document) === 'payment' || undefined };
}

export function foreignMovementsOf(id: string, entry: Entry): ForeignMovement[] {
  const movements: ForeignMovement[] = [];
  for (const posting of entry.postings) {
    const { account, amount, cost, kind } = posting;
    if (cost === undefined || kind !== undefined) continue;
    movements.push({
      account,
      currency: amount.commodity,
      bookCurrency: cost.commodity,
      date: postingDate(entry, posting),
      ...ownerOf(id, entry),
      amount: amount.quantity,
      value: cost.quantity,
      isAdjustment: isExchangeAdjustment(entry) || undefined,
    });
  }
  return movements;
}

export const isOn = (foreign: ForeignAccount, { account, currency, bookCurrency }: ForeignAccount): boolean =>
  account === foreign.account && currency === foreign.currency && bookCurrency === foreign.bookCurrency;

export const movementsOfDay = (account: string, date: IsoDate): string =>
  indexName('foreign-day', account, date);
export const movementsOfOwner = (owner: string): string => indexName('foreign-owner', owner);
/** Its members are the days on which a user has corrected the account's carried value. */
export const correctionsOf = (account: string): string => indexName('foreign-corrections', account);

export function foreignMovementIndexEntries(id: string, entry: Entry): IndexEntry[] {
  return foreignMovementsOf(id, entry).flatMap((movement, place) => {
    const { account, date, owner, isAdjustment } = movement;
    const indexEntries: IndexEntry[] = [[movementsOfDay(account, date), `${id} ${place}`, movement]];
    if (!isAdjustment) indexEntries.push([movementsOfOwner(owner), `${id} ${place}`, movement]);
    else if (entry.tags?.[exchangeTag] !== 'realised')
      indexEntries.push([correctionsOf(account), date, true]);
    return indexEntries;
  });
}
