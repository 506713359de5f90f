/**
 * An entry moves amounts between accounts. Postings are signed, debit positive, and sum to zero in each
 * commodity once those bought or sold are counted at their cost.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { Amount, Lot, Quantity } from '@counterfoil/money';
import type { Activity } from './company/roles';

export const statuses = ['unmarked', 'pending', 'cleared'] as const;
export type Status = (typeof statuses)[number];

/** A virtual posting need not balance. Balanced virtual postings balance among themselves. */
export const postingKinds = ['real', 'virtual', 'balanced-virtual'] as const;
export type PostingKind = (typeof postingKinds)[number];

export type EntryKind = 'opening' | 'regular' | 'adjusting' | 'closing' | 'post-close';

export type Tags = Record<string, string>;

/** The balance that the account must have once the posting is counted. */
export interface Assertion extends Amount {
  /** No other commodity may be there. */
  sole?: true;
  /** Sub-accounts count too. */
  inclusive?: true;
}

/** How a journal spelled something, where that is not the plain way. It changes no figure. */
export interface Written {
  /** The note with its own spacing. */
  note?: string;
  /** The note does not start on the line that it is about, or goes on below it. */
  noteBelow?: 'wholly' | 'partly';
  /** The expression that gave the amount, or a goal's amount in its own style. */
  amount?: string;
  /** The price after an assertion, which means nothing. */
  assertionPrice?: string;
  /** The expressions that gave typed tags their values. */
  tags?: Tags;
}

export interface Annotations {
  note?: string;
  tags?: Tags;
  written?: Written;
}

/** A posting as it is written, before the amount and cost are worked out. */
export interface PostingDraft extends Annotations {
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
  /** The status and dates, if given, override the entry's. */
  status?: Status;
  date?: IsoDate;
  auxDate?: IsoDate;
  /** Its part of the cash-flow statement, instead of its account's. */
  activity?: Activity;
  /** The tax code that it falls under or, on a tax account, whose tax it is. */
  taxCode?: string;
  /** A rule made it, or a report did. */
  generated?: true;
  /** Its amount is whatever its assertion called for. */
  assigned?: true;
  /** When a timelog session began and ended, as YYYY-MM-DDTHH:MM:SS. */
  clock?: { in: string; out: string };
}

export interface Posting extends PostingDraft {
  amount: Amount;
  /** The signed amount that counts when the entry is balanced, if that is not `amount` itself. */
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

/** The tax of an entry under one code. It is above zero for a sale or a purchase, and below for a refund. */
export interface EntryTax {
  code: string;
  side: 'sale' | 'purchase';
  currency: string;
  base: Quantity;
  /** Only what is recoverable. Withheld tax has the opposite sign of its base. */
  tax: Quantity;
  account: string;
  isWithheld?: true;
  /** Under reverse charge, what is owed to the state, and in which account. */
  selfAssessed?: Quantity;
  reverseAccount?: string;
}

interface EntryHeading extends Annotations {
  date: IsoDate;
  auxDate?: IsoDate;
  description: string;
  status?: Status;
  code?: string;
  /** A reversal has the kind of what it reverses. Left out, it is a regular entry. */
  kind?: EntryKind;
  unit?: string;
  subLedger?: string;
  /** The entry has a posting on each of their accounts, if only of zero, by which the tax report finds it. */
  taxes?: EntryTax[];
  /** The ids of its files, such as a receipt. Each is the SHA-256 of the file. */
  attachments?: string[];
}

export interface EntryDraft extends EntryHeading {
  postings: PostingDraft[];
}

export interface Entry extends EntryHeading {
  postings: Posting[];
  /** In a strict book, such as JE-2025-000-0000000001. */
  number?: string;
  /** The id of the entry that this one cancels. */
  reverses?: string;
  reason?: string;
  origin?: Origin;
  /** The id of the document that posted it, through which alone it is undone. */
  document?: string;
  /** The id of the payment that it is part of. A payment's entries together are one line at the bank. */
  payment?: string;
}

export function postingDate(entry: Pick<Entry, 'date'>, posting: PostingDraft): IsoDate {
  return posting.date ?? entry.date;
}

export function postingAuxDate(entry: Pick<Entry, 'date' | 'auxDate'>, posting: PostingDraft): IsoDate {
  return posting.auxDate ?? entry.auxDate ?? postingDate(entry, posting);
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

/** One written posting becomes several when its amount is worked out in several commodities. */
export function continues(posting: Posting, previous: Posting | undefined): boolean {
  if (previous?.account !== posting.account || previous.kind !== posting.kind) return false;
  if (posting.generated)
    return (
      previous.generated === true &&
      previous.note === posting.note &&
      previous.amount.commodity < posting.amount.commodity
    );
  return posting.amountInferred
    ? previous.amountInferred === true
    : posting.assigned === true && previous.assigned === true && previous.assertion === undefined;
}

/** The postings as they were written, each with its parts. */
export function writtenPostings({ postings }: Pick<Entry, 'postings'>): [Posting, ...Posting[]][] {
  const groups: [Posting, ...Posting[]][] = [];
  for (const [index, posting] of postings.entries()) {
    if (continues(posting, postings[index - 1])) groups.at(-1)?.push(posting);
    else groups.push([posting]);
  }
  return groups;
}
