/** Random histories. A fact is a dated request; `#3` in one stands for the id of what fact 3 made. */
import { randomFrom } from '../support/random';
import { waitingCosts } from './added-costs';
import { max, minorOf, number, one, round, share, times, total, Unfit, written } from './arithmetic';
import { BookModel } from './book-model';
import { currencies, foreignBanks, items, warehouses, yearEnd } from './company';

export const dayOf = (count) => new Date(Date.UTC(2024, 11, 12 + count)).toISOString().slice(0, 10);

const inEuros = { EUR: one, USD: number('0.9'), JPY: number('0.0061'), KWD: number('2.95') };
const saleCodes = [undefined, ['S'], ['S'], ['S', 'L'], ['P'], ['P'], ['S', 'W'], ['L', 'C']];

class Author {
  day = 3;

  constructor(seed) {
    Object.assign(this, randomFrom(seed));
    this.home = ['EUR', 'JPY', 'KWD'][seed % 3];
    this.settings = { currency: this.home, method: seed % 4 === 0 ? 'cash' : 'accrual' };
    this.mixesMethods = seed % 2 === 0;
    this.currencies = [this.home, this.home, this.pick(currencies), this.pick(foreignBanks(this.home))];
    this.book = new BookModel(this.settings);
  }

  sometimes = (odds, value) => (this.chance(odds) ? value : undefined);
  some = (records, wanted = () => true) =>
    this.pick([...records.values()].filter((own) => !own.isVoid && wanted(own)));
  part = (amount, currency) =>
    written(max(minorOf(currency), round((amount * BigInt(5 + this.below(90))) / 100n, currency)));
  partOrAll = (amount, currency) => (this.chance(0.4) ? written(amount) : this.part(amount, currency));
  money = (currency, euros = 400) =>
    written(
      round(
        share(one, BigInt(euros * 100 + this.below(euros * 900)) * one, 1000n * inEuros[currency]),
        currency,
      ) || minorOf(currency),
    );
  price = (from, to) => share(inEuros[from], BigInt(850 + this.below(300)) * one, 1000n * inEuros[to]);
  rate = (currency) => (currency === this.home ? undefined : written(this.price(currency, this.home), 7));
  changed = (amount, from, to) =>
    written(max(minorOf(to), round(times(number(amount), this.price(from, to)), to)));
  listOf = ({ isSale }) => (isSale ? 'invoices' : 'bills');
  warehouse = () => this.sometimes(0.3, this.pick(warehouses));
  bankAccount = () => this.sometimes(0.5, this.pick(foreignBanks(this.home)));

  /** From which account an amount is paid, and what says its value. */
  banking(amount, currency) {
    const bankAccount = this.bankAccount();
    const held = bankAccount ?? this.home;
    if (held === currency || (!bankAccount && this.chance(0.5)))
      return { bankAccount, rate: this.rate(currency) };
    return {
      bankAccount,
      bankAmount: this.changed(amount, currency, held),
      rate: bankAccount && this.rate(currency),
    };
  }

  paying(amount, currency) {
    const banking = this.banking(amount, currency);
    const feeCurrency = banking.bankAmount ? (banking.bankAccount ?? this.home) : currency;
    return { amount, ...banking, fee: this.sometimes(0.15, this.money(feeCurrency, 2)) };
  }

  lines(isSale, currency, withGoods) {
    return Array.from({ length: 1 + this.below(3) }, (_, index) => {
      if (index > 0 && this.chance(0.06)) return { price: `-${this.money(currency, 9)}` };
      if (withGoods && !isSale && this.chance(0.08)) return this.freight(currency);
      const item = withGoods ? this.sometimes(0.5, this.pick(items)) : undefined;
      return {
        item,
        warehouse: item && this.warehouse(),
        quantity: String(1 + this.below(isSale ? 4 : 9)),
        price: this.money(currency, 90),
        discount: this.sometimes(0.1, this.money(currency, 3)),
        taxCodes: this.pick(isSale ? saleCodes : [...saleCodes, ['R']]),
        unit: this.sometimes(0.15, this.pick(['NOR', 'SOU'])),
      };
    });
  }

