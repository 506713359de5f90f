/**
 * An import job holds the lines of one statement. A line is staged first, which touches no account, and is then
 * matched to what the book already has, or imported as something new.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { RecordedEvent, Status } from '@counterfoil/ledger';
import { withPlaces, type Quantity } from '@counterfoil/money';
import type { ReceiptType } from '@counterfoil/payments';
import { datedSort, indexName, type IndexEntry, type RecordKind } from '@counterfoil/records';

export const lineStates = [
  'pending',
  'ready',
  'imported',
  'matched',
  'ignored',
  'duplicate',
  'discarded',
] as const;
export type LineState = (typeof lineStates)[number];

/** Where an amount goes. */
export interface LineMapping {
  account?: string;
  unit?: string;
  /** With a party, the line becomes a receipt. Its type follows from the party and the direction, unless it is given. */
  customer?: string;
  vendor?: string;
  receiptType?: ReceiptType;
  /** The amount includes its tax. */
  taxCode?: string;
  note?: string;
}

export interface LinePart extends LineMapping {
  /** With the sign of the line: money in is positive. */
  amount: Quantity;
  /** What it comes to in the currency of the account that it goes to, without a sign. */
  otherAmount?: Quantity;
}

/** A posting on the bank's ledger account. */
export interface PostingLink {
  entry: string;
  posting: number;
  date: IsoDate;
  /** Its status before a line cleared it. */
  status?: Status;
}

export interface BankMovement {
  date: IsoDate;
  amount: Quantity;
  description: string;
  /** The bank's own id, which need not be unique. */
  bankId?: string;
}

export interface StatementLine extends BankMovement {
  id: string;
  job: string;
  bankAccount: string;
  /** The bank's ledger account. */
  account: string;
  state: LineState;
  /** One part if it is mapped, several if it is split. */
  parts?: LinePart[];
  /** Each part becomes an entry of its own. */
  unbundled?: boolean;
  /** The rule that mapped it. */
  rule?: string;
  duplicateOf?: string;
  /** It resembles an earlier line. One that is held is imported only when it is named, or has been mapped. */
  review?: { line: string; reason: string; isHeld?: boolean };
  /** Why it was ignored. */
  reason?: string;
  /** What it was matched to, or posted as. */
  links?: PostingLink[];
  /** What it was linked to until it was last undone. */
  released?: PostingLink[];
  entries?: string[];
  drafts?: string[];
  receipts?: string[];
  payment?: string;
  /** The ids of its files. Only reads have them. */
  attachments?: string[];
}

export interface RunOutcome {
  /** How many lines it changed. */
  changed: number;
  /** How many it could not, and why for the first of them. */
  failed: number;
  failures: { line: string; code: string; detail: string }[];
}

export interface ImportJob {
  id: string;
  /** The name of the imported file. */
  name: string;
  format: string;
  bankAccount: string;
  account: string;
  currency: string;
  /** It stays `staging` if it was interrupted, and is complete when no line is pending or ready. */
  state: 'staging' | 'open' | 'complete';
  /** The day it was made. */
  date: IsoDate;
  from?: IsoDate;
  to?: IsoDate;
  openingBalance?: Quantity;
  closingBalance?: Quantity;
  lineCount: number;
  /** `held` counts those of the pending and ready lines that wait for review. */
  counts: Record<LineState | 'held', number>;
  decisions: string[];
  warnings: string[];
  lastRun?: RunOutcome;
  /** The ids of its files, first that of the statement itself. */
  attachments?: string[];
}

/** What is indexed of each line, to recognise it in a later statement. */
export type KnownLine = [date: IsoDate, amount: Quantity, description: string, bankId?: string];

export const monthOf = (date: IsoDate): string => date.slice(0, 7);
export const byValue = (amount: Quantity): string => withPlaces(amount, 0);
export const isOpen = ({ state }: Pick<StatementLine, 'state'>): boolean =>
  state === 'pending' || state === 'ready';
export const linkKey = ({ entry, posting }: Pick<PostingLink, 'entry' | 'posting'>): string =>
  `${entry} ${posting}`;
export const lineIdOf = (job: string, number: number): string =>
  `${job.replace('import-job', 'statement-line')}-${number}`;

/** The ids of a bank account's jobs, oldest first. */
export const jobsIndex = (bankAccount: string): string => indexName('import-jobs', bankAccount);
export const knownLinesIndex = (bankAccount: string, month: string): string =>
  indexName('known-lines', bankAccount, month);
/** By posting, the line that it belongs to. */
export const claimsIndex = (account: string, month: string): string => indexName('claims', account, month);
/** The entries that a line's drafts have become. */
export const postedDraftsIndex = (line: string): string => indexName('posted-drafts', line);

/** Posting a draft does not update its statement line, so the entry carries the line's id under this tag. */
export const lineTag = 'statement-line';

export function bankIndexEntries(event: RecordedEvent): IndexEntry[] {
  if (event.type !== 'EntryPosted') return [];
  const { tags, reverses, date, postings } = event.data;
  const line = tags?.[lineTag];
  if (line === undefined || reverses !== undefined) return [];
  return [
    [postedDraftsIndex(line), event.id, true],
    [claimsIndex(postings[0]?.account ?? '', monthOf(date)), linkKey({ entry: event.id, posting: 0 }), line],
  ];
}

export const importJobs: RecordKind<ImportJob, 'import-job'> = {
  name: 'import-job',
  path: 'import-jobs',
  columns: ({ id, date, state, bankAccount, name, account }) => ({
    ...{ sort: datedSort(date, id), date, state, party: bankAccount },
    text: [name, account],
  }),
  indexEntries: ({ id, bankAccount }) => [[jobsIndex(bankAccount), id, true]],
};

export const statementLines: RecordKind<StatementLine, 'statement-line'> = {
  name: 'statement-line',
  path: 'statement-lines',
  columns: ({ id, date, state, job, bankAccount, description, amount, bankId }) => ({
    ...{ sort: datedSort(date, id), date, state, party: bankAccount, parent: job },
    text: [description, amount, bankId],
  }),
  indexEntries({
    id,
    bankAccount,
    account,
    state,
    date,
    amount,
    description,
    bankId,
    links = [],
    released = [],
  }) {
    const known: KnownLine =
      bankId === undefined
        ? [date, byValue(amount), description]
        : [date, byValue(amount), description, bankId];
    const claims = (postings: PostingLink[], line: string | null): IndexEntry[] =>
      postings.map((link) => [claimsIndex(account, monthOf(link.date)), linkKey(link), line]);
    const indexEntries = [...claims(released, null), ...claims(links, id)];
    if (state !== 'duplicate')
      indexEntries.push([
        knownLinesIndex(bankAccount, monthOf(date)),
        id,
        state === 'discarded' ? null : known,
      ]);
    return indexEntries;
  },
};
