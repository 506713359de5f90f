/** What a credit note does to the goods of the line that it credits. */
import { max, min, need, times } from './arithmetic';
import { billedOf } from './order-costs';
import { grossOf } from './trade';

/** Gives what the note's void does. */
export function creditGoods(book, { trade, line, parts }, { returned, amount, quantity = '0' }) {
  const way = returned ? 'goods' : amount ? 'amount' : 'quantity';
  need((line.creditedBy ??= way) === way, 'one way a line');
  need(!returned || line.item, 'goods to return');
  line.isLowered = !returned;
  if (line.movement) line.movement.roundings = (line.movement.roundings ?? 0n) + 2n;
  const { order } = trade;
  const useOrder = () => order && book.find(book.orders, order.name, false);
  useOrder();
  if (order) order.credits++;
  if (returned) {
    // No one receipt brought the goods of an order's bill, so they go back at what the vendor credits.
    const cost = () => -times(grossOf(parts.filter(({ account }) => account === 'Goods')), trade.rate);
    const movement = order
      ? book.moveGoods(order, {
          quantity: -BigInt(quantity),
          cost,
          roundings: 2n + BigInt(trade.issueRoundings),
        })
      : book.takeBack(line.movement, BigInt(quantity));
    return () => book.takeBack(movement);
  }
  if (!order) return undefined;
  // Goods that have not come, or have gone back, are no longer billed. For the others it lowers the cost.
  const unbilled = max(0n, min(BigInt(quantity), billedOf(order) - order.received));
  line.billed -= unbilled;
  return () => {
    useOrder();
    line.billed += unbilled;
    need(billedOf(order) <= BigInt(order.quantity), 'no more than is ordered');
  };
}
