// Tax for a quarter, /digest, the stock on hand and the tie-out, on a book and on one with ten times the documents.
import { inTurn, startServer, timed, using } from '../harness.mjs';
import { printRow, time } from '../table.mjs';

const [lastYear, itemCount, customerCount, entriesPerInvoice] = [2025, 20, 50, 200];
const [unitCost, asksPerRun, warmUps] = [400, 7, 5];
const yearEnd = `${lastYear}-12-31`;

const money = (cents) => (cents / 100).toFixed(2);
const quarterOf = (date) => `${date.slice(0, 4)}Q${Math.ceil(date.slice(5, 7) / 3)}`;
const dayAfter = (date, days = 1) =>
  new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

/**
 * A trader whose invoices are spread evenly over the days. Each has two stocked lines and a service, at 20%, and is
 * paid the next day unless it is one of those left open. Each month begins with a paid bill for its goods, and each
 * quarter's return is filed and paid in the next. It keeps its own figures, in cents.
 */
class Trader {
  sold = 0;
  owed = 0;
  unitsOnHand = 0;
  /** The net of sales and of purchases, by quarter. */
  nets = new Map();

  constructor(server, book, { years, perYear, openEvery }) {
    Object.assign(this, { server, book, years, perYear, openEvery });
  }

  send = (method, path, body) => this.server.call(method, `${this.book}/${path}`, body);
  netsOf = (quarter) =>
    this.nets.get(quarter) ?? this.nets.set(quarter, { sale: 0, purchase: 0 }).get(quarter);
  soldSince = (year) => [...this.nets].reduce((sum, [name, { sale }]) => sum + (name >= year ? sale : 0), 0);

  async open() {
    await this.server.call('PUT', this.book, { currency: 'EUR', method: 'accrual' });
    await this.send('PUT', 'charts/standard', { standard: true });
    await this.send('PUT', 'bank-accounts/main', { name: 'Main', account: 'Assets:Bank' });
    await this.send('PUT', 'tax-codes/S', { name: 'Standard', rates: [{ percent: '20' }] });
    await this.send('PUT', 'vendors/mill', { name: 'Mill' });
    for (let at = 0; at < customerCount; at++)
      await this.send('PUT', `customers/c${at}`, { name: `Cafe ${at}` });
    for (let at = 0; at < itemCount; at++)
      await this.send('PUT', `items/i${at}`, { name: `Beans ${at}`, kind: 'product' });
  }

  async fill() {
    await this.open();
    const first = `${lastYear - this.years + 1}-01-01`;
    const days = (Date.parse(yearEnd) - Date.parse(first)) / 86_400_000 + 1;
    let unpaid = [];
    for (let day = 0; day < days; day++) {
      const date = dayAfter(first, day);
      if (date.endsWith('-01')) await this.buy(date);
      if (day > 31 && /-(01|04|07|10)-10$/.test(date)) await this.fileReturn(date);
      const due = Math.round(((day + 1) * this.years * this.perYear) / days) - this.sold;
      const paying = unpaid.map((invoice) => this.collect(invoice, date));
      const selling = Array.from({ length: due }, () => this.sell(date));
      await Promise.all([...paying, ...selling]);
      unpaid = (await Promise.all(selling)).filter(({ index }) => index % this.openEvery !== 0);
    }
  }

  async buy(date) {
    const quantity = Math.ceil(this.perYear / 5 / itemCount) + 20;
    const lines = Array.from({ length: itemCount }, (_, at) => ({
      ...{ item: `i${at}`, quantity: String(quantity), price: money(unitCost), taxCodes: ['S'] },
    }));
    const { id } = await this.send('POST', 'bills', { party: 'mill', date, approve: true, lines });
    await this.send('POST', `bills/${id}/pay`, { date });
    this.unitsOnHand += quantity * itemCount;
    this.netsOf(quarterOf(date)).purchase += quantity * itemCount * unitCost;
  }

  async sell(date) {
    const index = this.sold++;
    const prices = [1_000 + 5 * (index % 97), 2_000, 500 + 5 * (index % 13)];
    const lines = prices.map((price, at) => ({
      ...(at < 2 ? { item: `i${(2 * index + at) % itemCount}`, quantity: '1' } : { description: 'Delivery' }),
      ...{ price: money(price), taxCodes: ['S'] },
    }));
    const net = prices.reduce((sum, price) => sum + price);
    this.netsOf(quarterOf(date)).sale += net;
    this.unitsOnHand -= 2;
    this.owed += (net * 6) / 5;
    const body = { party: `c${index % customerCount}`, date, approve: true, lines };
    return { index, gross: (net * 6) / 5, id: (await this.send('POST', 'invoices', body)).id };
  }

