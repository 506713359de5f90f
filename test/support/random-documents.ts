/** Random histories of documents, and a simple model of what they must leave. Money in the model is in cents. */
import { addDays } from '@counterfoil/calendar';
import { BookInMemory } from './book-in-memory';

export const cents = (quantity = '0') => Math.round(Number(quantity) * 100) + 0;
export const stockedItems = ['mug', 'jug'];

const masters = {
  'customers/a': { name: 'A' },
  'customers/b': { name: 'B' },
  'vendors/a': { name: 'A' },
  'vendors/b': { name: 'B' },
  'items/mug': { name: 'Mug', kind: 'product' },
  'items/jug': { name: 'Jug', kind: 'product' },
  'bank-accounts/euro': { name: 'Euro', account: 'Assets:Petty Cash', currency: 'EUR' },
  'tax-codes/S': { name: 'Standard', rates: [{ percent: '19' }] },
  'tax-codes/L': { name: 'Local', rates: [{ percent: '2.25' }], recoverable: '0.5' },
  'tax-codes/P': { name: 'On payment', rates: [{ percent: '7.7' }], point: 'payment' },
  'tax-codes/W': { name: 'Withheld', rates: [{ percent: '15' }], treatment: 'withholding' },
  'tax-codes/C': { name: 'On top', rates: [{ percent: '9.5' }], compound: true, point: 'payment' },
  'tax-codes/R': { name: 'Reversed', rates: [{ percent: '21' }], treatment: 'reverse-charge' },
};

/** With `isFullyEarned`, every document is under accrual at full progress. */
export class RandomHistory {
  book = new BookInMemory();
  /** What was accepted. */
  requests = [];
  /** What moved goods in or out of the main warehouse, or into the annex, or counted the main one. */
  moves = [];
  /** By side, party and currency, what is owed. */
  owed = new Map();
  day = 0;

  constructor(
    private seed,
    private isFullyEarned,
  ) {
    for (const [path, body] of Object.entries(masters)) this.send(path, body);
  }

  below(count) {
    this.seed = (this.seed * 48_271 + 11) % 2_147_483_647;
    return Math.floor((this.seed / 2_147_483_647) * count);
  }
  pick = (list) => list[this.below(list.length)];
  sometimes = (value, odds = 4) => (this.below(odds) === 0 ? value : undefined);
  money = (most) => ((1 + this.below(most)) / 100).toFixed(2);
  rate = (currency) => (currency === 'EUR' ? (1 + this.below(3000) / 10_000).toFixed(4) : undefined);
  some = (kind, ...states) => this.pick(this.book.all(kind).filter(({ state }) => states.includes(state)));
  dateOf = (day) => addDays('2025-01-01', day);

  /** The answer, or undefined if it was refused, in which case nothing may have changed. */
  send(path, given) {
    const body = JSON.parse(JSON.stringify(given));
    const before = this.book.events.length;
    try {
      const answer = this.book.send(path, body);
      this.requests.push([path, body]);
      return answer;
    } catch (error) {
      if (!error.problem || error.problem.code === 'unbalanced' || this.book.events.length !== before)
        throw error;
      return undefined;
    }
  }

  owe({ side, party, currency }, amount) {
    const key = `${side} ${party} ${currency}`;
    this.owed.set(key, (this.owed.get(key) ?? 0) + amount);
  }

  /** Of the last request that was accepted. */
  moveGoods(lines, sign) {
    const [, { date }] = this.requests.at(-1);
    for (const { item, quantity, orderLine } of lines)
      if (item && orderLine === undefined) this.moves.push({ date, item, main: sign * Number(quantity) });
  }

  /** A count holds, whatever is entered behind it. */
  quantityOf(item) {
    let [main, annex] = [0, 0];
    for (const move of this.moves
      .filter((own) => own.item === item)
      .sort((a, b) => a.date.localeCompare(b.date)))
      [main, annex] = [move.counted ?? main + move.main, annex + (move.annex ?? 0)];
    return main + annex;
  }

  step() {
    this.day += this.below(3);
    const date = this.dateOf(Math.max(0, this.day - (this.sometimes(this.below(20)) ?? 0)));
    const [kind, list, side] = this.pick([
      ['invoice', 'invoices', 'sale'],
      ['bill', 'bills', 'purchase'],
    ]);
    const moves = [
      this.issue,
      this.issue,
      this.issue,
      this.pay,
      this.pay,
      this.payMany,
      this.progress,
      this.credit,
      this.credit,
      this.looseCredit,
      this.writeOff,
      this.useFunds,
      this.undo,
      this.order,
      this.order,
      this.stock,
    ];
    this.pick(moves).call(this, {
      date,
      kind,
      list,
      side,
      trade: this.some(kind, 'approved', ...(this.below(3) ? [] : ['paid'])),
    });
  }

