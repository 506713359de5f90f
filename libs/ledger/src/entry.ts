/**
 * An entry moves amounts between accounts. Postings are signed, debit positive, and sum to zero in each
 * commodity once those bought or sold are counted at their cost.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { Amount, Lot } from '@counterfoil/money';

export const statuses = ['unmarked', 'pending', 'cleared'] as const;
export type Status = (typeof statuses)[number];

/** A virtual posting need not balance. Balanced virtual postings balance among themselves. */
export const postingKinds = ['real', 'virtual', 'balanced-virtual'] as const;
export type PostingKind = (typeof postingKinds)[number];

export type Tags = Record<string, string>;

/** The balance that the account must have once the posting is counted. */
export interface Assertion extends Amount {
  /** No other commodity may be there. */
  sole?: true;
  /** Sub-accounts count too. */
  inclusive?: true;
}

/** A posting as it is written, before the amount and cost are worked out. */
export interface PostingDraft {
  account: string;
  amount?: Amount;
  kind?: PostingKind;
  /** The price of one unit. */
  price?: Amount;
  /** The price of the whole amount, without its sign. */
  totalPrice?: Amount;
  /** The price says nothing of the market, so it stays out of the price history. */
  offMarket?: true;
  lot?: Lot;
  assertion?: Assertion;
  /** Status and dates stand in for the entry's. */
  status?: Status;
  date?: IsoDate;
  auxDate?: IsoDate;
  note?: string;
  tags?: Tags;
}

export interface Posting extends PostingDraft {
  amount: Amount;
  /** What the posting weighs in the balancing, with its sign, when that is not the amount itself. */
  cost?: Amount;
  amountInferred?: true;
  /** The cost follows from the entry having exactly two commodities. */
  costInferred?: true;
}

/** Where an imported record was written. */
export interface Origin {
  source: string;
  file?: string;
  line?: number;
}

interface EntryHeading {
  date: IsoDate;
  auxDate?: IsoDate;
  description: string;
  status?: Status;
  code?: string;
  note?: string;
  tags?: Tags;
}

export interface EntryDraft extends EntryHeading {
  postings: PostingDraft[];
}

export interface Entry extends EntryHeading {
  postings: Posting[];
  /** The id of the entry that this one cancels. */
  reverses?: string;
  reason?: string;
  origin?: Origin;
}

export function postingDate(entry: Pick<Entry, 'date'>, posting: PostingDraft): IsoDate {
  return posting.date ?? entry.date;
}

export function postingStatus(entry: Pick<Entry, 'status'>, posting: PostingDraft): Status {
  return posting.status ?? entry.status ?? 'unmarked';
}

export function postingKind(posting: PostingDraft): PostingKind {
  return posting.kind ?? 'real';
}

export interface StatusChange {
  status: Status;
  /** The index of one posting. Without it the whole entry changes, postings included. */
  posting?: number;
}

export function withStatus(entry: Entry, { status, posting: changed }: StatusChange): Entry {
  const postings = entry.postings.map((posting, index) => {
    if (changed !== undefined) return index === changed ? { ...posting, status } : posting;
    const following = { ...posting };
    delete following.status;
    return following;
  });
  return changed === undefined ? { ...entry, status, postings } : { ...entry, postings };
}
