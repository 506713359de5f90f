/** What a book holds on a bank's account, in the pieces that a statement would show. */
import type { IsoDate } from '@counterfoil/calendar';
import { isExchangeAdjustment } from '@counterfoil/currencies';
import { postingDate, postingStatus, type Entry } from '@counterfoil/ledger';
import { add, isZero, type Quantity } from '@counterfoil/money';
import type { PostingLink } from './records';

export interface BankPosting extends PostingLink {
  amount: Quantity;
  commodity: string;
  description: string;
  /**
   * Postings with one owner are cancelled together. It is the id of the payment or receipt, of the entry that
   * is reversed, or else of the posting's own entry.
   */
  owner: string;
  isPayment?: true;
  isReversal?: true;
  isOpening?: true;
  /** It came from a bank's file, so the bank would report it on no other day. */
  isDatedByBank?: true;
}

export interface PostedItem {
  date: IsoDate;
  amount: Quantity;
  description: string;
  postings: PostingLink[];
  isDatedByBank?: true;
}

export function bankPostingOf(id: string, entry: Entry, index: number): BankPosting | undefined {
  const posting = entry.postings[index];
  if (posting === undefined || isExchangeAdjustment(entry)) return undefined;
  const { payment, document, reverses, description, kind, origin } = entry;
  return {
    ...{
      entry: id,
      posting: index,
      date: postingDate(entry, posting),
      status: postingStatus(entry, posting),
    },
    ...{ amount: posting.amount.quantity, commodity: posting.amount.commodity, description },
    owner: payment ?? (document?.startsWith('receipt-') ? document : (reverses ?? id)),
    isPayment: payment !== undefined || undefined,
    isReversal: reverses !== undefined || undefined,
    isOpening: kind === 'opening' || undefined,
    isDatedByBank: /\.[cst]sv$/i.test(origin?.file ?? '') || undefined,
  };
}

/** Leaves out what was reversed or voided, together with what cancels it. `voided` holds ids of payments and receipts. */
export function postingsInEffect(postings: BankPosting[], voided: ReadonlySet<string>): BankPosting[] {
  const totals = new Map<string, Quantity>();
  for (const { owner, isReversal } of postings) if (isReversal || voided.has(owner)) totals.set(owner, '0');
  for (const { owner, amount } of postings)
    if (totals.has(owner)) totals.set(owner, add(totals.get(owner) ?? '0', amount));
  return postings.filter(({ owner }) => !totals.has(owner) || !isZero(totals.get(owner) ?? '0'));
}

/** A payment of several documents is several entries, but one line at the bank. */
export function postedItems(postings: BankPosting[]): PostedItem[] {
  const items = new Map<string, PostedItem>();
  for (const {
    entry,
    posting,
    date,
    status,
    amount,
    description,
    owner,
    isPayment,
    isDatedByBank,
  } of postings) {
    const key = isPayment ? `${owner} ${date}` : `${entry} ${posting}`;
    const item = items.get(key);
    if (item === undefined)
      items.set(key, {
        date,
        amount,
        description,
        postings: [{ entry, posting, date, status }],
        isDatedByBank,
      });
    else {
      item.amount = add(item.amount, amount);
      item.postings.push({ entry, posting, date, status });
    }
  }
  return [...items.values()].filter(({ amount }) => !isZero(amount));
}

/** Those that a line may still be matched to. */
export function matchableItems(
  postings: BankPosting[],
  voided: ReadonlySet<string>,
  isClaimed: (link: PostingLink) => boolean,
): PostedItem[] {
  const free = postingsInEffect(postings, voided).filter(
    ({ owner, isReversal, isOpening }) => !isReversal && !isOpening && !voided.has(owner),
  );
  return postedItems(free).filter((item) => !item.postings.some(isClaimed));
}
