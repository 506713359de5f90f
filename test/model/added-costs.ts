/** Freight and duty. Which goods share such a cost is worked out from the dates, with all that is known by the day. */
import { need, share, total } from './arithmetic';

/** Goods that were bought or received. `price` is their weight in a cost that is spread by value. */
export function arrive(book, source, goods, movement) {
  const { cost, price = cost() } = movement;
  const shared = () =>
    book.addedCosts.flatMap((added) => {
      const sharers = sharersOf(book, added);
      return sharers.includes(movement) ? { ...added, sharers } : [];
    });
  const shareOf = ({ trade, line, sharers }) => {
    const weightOf = (own) => (line.spreadBy === 'quantity' ? own.quantity : own.price);
    return trade.isVoid ? 0n : share(line.cost(), weightOf(movement), total(sharers, weightOf));
  };
  return book.moveGoods(
    goods,
    Object.assign(movement, {
      source,
      price,
      cost: () => cost() + total(shared(), shareOf),
      addedRoundings: () => total(shared(), ({ trade }) => 2n + BigInt(trade.roundings)),
    }),
  );
}

export function addCost(book, trade, line) {
  const name = line.addsToCostOf;
  let source = trade.lines.some(({ item }) => item) ? trade : undefined;
  if (name !== undefined) {
    source = book.orders.has(name) ? book.find(book.orders, name, false) : book.find(book.trades, name);
    need(
      arrivalsOf(book).some((own) => own.source === source),
      'goods that have come',
    );
    book.use(`first receipt of ${name}`);
  }
  book.addedCosts.push({ trade, line, source, date: book.fact.date });
}

const arrivalsOf = (book) =>
  Object.values(book.goods).flatMap((movements) => movements.filter(({ source }) => source));

/** Without a source, all that came on the last day by then on which anything did, or else on the next. */
function sharersOf(book, { source, date }) {
  const arrivals = arrivalsOf(book);
  if (source) return arrivals.filter((own) => own.source === source && own.date <= date);
  const standing = arrivals.filter((own) => !(own.source.voidedOn <= date));
  const days = standing.map((own) => own.date).sort();
  const day = days.findLast((own) => own <= date) ?? days[0];
  return standing.filter((own) => own.date === day);
}

/** Those that were billed before any goods came. */
export const waitingCosts = (book) => book.addedCosts.filter((added) => sharersOf(book, added).length === 0);
