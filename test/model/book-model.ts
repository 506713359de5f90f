/**
 * What a book must hold, by the accounting rules alone. It takes requests in date order, and uses none of the product's
 * code. A request that the rules forbid, or leave open by more than rounding, is `Unfit`.
 */
import { abs, need, number, round, share, times, total } from './arithmetic';
import { items } from './company';
import { documentRules } from './documents';
import { entryRules } from './entries';
import { fundsRules } from './funds';
import { orderRules } from './orders';
import { periodRules } from './periods';
import { stockRules } from './stock';

/** By a request's list and action. */
const rules = {
  ...documentRules,
  ...fundsRules,
  ...entryRules,
  ...stockRules,
  ...orderRules,
  ...periodRules,
};

export class BookModel {
  trades = new Map();
  /** Payments and credit notes. */
  funds = new Map();
  orders = new Map();
  /** Receipts, entries and stock documents. */
  others = new Map();
  /** What moved in cash accounts: `quantity` in the account's currency, `value` in the book's. */
  money = [];
  goods = Object.fromEntries(items.map((item) => [item, []]));
  /** Lines of freight or duty. */
  addedCosts = [];
  revaluations = new Map();
  /** For each fact, what it acts on. Two facts may change places unless they share something that one `holds`. */
  uses = new Map();
  lockedThrough = '';
  filedThrough = '';
  isClosed = false;

  constructor(settings, facts = []) {
    this.settings = settings;
    this.home = settings.currency;
    for (const fact of facts) this.take(fact);
  }

  take(fact) {
    const [list, target, action] = fact.path.split('/');
    this.fact = fact;
    this.uses.set(fact.name, new Map([[fact.name, true]]));
    need(fact.date > this.lockedThrough, 'an open day');
    const isTrade = list === 'invoices' || list === 'bills';
    const rule = rules[action ? `${isTrade ? 'trades' : list} ${action}` : list];
    rule(this, fact.body, target);
  }

  use(key, holds = false) {
    const own = this.uses.get(this.fact.name);
    own.set(key, holds || own.get(key));
  }

  find(records, name, holds = true) {
    const record = records.get(name);
    need(record && !record.isVoid, `${name} stands`);
    this.use(name, holds);
    // Within a day, a document's actions and an item's movements count in the order of their entry.
    this.use(`${name} ${this.fact.date}`, true);
    if (record.party) this.use(`party ${record.party}`);
    return record;
  }

  add(records, record) {
    records.set(this.fact.name, Object.assign(record, { name: this.fact.name }));
    if (record.party) this.use(`party ${record.party}`);
    return record;
  }

  /** In one warehouse, or in all. */
  onHand = (item, place?) =>
    total(this.goods[item], ({ quantity, warehouse }) =>
      (place ?? warehouse) === warehouse ? quantity : 0n,
    );

  moveGoods({ item, warehouse = 'main' }, movement) {
    this.use(`${item} ${this.fact.date}`, true);
    this.goods[item].push(Object.assign(movement, { item, warehouse, date: this.fact.date }));
    need(this.onHand(item, warehouse) >= 0n, 'goods on hand');
    return movement;
  }

  takeBack(movement, quantity = abs(movement.quantity)) {
    return this.moveGoods(movement, {
      isTransfer: movement.isTransfer,
      quantity: movement.quantity < 0n ? quantity : -quantity,
      takesBack: movement,
    });
  }

  moveMoney(owner, bank, quantity, value, activity = 'operating') {
    this.money.push({ owner, date: this.fact.date, bank, quantity, value, activity });
  }

  /** Moves the money of a payment, refund or receipt, and gives its value. A stated amount of the book's currency is that. */
  bank(owner, sign, amount, currency, { bankAccount, bankAmount, rate, fee }) {
    const quantity = bankAmount ? number(bankAmount) : amount;
    const valueOf = (own) => (currency === this.home ? own : round(times(own, number(rate)), this.home));
    const value = bankAmount && !bankAccount ? quantity : valueOf(amount);
    const feeValue = bankAmount
      ? round(share(value, number(fee), quantity), this.home)
      : valueOf(number(fee));
    need(value > 2n * feeValue, 'money that is worth something');
    if (fee) owner.held.add('Bank Fees', feeValue);
    if (fee && (bankAccount || currency !== this.home)) owner.hasRoundedFee = true;
    this.moveMoney(owner, bankAccount ?? 'Bank', sign * quantity - number(fee), sign * value - feeValue);
    return value;
  }
}