  lines(withItems) {
    return Array.from({ length: 1 + this.below(3) }, (_, index) => {
      const item = withItems ? this.sometimes(this.pick(stockedItems), 2) : undefined;
      const price = index > 0 && !item && this.below(5) === 0 ? `-${this.money(900)}` : this.money(9_000);
      const taxCodes = this.pick([[], ['S'], ['S'], ['S', 'L'], ['P'], ['R'], ['S', 'W'], ['L', 'C']]);
      return {
        item,
        quantity: String(1 + this.below(5)),
        price,
        taxCodes,
        unit: this.sometimes(this.pick(['NOR', 'SOU'])),
        discountPercent: this.sometimes('12.5', 8),
      };
    });
  }

  issue({ date, list, side }) {
    const currency = this.pick(['USD', 'USD', 'EUR']);
    const method = this.isFullyEarned ? undefined : this.sometimes('cash', 2);
    const progress = this.isFullyEarned || method ? undefined : this.sometimes('0.37', 2);
    const terms = {
      currency,
      rate: this.rate(currency),
      method,
      progress,
      terms: 'net-30',
      pricesIncludeTax: this.sometimes(true),
      discount: this.sometimes('1.01', 6),
    };
    const trade = this.send(list, {
      party: this.pick(['a', 'b']),
      date,
      lines: this.lines(true),
      approve: true,
      ...terms,
    });
    if (!trade) return;
    this.owe(trade, cents(trade.gross));
    this.moveGoods(trade.lines, side === 'sale' ? -1 : 1);
  }

  pay({ date, list, trade }) {
    if (!trade) return;
    const [amount, discount] = [
      this.below(2) ? this.money(cents(trade.open) || 1) : undefined,
      this.sometimes('0.50', 6),
    ];
    const bankAccount = trade.currency === 'EUR' ? this.sometimes('euro', 2) : undefined;
    if (
      this.send(`${list}/${trade.id}/pay`, {
        date,
        amount,
        discount,
        bankAccount,
        rate: this.rate(trade.currency),
        fee: this.sometimes('0.30'),
      })
    )
      this.owe(trade, -(amount ? cents(amount) + cents(discount) : cents(trade.open)));
  }

  payMany({ date, side }) {
    const currency = this.pick(['USD', 'EUR']);
    const payment = this.send('payments', {
      date,
      side,
      party: this.pick(['a', 'b']),
      currency,
      rate: this.rate(currency),
      amount: this.money(40_000),
    });
    if (payment) this.owe(payment, -cents(payment.amount));
  }

  progress({ date, list, trade }) {
    if (trade && !this.isFullyEarned)
      this.send(`${list}/${trade.id}/progress`, { date, progress: this.pick(['0', '0.5', '0.81', '1']) });
  }

  credit({ date, side, trade }) {
    if (!trade) return;
    const line = this.below(trade.lines.length);
    const returned = trade.lines[line].stock && this.sometimes(true, 2);
    const credits = this.pick([
      undefined,
      [{ line, quantity: '1', returned }],
      [{ line, returned }],
      [{ line, amount: this.money(500) }],
    ]);
    const note = this.send('credit-notes', { date, document: trade.id, credits, approve: true });
    if (!note) return;
    this.owe(note, -cents(note.gross));
    if (credits?.[0].returned) this.moveGoods(note.lines, side === 'sale' ? 1 : -1);
  }

  looseCredit({ date, side }) {
    const currency = this.pick(['USD', 'EUR']);
    const note = this.send('credit-notes', {
      date,
      side,
      party: this.pick(['a', 'b']),
      currency,
      rate: this.rate(currency),
      lines: this.lines(false),
      approve: true,
    });
    if (note) this.owe(note, -cents(note.gross));
  }

  writeOff({ date, list, trade }) {
    const amount = this.money(cents(trade?.open) || 1);
    if (trade && this.send(`${list}/${trade.id}/write-off`, { date, amount }))
      this.owe(trade, -cents(amount));
  }

  someFunds() {
    const [kind, state] = this.pick([
      ['payment', 'posted'],
      ['credit-note', 'approved'],
    ]);
    return [`${kind}s`, this.some(kind, state)];
  }

