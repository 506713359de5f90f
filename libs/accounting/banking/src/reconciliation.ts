/**
 * Explains the gap between a bank's balance and the book's:
 * bank - book = opening difference + lines not in the book - postings on no statement + unexplained.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { isZero, subtract, type Quantity } from '@counterfoil/money';
import { addTo, equals, Minor } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { spanOf } from './duplicates';
import { postedItems, postingsInEffect, type BankPosting, type PostedItem } from './posted-items';
import type { ImportJob, StatementLine } from './records';

export interface Explained<Item> {
  total: Quantity;
  count: number;
  /** The earliest items only, in date order. */
  items: Item[];
}

export interface UnbookedLine extends Pick<StatementLine, 'id' | 'date' | 'description' | 'state'> {
  /** The part of the line's amount that is not in the book on that day. */
  amount: Quantity;
}

export interface Reconciliation {
  date: IsoDate;
  currency: string;
  /** Absent if no statement has stated a balance. */
  bankBalance?: Quantity;
  bookBalance: Quantity;
  difference?: Quantity;
  /** Before the first line that was ever imported. */
  opening: { date?: IsoDate; bank?: Quantity; book: Quantity; difference?: Quantity };
  /** Pending and ignored lines, drafts, and lines whose entry was reversed or is dated later. */
  notInBook: Explained<UnbookedLine>;
  /** Such as cheques that have not been cashed. */
  notOnStatement: Explained<PostedItem>;
  /** What the bank's balance moved by beyond the imported lines. It means that a statement is missing. */
  unexplained?: Quantity;
  /** Nothing is left but postings that the bank has yet to see. */
  isReconciled: boolean;
}

export interface ReconciliationInput {
  date: IsoDate;
  currency: string;
  /** The bank's balance at the end of that day, if it is known from elsewhere. */
  bankBalance?: Quantity;
  jobs: ImportJob[];
  /** All of the account's, but no duplicate or discarded ones. */
  lines: Pick<StatementLine, 'id' | 'date' | 'amount' | 'description' | 'state'>[];
  /** Up to the date, each with the line that it belongs to. */
  postings: (BankPosting & { line?: string })[];
  voided: ReadonlySet<string>;
}

const explainedItemsMax = 1_000;

export function reconcile(input: ReconciliationInput): Reconciliation {
  const { date, currency } = input;
  const minor = new Minor(currency);
  const total = (items: { amount: Quantity }[]): Quantity => minor.sum(items.map(({ amount }) => amount));
  const movedBy = (day: IsoDate): Quantity => total(input.lines.filter((line) => line.date <= day));
  const lines = input.lines.filter((line) => line.date <= date);
  const [start] = spanOf(input.lines);

  const stated = input.jobs
    .filter(
      ({ closingBalance, to, state, counts }) =>
        closingBalance && to && state !== 'staging' && counts.discarded === 0,
    )
    .sort((a, b) => compareText(a.to ?? '', b.to ?? ''));
  const openingBy = ({ closingBalance = '0', to = '' }: ImportJob): Quantity =>
    subtract(closingBalance, movedBy(to));
  // Of two statements that end on one day, the later download is the more complete.
  const nearest = stated.findLast(({ to = '' }) => to <= date) ?? stated[0];
  const bankBalance = input.bankBalance ?? (nearest && minor.sum([openingBy(nearest), total(lines)]));
  const earliest = stated.findLast(({ to }) => to === stated[0]?.to);
  const bankOpening =
    stated.find(({ from, openingBalance }) => from === start && openingBalance)?.openingBalance ??
    (earliest ? openingBy(earliest) : bankBalance && subtract(bankBalance, total(lines)));

  const booked = new Map(lines.map(({ id }) => [id, '0']));
  const opening: BankPosting[] = [];
  const outstanding: BankPosting[] = [];
  for (const posting of postingsInEffect(input.postings, input.voided) as ReconciliationInput['postings']) {
    const isOpening =
      posting.isOpening ||
      posting.date < (start ?? '') ||
      (posting.date === start && equals(posting.amount, bankOpening ?? '0'));
    if (posting.line !== undefined && booked.has(posting.line)) addTo(booked, posting.line, posting.amount);
    else (isOpening && posting.line === undefined ? opening : outstanding).push(posting);
  }
  const unbooked = lines
    .map((line) => ({ ...line, amount: minor.shown(subtract(line.amount, booked.get(line.id) ?? '0')) }))
    .filter(({ amount }) => !isZero(amount));
  function explained<Item extends { date: IsoDate; amount: Quantity }>(items: Item[]): Explained<Item> {
    const first = items.sort((a, b) => compareText(a.date, b.date)).slice(0, explainedItemsMax);
    return { total: total(items), count: items.length, items: first };
  }
  const less = (left: Quantity | undefined, ...terms: Quantity[]): Quantity | undefined =>
    left && minor.shown(subtract(left, minor.sum(terms)));
  const bookBalance = total(input.postings);
  const openingDifference = less(bankOpening, total(opening));
  const unexplained = less(bankBalance, bankOpening ?? '0', total(lines));
  return {
    ...{ date, currency, bankBalance, bookBalance, difference: less(bankBalance, bookBalance) },
    opening: { date: start, bank: bankOpening, book: total(opening), difference: openingDifference },
    notInBook: explained(unbooked),
    notOnStatement: explained(postedItems(outstanding)),
    unexplained,
    isReconciled:
      unbooked.length === 0 &&
      [openingDifference, unexplained].every((figure) => figure !== undefined && isZero(figure)),
  };
}