  goods = (currency?) => ({
    item: this.pick(items),
    warehouse: this.warehouse(),
    quantity: '9',
    unitCost: currency && this.money(currency, 90),
  });

  freight(currency, addsToCostOf?) {
    return {
      ...(addsToCostOf ? { addsToCostOf } : { account: 'Assets:Inventory' }),
      price: this.money(currency, 30),
      taxCodes: this.pick(saleCodes),
      spreadBy: this.pick(['value', 'quantity']),
    };
  }

  terms() {
    const currency = this.pick(this.currencies);
    return { party: this.pick(['a', 'a', 'b']), currency, rate: this.rate(currency), approve: true };
  }

  trade(isSale) {
    const terms = this.terms();
    const isLate = !isSale && this.chance(0.2);
    return [
      this.listOf({ isSale }),
      {
        ...terms,
        ...(isLate && { date: dayOf(this.day - 3), postingDate: dayOf(this.day) }),
        ...(this.mixesMethods && {
          method: this.sometimes(0.4, this.pick(['cash', 'accrual'])),
          progress: this.sometimes(0.15, '0.37'),
        }),
        pricesIncludeTax: this.sometimes(0.2, true),
        discount: this.sometimes(0.1, this.money(terms.currency, 4)),
        lines: this.lines(isSale, terms.currency, true),
      },
    ];
  }

