import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { add, negate, subtract, type Quantity } from '@counterfoil/money';
import type { Trade, TradeLine } from '@counterfoil/open-items';
import { exceeds, least, nameOf, type UnitOfWork } from '@counterfoil/records';
import { StockRun } from '@counterfoil/stock';
import { orders, saveOrder, stockValueOf, type Order, type OrderLine } from './order';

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
    const line =
      action === 'approve' ? billableLine(order, billed, `lines[${index}]`) : order.lines[billed.orderLine];
    if (line === undefined) continue;
    const matched = least(line.billed, line.received);
    line.billed = add(line.billed, turned(billed.quantity));
    line.billedAmount = add(line.billedAmount, turned(billed.net));
    line.billedCost = add(line.billedCost, turned(billed.stock?.cost ?? '0'));
    const value = stockValueOf(line, order);
    const concerned = turned(subtract(least(line.billed, line.received), matched));
    run.revalue(
      { ...line, line: index },
      exceeds(concerned, '0') ? concerned : line.received,
      subtract(value, line.stockValue),
    );
    line.stockValue = value;
  }
  order.movements.push(...run.finish());
  saveOrder(work, order, action === 'approve' ? 'billed' : 'bill-voided', date);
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