  async collect({ id, gross }, date) {
    await this.send('POST', `invoices/${id}/pay`, { date });
    this.owed -= gross;
  }

  async fileReturn(date) {
    const period = quarterOf(dayAfter(date, -20));
    const { sale, purchase } = this.netsOf(period);
    const amounts = {
      'Liabilities:Output Tax': sale / 5,
      'Assets:Input Tax': -purchase / 5,
      'Assets:Bank': (purchase - sale) / 5,
    };
    const postings = Object.entries(amounts).map(([account, cents]) => ({
      account,
      amount: { quantity: money(cents), commodity: 'EUR' },
    }));
    await this.send('POST', 'tax-returns', { period, date });
    await this.send('POST', 'entries', { date, description: `Return of ${period}`, postings });
  }

  /** Sells once more, which changes every answer, and times the first read once that is projected. */
  async ask({ path, found, expected }) {
    await this.sell(yearEnd);
    await this.projected();
    const { ms, result } = await timed(() => this.server.send('GET', `${this.book}/${path}`));
    const [given, right] = [found(JSON.parse(result)), expected(this)].map((own) => JSON.stringify(own));
    if (given !== right) throw new Error(`${this.book}/${path} gave ${given}, and not ${right}`);
    return { ms };
  }

  async projected() {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.send('GET', 'tax-codes/S?minPosition=latest');
      } catch (error) {
        if (attempt > 30 || !error.message.includes('position_not_reached')) throw error;
      }
    }
  }
}

const salesIn = ({ rows }) => rows.find(({ role }) => role === 'operating-income').amounts[0].quantity;

const questions = {
  'Tax for a quarter': {
    path: `tax?period=${lastYear}Q4`,
    found: ({ totals: [{ output, input }], owed: [{ opening, paid }] }) => [output, input, opening, paid],
    expected(trader) {
      const [before, own] = [3, 4].map((quarter) => trader.netsOf(`${lastYear}Q${quarter}`));
      const carried = before.sale - before.purchase;
      return [own.sale, own.purchase, carried, carried].map((net) => money(net / 5));
    },
  },
  '/digest of the last year': {
    path: `digest?period=${lastYear}`,
    found: salesIn,
    expected: (trader) => money(-trader.soldSince(String(lastYear))),
  },
  '/digest of all years': {
    path: `digest?from=2000-01-01&to=${yearEnd}`,
    found: salesIn,
    expected: (trader) => money(-trader.soldSince('')),
  },
  'Stock on hand': {
    path: 'stock',
    found: ({ value }) => value,
    expected: ({ unitsOnHand }) => money(unitsOnHand * unitCost),
  },
  'Tie-out': {
    path: `tie-out?date=${yearEnd}`,
    found: ({ checks }) => [
      ...['receivables', 'stock'].map((wanted) => checks.find(({ name }) => name === wanted).detail),
      checks.map(({ unexplained }) => unexplained),
    ],
    expected: ({ owed, unitsOnHand }) => [money(owed), money(unitsOnHand * unitCost), Array(6).fill('0.00')],
  },
};

export function documentRows(inputs) {
  const perYear = Math.ceil(inputs.entries / entriesPerInvoice);
  return using(startServer(inputs.newFolder()), async (server) => {
    const shapes = {
      short: { years: 1, perYear },
      long: { years: 10, perYear },
      dense: { years: 1, perYear: 10 * perYear },
      'short-open': { years: 1, perYear, openEvery: 10 },
      'long-open': { years: 10, perYear, openEvery: 10 },
    };
    const traders = Object.entries(shapes).map(([book, shape]) => new Trader(server, book, shape));
    await Promise.all(traders.map((trader) => trader.fill()));
    console.log(`Beside one year of ${perYear} invoices, each of three lines and paid:`);
    for (const [name, question] of Object.entries(questions)) {
      const asks = traders.map((trader) => () => trader.ask(question));
      await inTurn(warmUps, ...asks);
      const [short, long, dense, shortOpen, longOpen] = await inTurn(asksPerRun * inputs.runs, ...asks);
      for (const [growth, big, small] of [
        ['ten years', long, short],
        ['ten times as dense', dense, short],
        ['ten years, a tenth left open', longOpen, shortOpen],
      ])
        printRow(`${name}, ${growth}`, big.ms / small.ms, `${time(big.ms)}; ${time(small.ms)}`, {
          atMost: 2,
        });
    }
  });
}