  /** Each gives a path and a body, or nothing if the book has nothing to act on. */
  moves = {
    invoice: () => this.trade(true),
    bill: () => this.trade(false),
    addedCost: () => {
      const bill = this.some(this.book.trades, ({ lines }) => lines.some(({ movement }) => movement?.source));
      const goods = this.pick([
        bill,
        this.some(this.book.orders, ({ received }) => received > 0n),
        undefined,
      ]);
      const terms = this.terms();
      return ['bills', { ...terms, lines: [this.freight(terms.currency, goods?.name)] }];
    },
    pay: (trade) => {
      if (!trade?.open) return;
      const discount = this.sometimes(0.15, this.part(trade.open / 30n, trade.currency));
      const amount = this.partOrAll(trade.open - number(discount), trade.currency);
      return [
        `${this.listOf(trade)}/${trade.name}/pay`,
        { ...this.paying(amount, trade.currency), discount },
      ];
    },
    payment: (trade) => {
      if (!trade) return;
      const { isSale, party, currency } = trade;
      const allocations = this.allocations(trade, undefined);
      const rest = this.chance(0.6) || allocations.length === 0 ? number(this.money(currency)) : 0n;
      const amount = written(total(allocations, (own) => number(own.amount)) + rest);
      const how = this.pick([
        { onAccount: true },
        {},
        ...(allocations.length ? [{ allocations }, { allocations }] : []),
      ]);
      return [
        'payments',
        { side: isSale ? 'sale' : 'purchase', party, currency, ...this.paying(amount, currency), ...how },
      ];
    },
    credit: (trade) => {
      if (!trade) return;
      const line = this.below(trade.lines.length);
      const { left, item } = trade.lines[line];
      const quantity = String(1 + this.below(Number(left.quantity)));
      const credit = this.chance(0.3)
        ? { amount: this.part(left.net, trade.currency) }
        : { quantity, returned: item && this.sometimes(trade.order ? 0.3 : 0.8, true) };
      return ['credit-notes', { document: trade.name, credits: [{ line, ...credit }], approve: true }];
    },
    orderCredit: () => this.moves.credit(this.some(this.book.trades, ({ order }) => order)),
    looseCredit: () => {
      const [terms, side] = [this.terms(), this.pick(['sale', 'purchase'])];
      return ['credit-notes', { ...terms, side, lines: this.lines(side === 'sale', terms.currency, false) }];
    },
    onTrade: (trade) => {
      if (!trade) return;
      const [action, body] = this.pick([
        ['void', {}],
        ['write-off', { amount: this.partOrAll(trade.open, trade.currency) }],
        trade.settlements.some(({ isWriteOff }) => isWriteOff) ? ['reverse-write-off', {}] : ['void', {}],
        ['write-off', { amount: this.part(trade.open, trade.currency) }],
      ]);
      return [`${this.listOf(trade)}/${trade.name}/${action}`, body];
    },
    progress: (trade) =>
      trade &&
      this.mixesMethods && [
        `${this.listOf(trade)}/${trade.name}/progress`,
        { progress: this.pick(['0', '0.5', '1', '1']) },
      ],
    applyCredit: () => {
      const note = this.some(this.book.funds, ({ isNote, unapplied }) => isNote && unapplied > 0n);
      const allocations = note ? this.allocations(note, note.unapplied).slice(-1) : [];
      return allocations.length > 0 && [`credit-notes/${note.name}/apply`, { allocations }];
    },
    onFunds: () => {
      const funds = this.some(this.book.funds, ({ unapplied }) => unapplied > 0n || this.chance(0.3));
      if (!funds) return;
      const amount = this.partOrAll(funds.unapplied, funds.currency);
      const banking = this.banking(amount, funds.currency);
      const allocations = this.allocations(funds, funds.unapplied).slice(0, 1);
      const [action, body] = this.pick([
        ['void', {}],
        ['unapply', { document: this.pick(funds.applied)?.trade.name }],
        ['refund', { amount, ...banking, account: banking.bankAccount ? undefined : 'Assets:Bank' }],
        ...allocations.flatMap(() => [
          ['apply', { allocations }],
          ['apply', { allocations }],
        ]),
      ]);
      return [`${funds.isNote ? 'credit-notes' : 'payments'}/${funds.name}/${action}`, body];
    },
    receipt: () => {
      const [bankAccount, type] = [
        this.bankAccount(),
        this.pick(['sale', 'expense', 'customer-refund', 'expense-refund']),
      ];
      const currency = bankAccount ?? this.home;
      const otherAccount = type.startsWith('expense') ? 'Expenses:General' : 'Income:Sales';
      const money = { bankAccount, amount: this.money(currency), rate: this.rate(currency) };
      return [
        'receipts',
        { type, party: 'a', otherAccount, ...money, taxCode: this.pick([undefined, 'S', 'P']) },
      ];
    },
    transfer: () => {
      const [from, to] = [this.bankAccount(), this.bankAccount()];
      const held = total(this.book.money, (own) =>
        own.bank === from && !own.owner.isVoid ? own.quantity : 0n,
      );
      const amount = held > 0n ? this.partOrAll(held, from) : this.money(from ?? this.home);
      const otherAmount = this.changed(amount, from ?? this.home, to ?? this.home);
      const ends = { bankAccount: from, otherAccount: `Assets:${to ?? 'Bank'}` };
      return [
        'receipts',
        { type: 'transfer', ...ends, amount, otherAmount, rate: from && to && this.rate(from) },
      ];
    },
    entry: () => {
      const [own, sign, account, taxCode] = this.pick([
        ['cash', '', 'Equity:Capital'],
        ['cash', '-', 'Assets:Equipment'],
        ['Assets:Bank', '-', 'Expenses:General', 'S'],
        ['Assets:Bank', '', 'Income:Sales', 'P'],
        ['Assets:Bank', '-', 'Liabilities:Output Tax'],
        ['Assets:Receivables', '', 'Income:Sales'],
        ['Assets:Input Tax', '', 'Liabilities:Accruals'],
      ]);
      const bank = own === 'cash' ? this.bankAccount() : undefined;
      const quantity = this.money(bank ?? this.home, 900);
      const value = {
        quantity: bank ? this.changed(quantity, bank, this.home) : quantity,
        commodity: this.home,
      };
      const postings = [
        {
          account: own === 'cash' ? `Assets:${bank ?? 'Bank'}` : own,
          amount: { quantity: sign + quantity, commodity: bank ?? this.home },
          totalPrice: bank && value,
        },
        { account, amount: { ...value, quantity: (sign ? '' : '-') + value.quantity }, taxCode },
      ];
      return ['entries', { description: 'Entry', postings }];
    },
    undo: () => {
      const fact = this.facts.find(({ name }) => name === this.undone);
      const action = fact?.path === 'entries' ? 'reversal' : 'void';
      return fact && fact.body.type !== 'count' && [`${fact.path}/${fact.name}/${action}`, {}];
    },
    stock: () => {
      const type = this.pick(['receipt', 'receipt', 'issue', 'count', 'transfer', 'transfer']);
      const line = {
        ...this.goods(type === 'receipt' ? this.home : undefined),
        quantity: String(1 + this.below(type === 'transfer' ? 4 : 9)),
        toWarehouse: type === 'transfer' ? this.pick(warehouses) : undefined,
      };
      return ['stock-documents', { type, lines: [line] }];
    },
    order: () => {
      const order = this.some(this.book.orders);
      if (!order || this.chance(0.1)) {
        const terms = this.terms();
        return ['orders', { ...terms, title: 'More stock', lines: [this.goods(terms.currency)] }];
      }
      const line = { line: 0, quantity: String(1 + this.below(5)) };
      if (order.received > 0n && this.chance(0.3))
        return [
          `orders/${order.name}/return-goods`,
          { lines: [{ line: 0, quantity: this.pick(['1', '2']) }] },
        ];
      if (this.chance(0.5)) return [`orders/${order.name}/receive`, { lines: [line] }];
      const price = this.partOrAll(number(order.unitCost), order.currency);
      const lines = [{ ...line, price, taxCodes: this.pick(saleCodes) }];
      return [`orders/${order.name}/bill`, { lines, rate: this.rate(order.currency), approve: true }];
    },
    revaluation: () => {
      const foreign = currencies.filter((currency) => currency !== this.home);
      return ['revaluations', { rates: Object.fromEntries(foreign.map((own) => [own, this.rate(own)])) }];
    },
    openingItem: () => {
      const { party, currency, rate } = this.terms();
      return [
        'opening-items',
        { party, currency, rate, side: this.pick(['sale', 'purchase']), amount: this.money(currency) },
      ];
    },
    estimate: () => {
      const line = {
        item: this.pick(items),
        quantity: '2',
        unitCost: this.money(this.home),
        price: this.money(this.home),
      };
      return (
        this.chance(0.3) && ['estimates', { party: 'a', title: 'Some work', lines: [line], approve: true }]
      );
    },
    taxReturn: () => [
      'tax-returns',
      { from: this.book.filedThrough ? undefined : dayOf(0), to: dayOf(this.day - 1 - this.below(3)) },
    ],
    lock: () =>
      this.chance(0.4) && ['locks', { date: undefined, through: dayOf(this.day - 1 - this.below(9)) }],
    close: () => ['closes', { date: undefined, fiscalYear: Number(yearEnd.slice(0, 4)) }],
  };

