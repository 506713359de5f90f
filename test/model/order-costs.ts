/** What is billed of an order, and what its goods cost. */
import { min, number, share, times, total } from './arithmetic';

export const billsOf = (order) => order.bills.filter(({ trade }) => !trade.isVoid);
export const billedOf = (order) => total(billsOf(order), ({ billed }) => billed);

/** The cost of an order's first so many units: that of its bills in turn, and beyond them its own price. */
export function costOfFirst(order, quantity) {
  let cost = 0n;
  for (const line of billsOf(order)) {
    const covered = min(quantity, line.billed);
    cost += share(line.cost(), covered, line.billed);
    quantity -= covered;
  }
  return cost + times(quantity * number(order.unitCost), order.rate);
}
