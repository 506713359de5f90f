/** What brings a line into the book: a new entry, a receipt, a payment of documents, or a match. */
import { daysBetween } from '@counterfoil/calendar';
import { postingDate, postingStatus, refuse, type EntryDraft, type PostingDraft } from '@counterfoil/ledger';
import { absolute, isNegative, negate, type Quantity } from '@counterfoil/money';
import {
  receiptRules,
  recordPayment,
  recordReceipt,
  type PaymentInput,
  type ReceiptType,
} from '@counterfoil/payments';
import { equals, sum, usualAccount, type UnitOfWork } from '@counterfoil/records';
import { taxedEntry } from '@counterfoil/tax';
import { amountsOfEntry } from './entry-amounts';
import type { LineChanges } from './job-changes';
import { receiptTypeOf, setParts } from './mapping';
import {
  claimsIndex,
  lineTag,
  linkKey,
  monthOf,
  statementLines,
  type ImportJob,
  type LinePart,
  type PostingLink,
  type StatementLine,
} from './records';

export const usualMatchDays = 7;

export interface ImportTerms {
  /** Without it, what is not a receipt becomes a draft. */
  post?: boolean;
  /** A line without an account is posted to the suspense account. */
  unmapped?: boolean;
}

function holdingAccount({ catalog }: UnitOfWork, amount: Quantity): string {
  if (catalog.settings?.strict) return usualAccount(catalog, 'suspense');
  return isNegative(amount) ? 'Expenses:Unknown' : 'Income:Unknown';
}

export function importLine(changes: LineChanges, id: string, { post, unmapped }: ImportTerms): void {
  const { work } = changes;
  changes.change(id, 'import', unmapped ? ['pending', 'ready'] : ['ready'], (line, job) => {
    work.openDate(line.date);
    const isUnmapped = line.parts === undefined;
    if (isUnmapped) setParts(line, [{ amount: line.amount, account: holdingAccount(work, line.amount) }]);
    const { parts = [], unbundled, state } = line;
    if (state !== 'ready')
      refuse('wrong_state', `the parts of the line ${id} do not add up to it, or lack an account`);
    linking(work, line, () => {
      for (const bundle of unbundled ? parts.map((part) => [part]) : [parts]) {
        const total = sum(bundle.map(({ amount }) => amount));
        const type = receiptTypeOf(bundle[0] ?? {}, total);
        if (type !== undefined) (line.receipts ??= []).push(receiptFor(work, line, job, bundle, type));
        else if (post)
          (line.entries ??= []).push(
            work.post({ ...entryFor(work, line, job, bundle), document: job.id, subLedger: job.id }),
          );
        else {
          const entry = { ...entryFor(work, line, job, bundle), tags: { [lineTag]: id } };
          (line.drafts ??= []).push(work.record({ type: 'DraftSaved', data: { state: 'draft', entry } }));
        }
      }
    });
    // So that rules apply to it again if it is undone.
    if (isUnmapped) delete line.parts;
  });
}

/** Links the line to the postings on its account that `act` makes, and marks them cleared. */
function linking(work: UnitOfWork, line: StatementLine, act: () => void): void {
  const before = work.steps.length;
  act();
  line.state = 'imported';
  line.links = work.steps.slice(before).flatMap((step) =>
    'entry' in step
      ? step.entry.postings.flatMap((posting, index): PostingLink[] => {
          if (posting.account !== line.account) return [];
          posting.status = 'cleared';
          return [{ entry: step.id, posting: index, date: step.entry.date }];
        })
      : [],
  );
}

function entryFor(
  work: UnitOfWork,
  line: StatementLine,
  { currency }: ImportJob,
  parts: LinePart[],
): EntryDraft {
  const { date, description, account } = line;
  const [own, ...others] = amountsOfEntry(work, line, currency, parts);
  return taxedEntry(work, {
    date,
    description,
    unit: parts[0]?.unit,
    postings: [
      { account, ...own, status: 'cleared' },
      ...parts.map((part, index): PostingDraft => ({
        account: part.account ?? '',
        note: part.note,
        taxCode: part.taxCode,
        ...others[index],
      })),
    ],
  });
}