  useFunds({ date }) {
    const [list, funds] = this.someFunds();
    if (!funds) return;
    const action = this.pick(['apply', 'unapply', 'refund']);
    const amount = this.money(cents(funds.unapplied) || 1);
    const document = this.pick(funds.allocations)?.document ?? 'none';
    const body = { apply: {}, unapply: { document }, refund: { amount, rate: this.rate(funds.currency) } }[
      action
    ];
    if (!this.send(`${list}/${funds.id}/${action}`, { date, ...body })) return;
    if (action === 'refund') this.owe(funds, cents(amount));
    if (action === 'unapply') this.owe(funds, this.discountsOf(funds, document));
  }

  discountsOf({ allocations }, document?) {
    return allocations.reduce(
      (sum, own) =>
        sum + (!own.undoneOn && (document ?? own.document) === own.document ? cents(own.discount) : 0),
      0,
    );
  }

  voidFunds(list, funds, date) {
    if (!this.send(`${list}/${funds.id}/void`, { date })) return;
    const refunded = funds.refunds.reduce((sum, { amount }) => sum + cents(amount), 0);
    this.owe(funds, cents(funds.gross ?? funds.amount) - refunded + this.discountsOf(funds));
    if (funds.credits?.[0].returned) this.moveGoods(funds.lines, funds.side === 'sale' ? -1 : 1);
  }

  voidTrade(list, trade, date) {
    for (const { amount } of trade.settlements.filter(({ type }) => type === 'write-off').reverse())
      if (this.send(`${list}/${trade.id}/reverse-write-off`, { date })) this.owe(trade, cents(amount));
    if (!this.send(`${list}/${trade.id}/void`, { date })) return;
    this.owe(trade, -cents(trade.gross));
    this.moveGoods(trade.lines, trade.side === 'sale' ? 1 : -1);
  }

  undo({ date, list, trade }) {
    const [fundsList, funds] = this.someFunds();
    if (this.below(2) && funds) this.voidFunds(fundsList, funds, date);
    else if (trade) this.voidTrade(list, trade, date);
  }

  order({ date }) {
    const order = this.some('order', 'approved');
    if (!order || this.below(5) === 0) {
      const lines = [{ item: this.pick(stockedItems), quantity: '9', unitCost: this.money(900) }];
      const { id } = this.send('orders', { date, party: 'a', title: 'More stock', lines, approve: true });
      return this.send(`orders/${id}/mark`, { status: 'ordered' });
    }
    const [{ item, unitCost }] = order.lines;
    const [action, quantity] = [
      this.pick(['receive', 'receive', 'bill', 'bill', 'return-goods']),
      1 + this.below(4),
    ];
    const billed = action === 'bill' && {
      price: this.sometimes(this.money(cents(unitCost) + 50), 2),
      taxCodes: this.pick([['S'], ['L'], ['P']]),
    };
    const answer = this.send(`orders/${order.id}/${action}`, {
      date,
      lines: [{ line: 0, quantity: String(quantity), ...billed }],
      ...(billed && { approve: true }),
    });
    if (answer && billed) this.owe(answer, cents(answer.gross));
    else if (answer) this.moveGoods([{ item, quantity }], action === 'receive' ? 1 : -1);
  }

  stock({ date }) {
    const [type, item, quantity] = [
      this.pick(['receipt', 'issue', 'transfer', 'count']),
      this.pick(stockedItems),
      1 + this.below(6),
    ];
    const line = {
      item,
      quantity: String(quantity),
      unitCost: this.money(900),
      toWarehouse: type === 'transfer' ? 'annex' : undefined,
    };
    const made = this.send('stock-documents', { date, type, lines: [line] });
    const count = made && type === 'count' && this.send(`stock-documents/${made.id}/accept`, {});
    const move = {
      receipt: { main: quantity },
      issue: { main: -quantity },
      transfer: { main: -quantity, annex: quantity },
      count: { counted: quantity },
    }[type];
    if (type === 'count' ? count : made) this.moves.push({ date, item, ...move });
  }

  /** Voids everything. Goods that have gone must first come back, so it takes several rounds. */
  unwind() {
    const date = this.dateOf(this.day + 1);
    for (let before = -1; before < this.book.events.length;) {
      before = this.book.events.length;
      for (const { kind, id } of [...this.book.latest.values()].reverse()) {
        const record = this.book.get(id);
        if (!['approved', 'paid', 'posted'].includes(record.state)) continue;
        if (kind === 'payment' || kind === 'credit-note') this.voidFunds(`${kind}s`, record, date);
        else if (kind === 'invoice' || kind === 'bill') this.voidTrade(`${kind}s`, record, date);
        else if (kind === 'order') this.send(`orders/${id}/return-goods`, { date });
        else this.send(`${kind}s/${id}/void`, { date });
      }
    }
  }
}
