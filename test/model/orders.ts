/** The rules for purchase orders, each of one line. */
import { arrive } from './added-costs';
import { need, number, share, times, total } from './arithmetic';
import { issue } from './documents';
import { billedOf, billsOf, costOfFirst } from './order-costs';

/** The units that came last are the first to go back. */
function moveGoods(book, name, quantity) {
  const order = book.find(book.orders, name, false);
  const [from, to] = [order.received, (order.received += quantity)];
  need(to >= 0n && to <= BigInt(order.quantity), 'between none and all that is ordered');
  const cost = () => costOfFirst(order, to) - costOfFirst(order, from);
  const movement = { quantity, cost, roundings: 4n, order };
  if (quantity < 0n) return book.moveGoods(order, movement);
  if (from === 0n) book.use(`first receipt of ${name}`, true);
  const price = times(quantity * number(order.unitCost), order.rate);
  arrive(book, order, order, { ...movement, price });
}

export const orderRules = {
  orders: (book, { party, currency, rate = '1', lines: [line] }) =>
    book.add(book.orders, {
      ...line,
      party,
      currency,
      rate: number(rate),
      bills: [],
      credits: 0,
      received: 0n,
    }),
  'orders receive': (book, { lines: [{ quantity }] }, name) => moveGoods(book, name, BigInt(quantity)),
  'orders return-goods': (book, { lines: [{ quantity }] }, name) => moveGoods(book, name, -BigInt(quantity)),
  'orders bill': (book, body, name) => {
    const order = book.find(book.orders, name, false);
    const { party, currency, item } = order;
    issue(book, { ...body, party, currency, lines: [{ ...body.lines[0], item }] }, false, order);
    need(billedOf(order) <= BigInt(order.quantity), 'no more than is ordered');
    need(
      total(billsOf(order), ({ net, billed, quantity }) => share(net, billed, quantity)) <=
        BigInt(order.quantity) * number(order.unitCost),
      'within the order',
    );
  },
};
