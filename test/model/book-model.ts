/**
 * What a book must hold, by the accounting rules alone. It takes requests in date order, and uses none of the product's
 * code. A request that the rules forbid, or leave open by more than rounding, is `Unfit`.
 */
import { abs, Amounts, min, need, number, one, round, share, times, total, written } from './arithmetic';
import { foreignBanks, items } from './company';
import { codesOf, dueOnPayment, partsOf, pricedLines, rateOf, taxParts } from './pricing';
import { grossOf, Trade } from './trade';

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
  revaluations = new Map();
  /** For each fact, what it acts on. Two facts may change places unless they share something that one `holds`. */
  uses = new Map();
  lockedThrough = '';
  filedThrough = '';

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

  onHand = (item) => total(this.goods[item], ({ quantity }) => quantity);

  moveGoods(item, movement) {
    this.use(`${item} ${this.fact.date}`, true);
    this.goods[item].push(Object.assign(movement, { item }));
    need(this.onHand(item) >= 0n, 'goods on hand');
    return movement;
  }

  takeBack(movement, quantity = abs(movement.quantity)) {
    return this.moveGoods(movement.item, {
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

const newFunds = ({ isSale, party, currency }, more) => ({
  ...{ isSale, party, currency, sign: isSale ? 1n : -1n },
  ...{ held: new Amounts(), applied: [], waiting: [], roundings: 1 },
  ...more,
});

function issue(book, body, isSale, order?) {
  const trade = book.add(book.trades, new Trade(book.fact.name, isSale, body, book.settings));
  for (const line of trade.lines) {
    const costOf = (own) =>
      times(grossOf(partsOf(own, false).filter(({ account }) => account === 'Goods')), trade.rate);
    // Returned goods leave by their own movement. Any other credit lowers what the goods cost.
    line.cost = () => costOf(line.isLowered ? { ...line, ...line.left } : line);
    const roundings = BigInt(trade.issueRoundings);
    if (order) order.bills.push(Object.assign(line, { trade }));
    else if (line.addsToCostOf) addCost(book, trade, line);
    else if (line.item && isSale) line.movement = book.moveGoods(line.item, { quantity: -line.quantity });
    else if (line.item) {
      line.added = [];
      const cost = () => line.cost() + total(line.added, (added) => added());
      line.movement = book.moveGoods(line.item, { quantity: line.quantity, cost, roundings });
    }
  }
  trade.order = order;
}

function addCost(book, trade, line) {
  if (book.orders.has(line.addsToCostOf)) return addCostToOrder(book, trade, line);
  const target = book.find(book.trades, line.addsToCostOf);
  const goods = target.lines.filter(({ added }) => added);
  need(goods.length > 0 && target.settlements.every((own) => !own.line), 'goods that were not credited');
  const weightOf = (own) => (line.spreadBy === 'quantity' ? own.quantity : own.cost());
  const whole = total(goods, weightOf);
  need(line.spreadBy === 'quantity' || goods.length === 1 || !target.hasAddedCost, 'one value to spread by');
  target.hasAddedCost = true;
  for (const own of goods) {
    const weight = weightOf(own);
    own.added.push(() => (trade.isVoid ? 0n : share(line.cost(), weight, whole)));
    own.movement.roundings += 2n + BigInt(trade.issueRoundings);
  }
}

/** The goods that have come by the day share it. */
function addCostToOrder(book, trade, line) {
  const { receipts, name } = book.find(book.orders, line.addsToCostOf, false);
  need(receipts.length > 0, 'goods that have come');
  book.use(`first receipt of ${name}`);
  const whole = total(receipts, ({ quantity }) => quantity);
  for (const own of receipts) {
    own.added.push(() => (trade.isVoid ? 0n : share(line.cost(), own.quantity, whole)));
    own.roundings += 2n + BigInt(trade.issueRoundings);
  }
}

/** It gives a party to an amount that the control account already holds. */
function openingItem(book, { side, amount, ...terms }) {
  const isSale = side === 'sale';
  const lines = [{ price: amount, account: isSale ? 'Receivables' : 'Payables' }];
  const trade = new Trade(book.fact.name, isSale, { ...terms, lines, method: 'accrual' }, book.settings);
  book.add(book.trades, trade).isOpening = true;
}

/** Takes from a party's credit. Tax that waits on it falls due in proportion. */
function draw(funds, amount) {
  need(amount > 0n && amount <= funds.unapplied, 'no more than is unapplied');
  funds.unapplied -= amount;
  funds.roundings += 1;
}

function apply(book, funds, allocations) {
  for (const { document, amount, discount } of allocations) {
    const trade = book.find(book.trades, document, false);
    need(
      ['isSale', 'party', 'currency'].every((key) => trade[key] === funds[key]),
      'the same party and currency',
    );
    need(
      !funds.applied.some((own) => own.trade === trade) && funds.credited?.trade !== trade,
      'once a document',
    );
    const hasTiming = trade.isCash || trade.parts.some(({ waitsIn }) => waitsIn);
    need(
      !funds.isNote || trade.lines.length === 1 || !hasTiming || funds.codes.length === 1,
      'one set of codes',
    );
    draw(funds, number(amount));
    funds.applied.push(trade.pay(number(amount), funds.rate, number(discount), funds.codes?.[0]));
  }
}

function oldestFirst(book, { isSale, party, currency, unapplied }) {
  book.use(`party ${party}`, true);
  const open = [...book.trades.values()]
    .filter(
      (own) => own.isSale === isSale && own.party === party && own.currency === currency && own.open > 0n,
    )
    .sort((a, b) => a.due.localeCompare(b.due));
  need(new Set(open.map(({ due }) => due)).size === open.length, 'one oldest');
  return open.flatMap(({ name, open: owed }) => {
    const amount = min(owed, unapplied);
    unapplied -= amount;
    return amount > 0n ? { document: name, amount: written(amount) } : [];
  });
}

function payment(book, body) {
  const amount = number(body.amount);
  const funds = book.add(
    book.funds,
    newFunds({ ...body, isSale: body.side === 'sale' }, { unapplied: amount }),
  );
  funds.rate = share(one, book.bank(funds, funds.sign, amount, funds.currency, body), amount);
  apply(book, funds, body.onAccount ? [] : (body.allocations ?? oldestFirst(book, funds)));
}

/** Under the cash method a return waits for money, as its tax does. */
const whenMoneyMoves = (part, isSale) => ({
  ...part,
  waitsIn: dueOnPayment(part).waitsIn ?? (isSale ? 'Deferred Revenue' : 'Prepayments'),
});

function creditNote(book, body) {
  if (body.document === undefined) {
    const isSale = body.side === 'sale';
    const parts = pricedLines(body, isSale, body.currency)
      .flatMap((line) => partsOf(line, isSale))
      .map((part) => (book.settings.method === 'cash' ? whenMoneyMoves(part, isSale) : part));
    const funds = book.add(
      book.funds,
      newFunds({ ...body, isSale }, { isNote: true, rate: number(body.rate ?? '1') }),
    );
    for (const { account, waitsIn, amount } of parts)
      funds.held.add(waitsIn ?? account, funds.sign * times(amount, funds.rate));
    funds.waiting = parts.filter(({ waitsIn }) => waitsIn);
    funds.codes = [...new Set(body.lines.map(codesOf))];
    funds.unapplied = funds.whole = grossOf(parts);
    funds.roundings = parts.length;
    return;
  }
  const [credit] = body.credits;
  const trade = book.find(book.trades, body.document, false);
  need(!trade.order && !trade.isOpening, "not an order's bill or an opening item");
  const credited = trade.credit(credit);
  const { line, excess, waiting } = credited;
  // A note that takes what the others have left would be issued for another amount before them.
  book.use(`credits of ${trade.name}`, credited.takesRest);
  // A payment of more than the credit leaves open would be refused, so it cannot be entered after it.
  if (excess > 0n) book.use(trade.name, true);
  const more = {
    isNote: true,
    rate: trade.rate,
    unapplied: excess,
    whole: excess,
    waiting,
    credited,
    codes: [codesOf(line)],
  };
  const funds = book.add(book.funds, newFunds(trade, more));
  line.creditedBy ??= credit.returned ? 'goods' : credit.amount ? 'amount' : 'quantity';
  need(
    line.creditedBy === (credit.returned ? 'goods' : credit.amount ? 'amount' : 'quantity'),
    'one way a line',
  );
  need(!credit.returned || line.movement, 'goods to return');
  need(!trade.hasAddedCost, 'goods without added costs');
  if (credit.returned) funds.movement = book.takeBack(line.movement, BigInt(credit.quantity));
  else line.isLowered = true;
  if (line.movement) line.movement.roundings = (line.movement.roundings ?? 0n) + 2n;
}

function undoApplied(book, funds, settlement) {
  book.find(book.trades, settlement.trade.name).undo(settlement);
  funds.applied = funds.applied.filter((own) => own !== settlement);
  funds.unapplied += settlement.paid;
  funds.roundings += 1;
}

const fundsRules = {
  apply: (book, { allocations }, name) => apply(book, book.find(book.funds, name), allocations),
  unapply(book, { document }, name) {
    const funds = book.find(book.funds, name);
    const settlement = funds.applied.find(({ trade }) => trade.name === document);
    need(settlement, 'something applied');
    undoApplied(book, funds, settlement);
  },
  refund(book, body, name) {
    const funds = book.find(book.funds, name);
    draw(funds, number(body.amount));
    book.bank(funds, -funds.sign, number(body.amount), funds.currency, body);
  },
  void(book, _, name) {
    const funds = book.find(book.funds, name);
    for (const settlement of funds.applied) undoApplied(book, funds, settlement);
    if (funds.credited) book.find(book.trades, funds.credited.trade.name).undo(funds.credited);
    need(!funds.credited?.trade.hasAddedCost, 'goods without added costs');
    if (funds.movement) book.takeBack(funds.movement);
    funds.isVoid = true;
  },
};

/** An amount that includes its tax, as on a receipt or an entry. */
function postGross(book, record, account, value, code) {
  const tax = code ? value - round(share(value, one, one + rateOf(code, book.fact.date)), book.home) : 0n;
  record.held.add(account, value - tax);
  if (code)
    for (const part of taxParts(code, tax, account === 'Sales', account))
      record.held.add(part.account, part.amount);
}

const newOther = (book) =>
  book.add(book.others, { date: book.fact.date, held: new Amounts(), movements: [] });
const leafOf = (account) => account.split(':').at(-1);

function receipt(book, body) {
  const record = newOther(book);
  const [amount, currency] = [number(body.amount), body.bankAccount ?? book.home];
  if (body.type === 'transfer') {
    const [to, arrives] = [leafOf(body.otherAccount), number(body.otherAmount)];
    need(to !== (body.bankAccount ?? 'Bank'), 'two accounts');
    const value = !body.bankAccount
      ? amount
      : to === 'Bank'
        ? arrives
        : round(times(amount, number(body.rate)), book.home);
    book.moveMoney(record, body.bankAccount ?? 'Bank', -amount, -value);
    return book.moveMoney(record, to, arrives, value);
  }
  const sign = ['sale', 'expense-refund'].includes(body.type) ? 1n : -1n;
  const value = book.bank(record, sign, amount, currency, body);
  postGross(book, record, leafOf(body.otherAccount), -sign * value, body.taxCode);
  if (body.bankAccount && body.taxCode)
    Object.assign(record, { currency, rate: number(body.rate), roundings: 2 });
}

/** The first posting is to a cash account, or to receivables, and the second balances it. */
function entry(book, { postings: [first, second] }) {
  const record = newOther(book);
  const [account, other, quantity] = [
    leafOf(first.account),
    leafOf(second.account),
    number(first.amount.quantity),
  ];
  const value = first.totalPrice ? number(first.totalPrice.quantity) * (quantity < 0n ? -1n : 1n) : quantity;
  const activity = { Capital: 'financing', Equipment: 'investing' }[other];
  if (account === 'Bank' || foreignBanks(book.home).includes(account))
    book.moveMoney(record, account, quantity, value, activity);
  else record.held.add(account, value);
  postGross(book, record, other, -value, second.taxCode);
}

function undoOther(book, _, name) {
  const record = book.find(book.others, name);
  for (const movement of record.movements) book.takeBack(movement);
  record.isVoid = true;
}

function stockDocument(book, { type, lines: [{ item, quantity, unitCost }] }) {
  const record = newOther(book);
  const count = BigInt(quantity);
  const cost = () => round(count * number(unitCost), book.home);
  if (type === 'count') {
    need(book.onHand(item) > 0n, 'an average to count at');
    book.moveGoods(item, { quantity: count - book.onHand(item) });
  } else
    record.movements.push(
      book.moveGoods(item, type === 'receipt' ? { quantity: count, cost } : { quantity: -count }),
    );
}

/** The cost of an order's first so many units: that of its bills in turn, and beyond them its own price. */
export function costOfFirst(order, quantity) {
  let cost = 0n;
  for (const line of order.bills.filter(({ trade }) => !trade.isVoid)) {
    const covered = min(quantity, line.quantity);
    cost += share(line.cost(), covered, line.quantity);
    quantity -= covered;
  }
  return cost + times(quantity * number(order.unitCost), order.rate);
}

const rules = {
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
    need(!trade.hasAddedCost, 'goods without added costs');
    if (trade.order) book.use(trade.order.name, true);
    trade.void();
    for (const { movement } of trade.lines) if (movement) book.takeBack(movement);
  },
  'opening-items': openingItem,
  estimates: () => {},
  payments: payment,
  'credit-notes': creditNote,
  ...Object.fromEntries(
    Object.entries(fundsRules).flatMap(([action, rule]) => [
      [`payments ${action}`, rule],
      [`credit-notes ${action}`, rule],
    ]),
  ),
  receipts: receipt,
  'receipts void': (book, body, name) => {
    need(book.find(book.others, name).date > book.lockedThrough, 'a receipt of an open day');
    book.use('locks');
    undoOther(book, body, name);
  },
  entries: entry,
  'entries reversal': undoOther,
  'stock-documents': stockDocument,
  'stock-documents void': undoOther,
  orders: (book, { party, currency, rate = '1', lines: [line] }) =>
    book.add(book.orders, {
      ...line,
      party,
      currency,
      rate: number(rate),
      bills: [],
      receipts: [],
      received: 0n,
    }),
  'orders receive': (book, { lines: [{ quantity }] }, name) => {
    const order = book.find(book.orders, name, false);
    const [from, to] = [order.received, (order.received += BigInt(quantity))];
    need(to <= BigInt(order.quantity), 'no more than is ordered');
    if (from === 0n) book.use(`first receipt of ${name}`, true);
    const added = [];
    const cost = () => costOfFirst(order, to) - costOfFirst(order, from) + total(added, (own) => own());
    order.receipts.push(book.moveGoods(order.item, { quantity: to - from, cost, added, roundings: 4n }));
  },
  'orders bill': (book, body, name) => {
    const order = book.find(book.orders, name, false);
    const { party, currency, item } = order;
    issue(book, { ...body, party, currency, lines: [{ ...body.lines[0], item }] }, false, order);
    const billed = order.bills.filter(({ trade }) => !trade.isVoid);
    need(total(billed, ({ quantity }) => quantity) <= BigInt(order.quantity), 'no more than is ordered');
    need(
      total(billed, ({ net }) => net) <= BigInt(order.quantity) * number(order.unitCost),
      'within the order',
    );
  },
  revaluations: (book, { date, rates }) => {
    need(!book.revaluations.has(date), 'one revaluation a day');
    book.revaluations.set(date, rates);
  },
  'tax-returns': (book, { to }) => {
    need(to > book.filedThrough, 'a later return');
    book.filedThrough = to;
    book.use('tax returns', true);
  },
  locks: (book, { through }) => {
    need(through > book.lockedThrough && through < book.fact.date, 'a later lock');
    book.lockedThrough = through;
    book.use('locks', true);
  },
};
