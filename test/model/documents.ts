/** The rules for invoices and bills. `Trade` works out the figures of one. */
import { addCost, arrive } from './added-costs';
import { need, number, one, times } from './arithmetic';
import { payment } from './funds';
import { partsOf } from './pricing';
import { grossOf, Trade } from './trade';

export function issue(book, body, isSale, order?) {
  const trade = book.add(book.trades, new Trade(book.fact.name, isSale, body, book.settings));
  for (const line of trade.lines) {
    const costOf = (own) =>
      times(grossOf(partsOf(own, false).filter(({ account }) => account === 'Goods')), trade.rate);
    // Returned goods leave by their own movement. Any other credit lowers what the goods cost.
    line.cost = () => costOf(line.isLowered ? { ...line, ...line.left } : line);
    const roundings = BigInt(trade.issueRoundings);
    if (order) order.bills.push(Object.assign(line, { trade, billed: line.quantity }));
    else if (line.item && isSale) line.movement = book.moveGoods(line, { quantity: -line.quantity });
    else if (line.item)
      line.movement = arrive(book, trade, line, { quantity: line.quantity, cost: line.cost, roundings });
    else if (line.account === 'Goods') addCost(book, trade, line);
  }
  trade.order = order;
}

/** It gives a party to an amount that the control account already holds. */
function openingItem(book, { side, amount, ...terms }) {
  const isSale = side === 'sale';
  const lines = [{ price: amount, account: isSale ? 'Receivables' : 'Payables' }];
  const trade = new Trade(book.fact.name, isSale, { ...terms, lines, method: 'accrual' }, book.settings);
  book.add(book.trades, trade).isOpening = true;
}

export const documentRules = {
  invoices: (book, body) => issue(book, body, true),
  bills: (book, body) => issue(book, body, false),
  'trades progress': (book, { progress }, name) => {
    const trade = book.find(book.trades, name);
    need(trade.open > 0n || trade.progress < one, 'a document that is not closed');
    need(!trade.isOpening, 'no opening item');
    trade.setProgress(number(progress));
  },
  'trades pay': (book, body, document) => {
    const { isSale, party, currency } = book.find(book.trades, document, false);
    const allocations = [{ document, amount: body.amount, discount: body.discount }];
    payment(book, { ...body, side: isSale ? 'sale' : 'purchase', party, currency, allocations });
  },
  'trades write-off': (book, { amount }, name) => {
    book.find(book.trades, name, false).writeOff(number(amount));
    book.use(`credits of ${name}`, true);
  },
  'trades reverse-write-off': (book, _, name) => {
    const trade = book.find(book.trades, name);
    const writeOffs = trade.settlements.filter(({ isWriteOff }) => isWriteOff);
    need(writeOffs.length === 1, 'one write-off');
    trade.undo(writeOffs[0]);
  },
  'trades void': (book, _, name) => {
    const trade = book.find(book.trades, name);
    if (trade.order) book.use(trade.order.name, true);
    trade.void();
    trade.voidedOn = book.fact.date;
    for (const { movement } of trade.lines) if (movement) book.takeBack(movement);
  },
  'opening-items': openingItem,
  estimates: () => {},
};
