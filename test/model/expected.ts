/**
 * The model's figures at the end of a day. Each has a `value` and a `bound`, which is zero unless the rules round a share
 * without saying how. Then it is one minor unit for each such share. A control account, a pending tax account, a foreign
 * account or an item with nothing in it never has a bound.
 */
import { waitingCosts } from './added-costs';
import { Amounts, max, min, minorOf, number, one, round, share, times, total } from './arithmetic';
import { carriedBy, stockOf } from './averages';
import { foreignBanks, items, warehouses } from './company';
import { billedOf, costOfFirst } from './order-costs';
import { roundingUnit } from './trade';

export const realised = 'Realised Exchange Differences';
export const unrealised = 'Unrealised Exchange Differences';

class Figures {
  values = new Amounts();
  bounds = new Amounts();

  add(name, value, bound = 0n) {
    this.values.add(name, value);
    this.bounds.add(name, bound);
  }
}

export function expectedOn(date, book) {
  const { home } = book;
  const [accounts, reports, minor] = [new Figures(), new Figures(), minorOf(home)];
  const rates = book.revaluations.get(date);
  const standing = (records) => [...records.values()].filter(({ isVoid }) => !isVoid);
  const boundOf = (record) => (record.roundings ? BigInt(record.roundings) * roundingUnit(record, home) : 0n);

  /** Returns what a revaluation of the day adds. */
  function carry(account, currency, quantity, value, bound) {
    const isForeign = currency !== home && quantity !== 0n;
    const revalued = isForeign && rates ? round(times(quantity, number(rates[currency])), home) : value;
    accounts.add(account, revalued, isForeign ? bound : 0n);
    if (isForeign && rates) accounts.add(unrealised, value - revalued, bound);
    if (currency !== home) accounts.add(realised, 0n, bound);
    return revalued - value;
  }

  for (const trade of standing(book.trades)) {
    const { isSale, sign, open, currency } = trade;
    const bound = boundOf(trade);
    for (const [account, value] of trade.held) {
      const isEmptied =
        account.endsWith('Not Yet Due') && open === 0n && !trade.settlements.some(({ excess }) => excess);
      accounts.add(account, isEmptied ? 0n : value, isEmptied ? 0n : bound);
    }
    reports.add(`open ${isSale ? 'sale' : 'purchase'} ${currency}`, open);
    const [control, deferred] = isSale ? ['Receivables', 'Deferred Revenue'] : ['Payables', 'Prepayments'];
    const owed = trade.owedByUnit;
    const earned = sign * total(owed, (own) => max(own, 0n));
    carry(control, currency, earned, times(earned, trade.rate), bound);
    accounts.add(deferred, sign * total(owed, (own) => min(own, 0n)));
    if (owed.length > 1) for (const account of [control, deferred]) accounts.add(account, 0n, bound);
  }

  for (const funds of standing(book.funds)) {
    const { isSale, sign, unapplied, currency, rate, whole } = funds;
    const bound = boundOf(funds) + (funds.credited ? boundOf(funds.credited.trade) : 0n);
    for (const [account, value] of funds.held)
      accounts.add(account, value, account !== 'Bank Fees' ? bound : funds.hasRoundedFee ? minor : 0n);
    for (const { account, waitsIn, amount } of funds.waiting) {
      const due = sign * times(share(amount, whole - unapplied, whole), rate);
      accounts.add(waitsIn, -due, whole === 0n ? 0n : bound);
      accounts.add(account, due, whole === 0n ? 0n : bound);
    }
    reports.add(`credits ${isSale ? 'sale' : 'purchase'} ${currency}`, unapplied);
    const credit = -sign * unapplied;
    carry(isSale ? 'Customer Credits' : 'Advances to Vendors', currency, credit, times(credit, rate), bound);
  }

  for (const record of standing(book.others))
    for (const [account, value] of record.held) accounts.add(account, value, boundOf(record));

  const money = book.money.filter(({ owner }) => !owner.isVoid);
  const feeBound = (movements) => total(movements, ({ owner }) => (owner.hasRoundedFee ? minor : 0n));
  for (const { activity, value } of money) reports.add(activity, value);
  reports.add('operating', 0n, feeBound(money));
  for (const bank of ['Bank', ...foreignBanks(home)]) {
    const own = money.filter((movement) => movement.bank === bank);
    const posted = total(own, ({ value }) => value);
    if (bank === 'Bank') {
      accounts.add(bank, posted, feeBound(own));
      continue;
    }
    const { held, carried } = carriedBy(own, home);
    const bound = feeBound(own) === 0n ? 0n : BigInt(own.length) * minor;
    reports.add(`held ${bank}`, held);
    reports.add('exchangeEffect', carried + carry(bank, bank, held, carried, bound) - posted, bound);
  }
  accounts.add(realised, -total([...accounts.values.values()]));

  const stock = items.map((item) => ({ item, ...stockOf(book.goods[item], home) }));
  for (const { item, quantity, value, bound } of stock) {
    reports.add(`quantity ${item}`, quantity * one);
    reports.add(`value ${item}`, value, bound);
    for (const warehouse of warehouses) {
      const held = book.onHand(item, warehouse);
      const isPart = held > 0n && held < quantity;
      reports.add(`quantity ${item} in ${warehouse}`, held * one);
      reports.add(
        `value ${item} in ${warehouse}`,
        share(value, held, quantity),
        isPart ? bound + minor : held && bound,
      );
    }
  }
  return { accounts, reports, stock, inventory: inventoryOf(book, stock) };
}

/** Once every document that moved goods is earned, the account holds the stock, give or take what is on order. */
function inventoryOf(book, stock) {
  const isEarned = ({ isVoid, isCash, open, progress }) =>
    isVoid || (isCash ? open === 0n : progress === one);
  const trades = [...book.trades.values()].filter(({ lines }) =>
    lines.some((line) => line.item || line.account === 'Goods'),
  );
  if (!trades.every(isEarned)) return undefined;
  const inventory = { value: total(stock, ({ value }) => value), bound: total(stock, ({ bound }) => bound) };
  for (const order of book.orders.values()) {
    const billed = billedOf(order);
    inventory.value += costOfFirst(order, billed) - costOfFirst(order, order.received);
    if (billed !== order.received)
      inventory.bound += 4n * BigInt(1 + order.bills.length + order.credits) * roundingUnit(order, book.home);
  }
  for (const { trade, line } of waitingCosts(book).filter((added) => !added.trade.isVoid)) {
    inventory.value += line.cost();
    inventory.bound += BigInt(trade.roundings) * roundingUnit(trade, book.home);
  }
  return inventory;
}