function receiptFor(
  work: UnitOfWork,
  line: StatementLine,
  { currency }: ImportJob,
  parts: LinePart[],
  type: ReceiptType,
): string {
  const total = sum(parts.map(({ amount }) => amount));
  const [{ account, unit, customer, vendor, note, otherAmount } = {} as Partial<LinePart>] = parts;
  const { usual } = receiptRules[type];
  const split = parts.map((part) => ({
    ...{ account: part.account ?? usualAccount(work.catalog, usual ?? 'suspense'), note: part.note },
    taxCode: part.taxCode,
    amount: isNegative(total) ? negate(part.amount) : part.amount,
  }));
  if (parts.length > 1 && parts.some((part) => part.otherAmount !== undefined))
    refuse('invalid_request', 'a transfer with two amounts goes to one account; split it unbundled instead');
  const isArrival = type === 'transfer' && !isNegative(total);
  if (isArrival && parts.length > 1)
    refuse('invalid_request', 'a transfer comes from one account; split it unbundled instead');
  return recordReceipt(work, {
    ...{
      type,
      date: line.date,
      amount: absolute(total),
      currency: currency || undefined,
      party: customer ?? vendor,
      unit,
      notes: note,
    },
    ...{ description: line.description || undefined, statementLine: line.id },
    ...(isArrival
      ? { account, otherAccount: line.account, bankAmount: otherAmount }
      : { account: line.account, split, otherAmount }),
  }).id;
}

export type ApplyTerms = Pick<PaymentInput, 'party' | 'allocations' | 'fee' | 'feeAccount' | 'rate' | 'unit'>;

/** Money in pays invoices, and money out pays bills. A fee is the part of the line that the bank kept. */
export function applyLine(changes: LineChanges, id: string, terms: ApplyTerms): void {
  changes.change(id, 'apply', ['pending', 'ready'], (line, { currency }) => {
    const { date, account, description } = line;
    const side = isNegative(line.amount) ? 'purchase' : 'sale';
    const amount = absolute(sum([line.amount, terms.fee]));
    if (side === 'purchase' && !isNegative(sum([line.amount, terms.fee])))
      refuse('invalid_amount', 'the fee must be less than the line', 'fee');
    linking(changes.work, line, () => {
      const reference = description.slice(0, 200).toWellFormed() || undefined;
      line.payment = recordPayment(changes.work, {
        ...terms,
        side,
        date,
        account,
        amount,
        reference,
        currency: currency || undefined,
      }).id;
    });
  });
}

/** Marks postings as the line's, and clears them. Whoever calls it has checked that they fit. */
export function linkLine(changes: LineChanges, id: string, links: PostingLink[]): void {
  const { work } = changes;
  changes.change(id, 'match', ['pending', 'ready'], (line) => {
    for (const link of links) {
      const other = work.index<string>(claimsIndex(line.account, monthOf(link.date))).get(linkKey(link));
      if (other !== undefined)
        refuse('already_matched', `the entry ${link.entry} already belongs to the line ${other}`);
      if (link.status !== 'cleared')
        work.record({
          type: 'EntryStatusChanged',
          data: { entryId: link.entry, posting: link.posting, status: 'cleared' },
        });
    }
    Object.assign(line, { state: 'matched', links });
  });
}

/** The entries' postings on the line's account must together have its amount and direction. */
export function matchLine(
  changes: LineChanges,
  id: string,
  named: { entry: string; posting?: number }[],
  days: number,
): void {
  const { work } = changes;
  const line = work.copyOf(statementLines, id);
  const { currency } = changes.job(line.job);
  work.need({ entries: named.map(({ entry }) => entry) });
  const found = new Map<string, PostingLink & { quantity: Quantity }>();
  for (const [place, { entry: id, posting: wanted }] of named.entries()) {
    const field = `postings[${place}].entry`;
    const { entry, reversedBy } =
      work.entry(id) ?? refuse('unknown_record', `the book has no entry ${id}`, field);
    if ((reversedBy ?? entry.reverses) !== undefined)
      refuse('not_matchable', 'it was reversed, or is a reversal', field);
    const own = [...entry.postings.entries()].filter(
      ([index, { account, amount }]) =>
        account === line.account && amount.commodity === currency && (wanted ?? index) === index,
    );
    if (own.length === 0)
      refuse('not_matchable', `it has no such posting of ${currency} on ${line.account}`, field);
    for (const [index, posting] of own) {
      const link = {
        entry: id,
        posting: index,
        date: postingDate(entry, posting),
        status: postingStatus(entry, posting),
      };
      if (Math.abs(daysBetween(link.date, line.date)) > days)
        refuse(
          'not_matchable',
          `it is dated ${link.date}, more than ${days} days from the line; "days" widens that`,
          field,
        );
      found.set(linkKey(link), { ...link, quantity: posting.amount.quantity });
    }
  }
  const total = sum(Array.from(found.values(), ({ quantity }) => quantity));
  if (!equals(total, line.amount))
    refuse('not_matchable', `they come to ${total}, and the line is ${line.amount}`, 'postings');
  linkLine(
    changes,
    line.id,
    Array.from(found.values(), ({ entry, posting, date, status }) => ({ entry, posting, date, status })),
  );
}
