/** Goods of an order that are entered behind its freight or duty take their share of it, as if they had been in time. */
import type { IsoDate } from '@counterfoil/calendar';
import { negate, type Quantity } from '@counterfoil/money';
import {
  addingIndex,
  bills,
  creditNotes,
  type AddedCost,
  type CreditNote,
  type Trade,
} from '@counterfoil/open-items';
import { moveOrderGoods, orders } from '@counterfoil/orders';
import { postingDateOf, type UnitOfWork } from '@counterfoil/records';
import { StockRun } from '@counterfoil/stock';
import { receiptsOf, sharersOf, sourceOf, spreadCost } from './added-costs';

export function receiveOrderGoods(
  work: UnitOfWork,
  name: string,
  input: Parameters<typeof moveOrderGoods>[3],
): void {
  const date = moveOrderGoods(work, name, 'receive', input);
  const order = work.copyOf(orders, name);
  const sources = [order.id, ...order.bills];
  const indexes = sources.map(addingIndex);
  work.need({ indexes });
  const ids = new Set(indexes.flatMap((index) => [...work.index(index).keys()]));
  work.needRecords(bills, ids);
  for (const id of ids) shareAgain(work, work.copyOf(bills, id), sources, date);
}

function shareAgain(work: UnitOfWork, bill: Trade, sources: string[], received: IsoDate): void {
  const billed = postingDateOf(bill);
  if (billed <= received) return;
  for (const [index, line] of bill.lines.entries()) {
    const { addedCost: before, addsToCostOf = '' } = line;
    const source = sources.includes(addsToCostOf) ? sourceOf(work, addsToCostOf) : undefined;
    if (before === undefined || source === undefined) continue;
    // Goods of the bill's own day share it only if they were entered before it.
    const arrived = receiptsOf(work, source, line.account).filter(
      ({ date, ref }) => date < billed || before.receipts.some(({ movement }) => movement === ref),
    );
    const after = { ...before, receipts: sharersOf(work, line, arrived, billed) };
    line.addedCost = after;
    moveShares(work, bill, index, before.cost, [before, after]);
    for (const credit of before.credits ?? []) {
      const note = work.copyOf(creditNotes, credit.note);
      moveShares(work, note, credit.line, negate(credit.cost), [before, after]);
      work.save(creditNotes, note, 'recost');
    }
  }
  work.save(bills, bill, 'recost');
}

/** The movements are the document's own, so that a void takes them back too. */
function moveShares(
  work: UnitOfWork,
  document: Trade | CreditNote,
  line: number,
  cost: Quantity,
  [before, after]: [AddedCost, AddedCost],
): void {
  const run = new StockRun(work, document, postingDateOf(document));
  spreadCost(run, line, before, negate(cost));
  spreadCost(run, line, after, cost);
  const moved = run.finish();
  document.movements.push(...moved);
  if (document.dates.void === undefined) return;
  const undoing = new StockRun(work, document, document.dates.void);
  undoing.mirror(moved);
  document.movements.push(...undoing.finish());
}
