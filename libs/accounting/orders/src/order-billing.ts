import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { add, negate, subtract, type Quantity } from '@counterfoil/money';
import type { CreditedLine, Trade, TradeLine } from '@counterfoil/open-items';
import { exceeds, nameOf, type Identified, type UnitOfWork } from '@counterfoil/records';
import { StockRun } from '@counterfoil/stock';
import { orders, saveOrder, type Order, type OrderCostStep, type OrderLine } from './order';
import { addCostStep, billLineKey } from './order-costs';

/** Counts a bill against its order, or takes it off again, and revalues the goods that have already come. */
export function billOrder(work: UnitOfWork, bill: Trade, date: IsoDate, action: 'approve' | 'void'): void {
  if (bill.order === undefined) return;
  const order = work.copyOf(orders, bill.order);
  if (order.state !== 'approved') refuse('wrong_state', `its order ${nameOf(order)} is ${order.state}`);
  if (date < order.date)
    refuse('date_too_early', `${date} is before its order was approved, on ${order.date}`, 'date');
  const run = new StockRun(work, bill, date);
  const turned = (quantity: Quantity): Quantity => (action === 'approve' ? quantity : negate(quantity));
  for (const [index, billed] of bill.lines.entries()) {
    if (billed.orderLine === undefined) continue;
    if (action === 'approve') billableLine(order, billed, `lines[${index}]`);
    changeBilled(work, order, run, index, {
      date,
      line: billed.orderLine,
      bill: billLineKey(bill.id, index),
      quantity: turned(billed.quantity),
      amount: turned(billed.net),
      cost: turned(billed.stock?.cost ?? '0'),
    });
  }
  order.movements.push(...run.finish());
  saveOrder(work, order, action === 'approve' ? 'billed' : 'bill-voided', date);
}

/**
 * A vendor's credit for which no goods go back lowers what an order's goods cost. As far as it is for goods that have
 * not come, they are no longer billed.
 */
export function creditOrder(
  work: UnitOfWork,
  note: Identified,
  bill: Trade,
  credits: CreditedLine[],
  date: IsoDate,
): void {
  const isOnOrder = ({ line, returned }: CreditedLine): boolean =>
    !returned && bill.lines[line]?.orderLine !== undefined;
  if (bill.order === undefined || !credits.some(isOnOrder)) return;
  const order = work.copyOf(orders, bill.order);
  const run = new StockRun(work, note, date);
  for (const [index, credit] of credits.entries()) {
    const line = bill.lines[credit.line]?.orderLine;
    if (line === undefined || !isOnOrder(credit)) continue;
    changeBilled(work, order, run, index, {
      date,
      line,
      bill: billLineKey(bill.id, credit.line),
      creditNote: note.id,
      credited: { line: index, quantity: credit.quantity, amount: credit.net },
      quantity: '0',
      cost: negate(credit.cost ?? '0'),
    });
  }
  order.movements.push(...run.finish());
  saveOrder(work, order, 'recost', date);
}

export function reverseOrderCredit(work: UnitOfWork, note: Identified, bill: Trade, date: IsoDate): void {
  if (bill.order === undefined) return;
  const order = work.copyOf(orders, bill.order);
  const steps = order.costSteps?.filter(({ creditNote }) => creditNote === note.id) ?? [];
  if (steps.length === 0) return;
  const run = new StockRun(work, note, date);
  for (const [index, { quantity, amount = '0', cost = '0', ...step }] of steps.entries())
    changeBilled(work, order, run, index, {
      ...step,
      date,
      quantity: negate(quantity),
      amount: negate(amount),
      cost: negate(cost),
    });
  order.movements.push(...run.finish());
  saveOrder(work, order, 'recost', date);
}

function changeBilled(
  work: UnitOfWork,
  order: Order,
  run: StockRun,
  index: number,
  step: OrderCostStep,
): void {
  const line = order.lines[step.line];
  if (line === undefined) return;
  line.billedCost = add(line.billedCost, step.cost ?? '0');
  addCostStep(work, order, run, { ...line, line: index }, step);
}

export function billableLine(
  order: Order,
  { orderLine = -1, item, quantity, net }: TradeLine,
  place: string,
): OrderLine {
  const line = order.lines[orderLine];
  if (line === undefined || line.item !== item)
    refuse('unknown_line', `${nameOf(order)} has no such line with this item`, `${place}.orderLine`);
  if (line.status === 'not-ordered' || line.status === 'canceled')
    refuse(
      'wrong_state',
      `${line.description} is ${line.status}; it must be ordered, in transit or received`,
      place,
    );
  const [quantityLeft, amountLeft] = [
    subtract(line.quantity, line.billed),
    subtract(line.amount, line.billedAmount),
  ];
  if (exceeds(quantity, quantityLeft) || exceeds(net, amountLeft))
    refuse(
      'exceeds_order',
      `of ${line.description}, ${quantityLeft} for at most ${amountLeft} are left to bill`,
      place,
    );
  return line;
}
