/**
 * What is paid ahead of being earned is deferred, and what is earned ahead of being paid is in the control
 * account. An action that is entered behind a later one changes which is which on the days between them.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { EntryDraft } from '@counterfoil/ledger';
import { add, isNegative, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { equals, Holdings, nameOf, postDifference, sum, type UnitOfWork } from '@counterfoil/records';
import type { Trade } from './trade';

export const wasInProgress = ({ progress, history }: Trade): boolean =>
  !equals(progress, '1') || history.some(({ action }) => action === 'progress');

/** To be called when an action of this date has been posted. */
export function reclassifyFrom(work: UnitOfWork, trade: Trade, from: IsoDate): void {
  const { history, accounts, side, bookCurrency, lines } = trade;
  const dates = [...new Set(history.map(({ date }) => date))].filter((date) => date >= from).sort();
  if (dates.length < 2 || !wasInProgress(trade)) return;
  // The entries would not tell such a line's own amount from what is deferred.
  if (lines.some(({ account }) => account === accounts.control || account === accounts.deferred)) return;
  const entries = entriesOf(work, trade);
  const heldOn = (date: IsoDate, unit: string | undefined, account: string): Quantity => {
    const postings = entries.flatMap((entry) =>
      entry.date <= date && entry.unit === unit ? entry.postings : [],
    );
    const debit = sum(
      postings.map((posting) => (posting.account === account ? posting.amount?.quantity : undefined)),
    );
    return side === 'sale' ? debit : negate(debit);
  };
  for (const unit of new Set(lines.map((line) => line.unit))) {
    let moved = '0';
    for (const date of dates) {
      const deferred = heldOn(date, unit, accounts.deferred);
      const owed = add(deferred, heldOn(date, unit, accounts.control));
      // From the last action on, the accounts already hold what they should.
      const wanted = date === dates.at(-1) ? '0' : subtract(deferred, isNegative(owed) ? owed : '0');
      const reclassified = subtract(wanted, moved);
      if (isZero(reclassified)) continue;
      moved = wanted;
      const targets = new Holdings(side);
      targets.move(unit, accounts.control, accounts.deferred, reclassified);
      const description = `Deferred part of ${nameOf(trade)}, ${trade.partyName}`;
      const posted = postDifference(work, { held: [], bookCurrency }, targets.list(), {
        date,
        description,
        document: trade,
      });
      // The action itself stays the last step.
      history.splice(-1, 0, { date, action: 'progress', open: '0', reclassified, entries: posted });
    }
  }
}

function entriesOf(work: UnitOfWork, { history }: Trade): EntryDraft[] {
  const ids = history.flatMap(({ entries }) => entries);
  const pending = new Map(
    work.steps.flatMap((step) => ('entry' in step ? [[step.id, step.entry] as const] : [])),
  );
  work.need({ entries: ids.filter((id) => !pending.has(id)) });
  return ids.flatMap((id) => pending.get(id) ?? work.entry(id)?.entry ?? []);
}
