import { refuse, reversalOf } from '@counterfoil/ledger';
import { payments } from '@counterfoil/open-items';
import { receipts, voidPayment, voidReceipt } from '@counterfoil/payments';
import { lastDateOf, type UnitOfWork } from '@counterfoil/records';
import type { LineChanges } from './job-changes';
import { claimsIndex, linkKey, monthOf, postedDraftsIndex, type StatementLine } from './records';

export function ignoreLine(changes: LineChanges, id: string, reason?: string): void {
  changes.change(id, 'ignore', ['pending', 'ready'], (line) =>
    Object.assign(line, { state: 'ignored', reason }),
  );
}

/** Unlike an ignored line, a discarded one was never on the account: a later statement may bring it again. */
export function discardLine(changes: LineChanges, id: string): void {
  changes.change(id, 'discard', ['pending', 'ready', 'ignored'], (line) => (line.state = 'discarded'));
}

/** Fetches at once what undoing these lines will look at. */
export function prepareUndo(work: UnitOfWork, lines: StatementLine[]): void {
  work.need({ indexes: lines.flatMap(({ id, drafts }) => (drafts ? postedDraftsIndex(id) : [])) });
  work.needRecords(
    receipts,
    lines.flatMap((line) => line.receipts ?? []),
  );
  work.needRecords(
    payments,
    lines.map(({ payment }) => payment),
  );
  const entries = lines.flatMap((line) => entriesMadeBy(work, line));
  work.need({ entries });
  work.need({ indexes: [...new Set(entries.flatMap((id) => claimsOn(work, id).map(({ index }) => index)))] });
}

function entriesMadeBy(work: UnitOfWork, { id, state, links = [], drafts }: StatementLine): string[] {
  if (state !== 'imported') return [];
  return [
    ...new Set([
      ...links.map(({ entry }) => entry),
      ...(drafts ? work.index(postedDraftsIndex(id)).keys() : []),
    ]),
  ];
}

function claimsOn(work: UnitOfWork, id: string): { index: string; key: string }[] {
  const { date = '', postings = [] } = work.entry(id)?.entry ?? {};
  return postings.map(({ account }, posting) => ({
    index: claimsIndex(account, monthOf(date)),
    key: linkKey({ entry: id, posting }),
  }));
}

/** Whatever the line brought is taken back on its own day, and it is pending again. A duplicate becomes a line of its own. */
export function undoLine(changes: LineChanges, id: string): void {
  const { work } = changes;
  changes.change(id, 'undo', ['imported', 'matched', 'ignored', 'duplicate'], (line) => {
    const { links = [], drafts = [], payment } = line;
    if (line.state === 'imported' || line.state === 'matched') work.openDate(line.date);
    for (const { index, key } of entriesMadeBy(work, line).flatMap((entry) => claimsOn(work, entry))) {
      const other = work.index<string>(index).get(key) ?? id;
      if (other !== id)
        refuse(
          'already_matched',
          `the line ${other} of another account is matched to its entry; undo that first`,
        );
    }
    const reason = 'The import was undone';
    for (const draftId of drafts) {
      if (work.catalog.get('draft', draftId)?.state === 'locked')
        refuse('wrong_state', `the draft ${draftId} is locked`);
      if (work.catalog.get('draft', draftId)) work.record({ type: 'DraftRemoved', data: { draftId } });
    }
    const own = [
      ...(line.entries ?? []),
      ...(drafts.length > 0 ? work.index(postedDraftsIndex(id)).keys() : []),
    ];
    for (const entryId of own) {
      const posted = work.entry(entryId);
      if (posted !== undefined && posted.reversedBy === undefined)
        work.post(reversalOf(entryId, posted.entry, posted.entry.date, reason));
    }
    for (const receipt of line.receipts ?? [])
      if (work.get(receipts, receipt)?.state === 'posted') voidReceipt(work, receipt, { reason });
    const paid = payment === undefined ? undefined : work.get(payments, payment);
    if (paid?.state === 'posted') voidPayment(work, paid.id, { date: lastDateOf(paid), reason });
    // A reversal mirrors the status too, so only other postings are marked as they were.
    for (const { entry: entryId, posting, status = 'unmarked' } of links)
      if (status !== 'cleared' && !own.includes(entryId))
        work.record({ type: 'EntryStatusChanged', data: { entryId, posting, status } });
    for (const field of [
      'links',
      'entries',
      'drafts',
      'receipts',
      'payment',
      'reason',
      'duplicateOf',
    ] as const)
      delete line[field];
    if (line.rule !== undefined) for (const field of ['rule', 'parts'] as const) delete line[field];
    Object.assign(line, { state: 'pending', released: links.length > 0 ? links : undefined });
  });
}
