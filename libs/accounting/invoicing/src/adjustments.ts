/** What happens to an approved invoice or bill, besides payments and credits. */
import { refuse } from '@counterfoil/ledger';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import {
  addSettlement,
  carryingAmountsOf,
  deductingIndex,
  matchedIndex,
  payments,
  postChange,
  standInIndex,
  tradesOn,
  type Trade,
} from '@counterfoil/open-items';
import { billOrder } from '@counterfoil/orders';
import { payTrade, voidPayment, type PaymentDetails } from '@counterfoil/payments';
import {
  dateFrom,
  documentFor,
  equals,
  exceeds,
  lastDateOf,
  Minor,
  namedAccount,
  nameOf,
  postingDateOf,
  reach,
  usualAccount,
  type Dated,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { StockRun } from '@counterfoil/stock';
import { followArrival } from './late-receipts';
import { amend } from './terms';

export function setProgress(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: Dated & { progress: Quantity },
): Trade {
  const trade = documentFor(work, tradesOn(side), name, 'progress');
  amend(work, trade, { progress: input.progress });
  // Progress is a level, and each change posts the step from the one before.
  const last = trade.history.findLast(
    ({ action, reclassified }) => action === 'progress' && reclassified === undefined,
  );
  const date = dateFrom(
    work,
    input.date,
    last?.date ?? postingDateOf(trade),
    last ? 'its last progress' : 'its approval',
  );
  postChange(work, trade, { action: 'progress', date, title: 'Progress on' });
  return trade;
}

export function settleTrade(work: UnitOfWork, side: Side, name: string, details: PaymentDetails): void {
  const trade = documentFor(work, tradesOn(side), name, 'settle');
  if (!equals(trade.progress, '1')) setProgress(work, side, trade.id, { date: details.date, progress: '1' });
  if (!isZero(trade.open)) payTrade(work, side, trade.id, details);
}

export function writeOff(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: Dated & { amount?: Quantity; account?: string; reason?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'write-off');
  const date = dateFrom(work, input.date, postingDateOf(trade), 'its approval');
  const amount = new Minor(trade.currency).positive(input.amount ?? trade.open, 'amount');
  const account =
    input.account === undefined
      ? usualAccount(work.catalog, side === 'sale' ? 'bad-debts' : 'other-income')
      : namedAccount(work.catalog, input.account, 'account');
  const { deferred } = carryingAmountsOf(trade);
  addSettlement(trade, { type: 'write-off', date, amount, account }, 'amount');
  if (exceeds(carryingAmountsOf(trade).deferred, deferred))
    refuse(
      'exceeds_open_amount',
      'only what is earned and unpaid can be written off; a credit note lowers the rest',
      'amount',
    );
  postChange(work, trade, { action: 'write-off', date, title: 'Write-off of', reason: input.reason });
}

/** Takes back the latest one. */
export function reverseWriteOff(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: Dated & { reason?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'reverse-write-off');
  const last =
    trade.settlements.findLast(({ type }) => type === 'write-off') ??
    refuse('wrong_state', `nothing of ${nameOf(trade)} is written off`);
  const date = dateFrom(work, input.date, last.date, 'the write-off');
  trade.settlements = trade.settlements.filter((settlement) => settlement !== last);
  postChange(work, trade, {
    action: 'reverse-write-off',
    date,
    title: 'Reversed write-off of',
    reason: input.reason,
  });
}

/** A payment that only stands in for what the document said was prepaid goes with it. */
function voidStandIns(work: UnitOfWork, trade: Trade, input: Dated & { reason?: string }): void {
  if (trade.prepaid === undefined) return;
  for (const { id, standsInFor, allocations } of work.listed(
    payments,
    standInIndex(trade.side, trade.party),
  )) {
    const isUnapplied = allocations.length > 0 && allocations.every(({ undoneOn }) => undoneOn !== undefined);
    if (standsInFor === trade.id && !isUnapplied && work.index(matchedIndex(id)).size === 0)
      voidPayment(work, id, input);
  }
}

export function voidTrade(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: Dated & { reason?: string },
): void {
  const kind = tradesOn(side);
  voidStandIns(work, documentFor(work, kind, name, 'void'), input);
  const trade = documentFor(work, kind, name, 'void');
  const final = work.listed(kind, deductingIndex(trade.id)).find(({ id }) => id !== trade.id);
  if (final !== undefined)
    refuse('document_settled', `${nameOf(final)} deducts ${nameOf(trade)}; void that first`);
  const [settlement] = trade.settlements;
  if (settlement !== undefined) {
    const what = settlement.byNumber ?? `a ${settlement.type}`;
    refuse(
      'document_settled',
      `${what} stands against ${nameOf(trade)}; undo that first, or issue a credit note`,
    );
  }
  const date = dateFrom(work, input.date, lastDateOf(trade), 'its last change');
  const run = new StockRun(work, trade, date);
  run.mirror(trade.movements, (line) =>
    side === 'sale' ? negate(trade.lines[line]?.stock?.cost ?? '0') : undefined,
  );
  trade.movements.push(...run.finish());
  billOrder(work, trade, date, 'void');
  if (side === 'purchase' && trade.lines.some(({ stock }) => stock))
    followArrival(work, postingDateOf(trade));
  reach(trade, 'void', date);
  postChange(work, trade, {
    action: 'void',
    date,
    title: `Void of ${tradesOn(side).name}`,
    reason: input.reason,
  });
}
