/** What happens to an approved invoice or bill, besides payments and credits. */
import { type Quantity } from '@counterfoil/money';
import { namedAccount, usualAccount } from '../accounts';
import { dateFrom, documentFor, lastDateOf, nameOf, reach, type Dated, type Side } from '../document';
import { exceeds, Minor } from '../figures';
import { billOrder } from '../orders/order-billing';
import type { Work } from '../records/work';
import { refuse } from '../refusal';
import { StockRun } from '../stock/stock-run';
import { restate } from './restate';
import { addSettlement } from './settlements';
import { standingOf } from './standing';
import { tradesOn, type Trade } from './trade';
import { amend } from './terms';

export function setProgress(
  work: Work,
  side: Side,
  name: string,
  input: Dated & { progress: Quantity },
): Trade {
  const trade = documentFor(work, tradesOn(side), name, 'progress');
  amend(work, trade, { progress: input.progress });
  const date = dateFrom(work, input.date, trade.date, 'its approval');
  restate(work, trade, { action: 'progress', date, title: 'Progress on' });
  return trade;
}

export function writeOff(
  work: Work,
  side: Side,
  name: string,
  input: Dated & { amount?: Quantity; account?: string; reason?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'write-off');
  const date = dateFrom(work, input.date, trade.date, 'its approval');
  const amount = new Minor(trade.currency).positive(input.amount ?? trade.open, 'amount');
  const account =
    input.account === undefined
      ? usualAccount(work.catalog, side === 'sale' ? 'bad-debts' : 'other-income')
      : namedAccount(work.catalog, input.account, 'account');
  const { deferred } = standingOf(trade);
  addSettlement(trade, { type: 'write-off', date, amount, account }, 'amount');
  if (exceeds(standingOf(trade).deferred, deferred))
    refuse(
      'exceeds_open_amount',
      'only what is earned and unpaid can be written off; a credit note lowers the rest',
      'amount',
    );
  restate(work, trade, { action: 'write-off', date, title: 'Write-off of', reason: input.reason });
}

/** Takes back the latest one. */
export function reverseWriteOff(
  work: Work,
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
  restate(work, trade, {
    action: 'reverse-write-off',
    date,
    title: 'Reversed write-off of',
    reason: input.reason,
  });
}

export function voidTrade(work: Work, side: Side, name: string, input: Dated & { reason?: string }): void {
  const trade = documentFor(work, tradesOn(side), name, 'void');
  const [standing] = trade.settlements;
  if (standing !== undefined) {
    const what = standing.byNumber ?? `a ${standing.type}`;
    refuse(
      'document_settled',
      `${what} stands against ${nameOf(trade)}; undo that first, or issue a credit note`,
    );
  }
  const date = dateFrom(work, input.date, lastDateOf(trade), 'its last change');
  const run = new StockRun(work, trade, date);
  run.mirror(trade.movements);
  trade.movements.push(...run.finish());
  billOrder(work, trade, date, 'void');
  reach(trade, 'void', date);
  restate(work, trade, {
    action: 'void',
    date,
    title: `Void of ${tradesOn(side).name}`,
    reason: input.reason,
  });
}
