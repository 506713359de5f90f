/** Goods that are entered behind their freight or duty take their share of it, as if they had been in time. */
import type { IsoDate } from '@counterfoil/calendar';
import { negate, type Quantity } from '@counterfoil/money';
import {
  addingIndex,
  bills,
  creditNotes,
  unnamedCostsIndex,
  type AddedCost,
  type CreditNote,
  type Trade,
  type UnnamedCost,
} from '@counterfoil/open-items';
import { moveOrderGoods, orders } from '@counterfoil/orders';
import { postingDateOf, type Dated, type UnitOfWork } from '@counterfoil/records';
import {
  createStockDocument,
  stockDocuments,
  StockRun,
  voidStockDocument,
  type StockDocumentInput,
} from '@counterfoil/stock';
import { sharersOf, sourceOf, spreadCost } from './added-costs';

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
  for (const id of ids) shareAgain(work, id, sources);
  followArrival(work, date);
}

export function enterStockDocument(work: UnitOfWork, input: StockDocumentInput): void {
  const { type, date } = createStockDocument(work, input);
  if (type === 'receipt') followArrival(work, date);
}

export function withdrawStockDocument(
  work: UnitOfWork,
  name: string,
  input: Dated & { reason?: string },
): void {
  voidStockDocument(work, name, input);
  const { type, date } = work.copyOf(stockDocuments, name);
  if (type === 'receipt') followArrival(work, date);
}

/** To be called when goods of this day have been entered or voided. It moves the costs that name no goods. */
export function followArrival(work: UnitOfWork, day: IsoDate): void {
  const mayMove = ({ date, arrivedOn }: UnnamedCost): boolean =>
    arrivedOn === undefined || (arrivedOn > date ? day <= arrivedOn : arrivedOn <= day && day <= date);
  work.afterwards(() => {
    const costs = [...work.index<UnnamedCost>(unnamedCostsIndex).values()];
    const ids = new Set(costs.filter(mayMove).map(({ bill }) => bill));
    work.needRecords(bills, ids);
    for (const id of ids) shareAgain(work, id, [undefined]);
  });
}

/** `sources` are what the lines in question name. */
function shareAgain(work: UnitOfWork, id: string, sources: (string | undefined)[]): void {
  const bill = work.copyOf(bills, id);
  const refsOf = ({ receipts }: AddedCost): string => receipts.map(({ movement }) => movement).join();
  let hasChanged = false;
  for (const [index, line] of bill.lines.entries()) {
    const { addedCost: before, addsToCostOf } = line;
    if (before === undefined || !sources.includes(addsToCostOf)) continue;
    const source = sourceOf(work, addsToCostOf ?? '');
    const after = { ...before, ...sharersOf(work, line, source, postingDateOf(bill)) };
    if (refsOf(after) === refsOf(before)) continue;
    [line.addedCost, hasChanged] = [after, true];
    moveShares(work, bill, index, before.cost, [before, after]);
    for (const credit of before.credits ?? []) {
      const note = work.copyOf(creditNotes, credit.note);
      moveShares(work, note, credit.line, negate(credit.cost), [before, after]);
      work.save(creditNotes, note, 'recost');
    }
  }
  if (hasChanged) work.save(bills, bill, 'recost');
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
