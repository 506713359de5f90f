import { refuse } from '@counterfoil/ledger';
import { subtract } from '@counterfoil/money';
import type { LineInput, Trade } from '@counterfoil/open-items';
import {
  billableLine,
  chosen,
  orders,
  saveOrder,
  type LineChoice,
  type OrderLine,
} from '@counterfoil/orders';
import { documentFor, exceeds, type UnitOfWork } from '@counterfoil/records';
import type { TradeInput } from './terms';
import { createTrade } from './trade-commands';

export interface OrderBillInput extends Pick<
  TradeInput,
  | 'date'
  | 'rate'
  | 'reference'
  | 'terms'
  | 'dueDate'
  | 'notes'
  | 'force'
  | 'approve'
  | 'postingDate'
  | 'tax'
  | 'taxes'
> {
  lines?: LineChoice[];
}

export function billOrderLines(work: UnitOfWork, name: string, { lines, ...input }: OrderBillInput): Trade {
  const order = documentFor(work, orders, name, 'bill');
  const date = input.date ?? (work.today < order.date ? order.date : work.today);
  if (date < order.date) refuse('date_too_early', `${date} is before its approval, on ${order.date}`, 'date');
  const isBillable = ({ status, quantity, billed }: OrderLine): boolean =>
    status !== 'not-ordered' && status !== 'canceled' && exceeds(quantity, billed);
  const billed = chosen(order, lines, isBillable).map(({ line, choice }): LineInput => {
    const { item, description, unit, warehouse } = line;
    const { quantity = subtract(line.quantity, line.billed), price = line.unitCost, taxCodes } = choice;
    return { item, description, unit, warehouse, quantity, price, taxCodes, orderLine: choice.line };
  });
  const bill = createTrade(
    work,
    'purchase',
    { ...input, date, party: order.party, currency: order.currency, lines: billed },
    order,
  );
  if (!input.approve)
    for (const [index, line] of bill.lines.entries()) billableLine(order, line, `lines[${index}]`);
  // An approved bill has changed the order since.
  const current = work.copyOf(orders, order.id);
  current.bills.push(bill.id);
  saveOrder(work, current, 'bill');
  return bill;
}