  allocations({ isSale, party, currency }, most) {
    return [...this.book.trades.values()]
      .filter(
        (own) => own.isSale === isSale && own.party === party && own.currency === currency && own.open > 0n,
      )
      .map(({ name, open }) => ({
        document: name,
        amount: this.partOrAll(most < open ? most : open, currency),
      }));
  }

  write(count) {
    const weights = {
      invoice: 4,
      bill: 3,
      pay: 5,
      payment: 2,
      credit: 4,
      onTrade: 3,
      onFunds: 4,
      order: 6,
      orderCredit: 2,
      stock: 3,
      close: 2,
      addedCost: 2,
      progress: 2,
      applyCredit: 3,
    };
    const deck = Object.keys(this.moves).flatMap((move) => Array(weights[move] ?? 1).fill(move));
    this.facts = [];
    while (this.facts.length < count || waitingCosts(this.book).length > 0) {
      this.undone = this.some(this.book.others)?.name;
      const request = this.moves[this.pick(deck)](
        this.some(this.book.trades, ({ open }) => open > 0n || this.chance(0.4)),
      );
      if (!request) continue;
      const [date, name] = [dayOf(this.day), `#${this.facts.length + 1}`];
      const body = JSON.parse(JSON.stringify({ date, ...request[1] }));
      const fact = { name, date, path: request[0], body, turn: this.below(1000) };
      try {
        this.book.take(fact);
        this.facts.push(fact);
        if (this.chance(0.7)) this.day++;
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
        this.book = new BookModel(this.settings, this.facts);
      }
    }
    return this.facts;
  }
}

/** The facts are in date order. Their `turn` gives the other order in which they are entered. */
export function historyOf(seed, count = 40) {
  const author = new Author(seed);
  return { settings: author.settings, facts: author.write(count) };
}
