import { defaultChart } from '@counterfoil/company';
import { BookInMemory, refusalOf } from '../../../../test/support/book-in-memory';
import { randomFrom } from '../../../../test/support/random';
import { checkBankAccount } from './bank-check';

const realised = 'Realised Exchange Differences';
const unrealised = 'Unrealised Exchange Differences';
const foreign = 'Assets:Petty Cash';
const day = (number) => `2025-03-${String(number).padStart(2, '0')}`;

/** Its petty cash is kept in `held`. */
class Company extends BookInMemory {
  constructor(
    readonly currency = 'EUR',
    readonly held = 'USD',
    { hasBank = true, ...settings } = {},
  ) {
    super({ currency, ...settings });
    this.send('customers/cafe', { name: 'Harbour Cafe' });
    this.send('vendors/mill', { name: 'Valley Mill' });
    if (hasBank) this.addBank();
  }

  addBank() {
    this.send('bank-accounts/abroad', { name: 'Abroad', account: foreign, currency: this.held });
  }

  movement(date, quantity, value) {
    const [amount, totalPrice] = [
      { quantity, commodity: this.held },
      { quantity: value, commodity: this.currency },
    ];
    const postings = [{ account: foreign, amount, totalPrice }, { account: 'Assets:Bank' }];
    return { date: day(date), description: 'Exchange', postings };
  }

  /** Returns the entry's id. */
  move(date, quantity, value) {
    const id = String(this.events.length + 1);
    this.command({ type: 'PostEntry', entry: this.movement(date, quantity, value) });
    return id;
  }

  reverse(entryId, date) {
    this.command({ type: 'ReverseEntry', entryId, today: day(date), date: day(date) });
  }

  trade(list, price, more = {}) {
    const party = list === 'bills' ? 'mill' : 'cafe';
    return this.send(list, { party, date: day(1), lines: [{ price }], approve: true, ...more });
  }

  carried(date = 31) {
    return Number(this.balances({ to: day(date) })['Petty Cash'] ?? 0);
  }

  check(date = 31) {
    const exchangeAccount = defaultChart().accounts.find(({ use }) => use === 'realised-exchange').account;
    return checkBankAccount(
      {
        account: foreign,
        currency: this.held,
        bookCurrency: this.currency,
        date: day(date),
        exchangeAccount,
      },
      this.events.flatMap(({ type, id, data }) => (type === 'EntryPosted' ? { id, entry: data } : [])),
    );
  }
}

describe('a foreign account', () => {
  it('gives up money at its average, which an entry behind it changes', () => {
    const book = new Company();
    book.move(1, '1000', '900');
    book.move(10, '-500', '480');
    expect([book.carried(), book.balances()[realised]]).toEqual([450, '-30.00']);
    book.move(5, '1000', '1100');
    expect([book.carried(9), book.carried(), book.balances()[realised]]).toEqual([2000, 1500, '20.00']);
  });

  it('counts what comes in on a day before what leaves', () => {
    const book = new Company();
    book.move(1, '-400', '380');
    book.move(1, '1000', '900');
    expect(book.carried()).toBe(540);
  });

  it('carries an overdraft at the rate that made it, and realises the difference when it is paid off', () => {
    const book = new Company();
    book.move(1, '100', '90');
    book.move(2, '-300', '285');
    expect([book.carried(), book.balances()[realised]]).toEqual([-190, '-5.00']);
    book.move(3, '200', '200');
    expect([book.carried(), book.balances()[realised]]).toEqual([0, '5.00']);
  });

  it('takes back the gain from the day on which its payment is voided', () => {
    const book = new Company();
    book.move(1, '1000', '900.00');
    const { id } = book.trade('bills', '380');
    const before = book.balances();
    book.send(`bills/${id}/pay`, { date: day(5), bankAccount: 'abroad', bankAmount: '400' });
    book.send(`bills/${id}/reverse-payment`, { date: day(9) });
    expect(book.carried(8)).toBe(540);
    expect(book.balances()).toEqual(before);
  });

  it('realises nothing when a payment is only taken off its document', () => {
    const book = new Company();
    book.move(1, '1000', '800');
    const { id: document } = book.trade('invoices', '900');
    const money = { date: day(2), bankAccount: 'abroad', amount: '900', bankAmount: '1000' };
    const { id } = book.send('payments', { ...money, allocations: [{ document }] });
    book.send(`payments/${id}/unapply`, { date: day(3), document });
    expect(book.balances()[realised]).toBeUndefined();
    expect(book.check()).toMatchObject({ amount: '2000.00', ledger: '1700.00' });
  });

  it('is brought in line when it gets its bank account, but not in a locked period', () => {
    const book = new Company('EUR', 'USD', { hasBank: false });
    book.move(1, '1000', '900');
    book.move(2, '-500', '475');
    book.move(9, '-500', '500');
    book.command({ type: 'LockPeriod', through: day(5) });
    book.addBank();
    expect([book.carried(5), book.carried(9)]).toEqual([425, 0]);
  });

  it('gives a chart that lacks one the account for the difference', () => {
    const book = new Company();
    book.catalog.apply({ kind: 'account', name: `Income:${realised}` });
    book.move(1, '1000', '900');
    book.move(2, '-1000', '950');
    expect(book.catalog.get('account', `Income:${realised}`)).toMatchObject({ use: 'realised-exchange' });
    expect(book.balances()[realised]).toBe('-50.00');
  });

  it.each([
    ['EUR', 'USD', 2, 2],
    ['JPY', 'KWD', 0, 3],
    ['KWD', 'JPY', 3, 0],
  ])(
    'in a book in %s, holding %s, has the same figures in any order',
    (currency, held, places, heldPlaces) => {
      for (let seed = 1; seed <= Number(process.env.CURRENCY_RUNS ?? 8); seed++) {
        const { below, chance } = randomFrom(seed);
        const facts = Array.from({ length: 10 }, () => {
          const [date, units] = [1 + below(8), (chance(0.6) ? 1 : -1) * (1 + below(4)) * 3_333];
          const value = ((Math.abs(units) * (80 + below(40))) / 100 / 10 ** places).toFixed(places);
          const undoneOn = chance(0.25) ? date + below(4) : undefined;
          return { date, quantity: (units / 10 ** heldPlaces).toFixed(heldPlaces), value, undoneOn };
        });
        const [first, second] = [facts, facts.toReversed()].map((order) => {
          const book = new Company(currency, held);
          const ids = order.map(({ date, quantity, value }) => book.move(date, quantity, value));
          for (const [at, { undoneOn }] of order.entries()) if (undoneOn) book.reverse(ids[at], undoneOn);
          return book;
        });
        for (let date = 1; date <= 12; date++) {
          const { amount, unexplained } = first.check(date);
          const carried = first.carried(date);
          expect([seed, date, second.carried(date), Number(unexplained)]).toEqual([seed, date, carried, 0]);
          const inUnits = Math.abs(Number(amount)) * 10 ** (heldPlaces - places);
          expect(Math.sign(carried)).toBe(Math.sign(Number(amount)));
          expect(Math.abs(carried)).toBeGreaterThanOrEqual(0.79 * inUnits);
          expect(Math.abs(carried)).toBeLessThanOrEqual(1.21 * inUnits);
          expect(carried).toBe(Number(carried.toFixed(places)));
        }
      }
    },
  );
});

describe('the check of an account that release 0.1.0 left wrong', () => {
  /** The release posted a movement, and nothing after it. */
  function releasedBook(...movements) {
    const source = new Company('EUR', 'USD', { hasBank: false });
    for (const movement of movements) source.move(...movement);
    const book = new Company();
    for (const data of source.entries) book.apply({ type: 'EntryPosted', data });
    return book;
  }

  it('offers the entry that empties it', () => {
    const book = releasedBook([1, '1000', '900'], [2, '-1000', '950']);
    const { correction, ...figures } = book.check();
    expect(figures).toEqual({
      ledger: '-50.00',
      detail: '0.00',
      amount: '0.00',
      items: [],
      unexplained: '-50.00',
    });
    expect(book.posts(() => book.command({ type: 'PostEntry', entry: correction }))).toEqual({
      'Petty Cash': '50.00',
      [realised]: '-50.00',
    });
    expect(book.check().correction).toBeUndefined();
  });

  it('keeps the correction when something is entered behind it', () => {
    const book = releasedBook([1, '1000', '900'], [2, '-400', '380']);
    book.command({ type: 'PostEntry', entry: book.check(20).correction });
    book.move(10, '-100', '99');
    expect(book.check()).toMatchObject({ ledger: '450.00', unexplained: '0.00' });
  });

  it("lists a revaluation, and a posting in the book's currency", () => {
    const book = releasedBook([1, '1000', '900']);
    const postings = [
      { account: foreign, amount: { quantity: '7', commodity: 'EUR' } },
      { account: 'Assets:Bank' },
    ];
    book.command({ type: 'PostEntry', entry: { date: day(2), description: '', postings } });
    book.send('revaluations', { date: day(31), rates: { USD: '1' } });
    expect(book.check()).toMatchObject({
      items: [
        { reason: 'Posted in EUR, not in USD', amount: '7.00' },
        { reason: 'Revaluation', amount: '100.00' },
      ],
      unexplained: '0.00',
    });
  });
});

describe('a payment through an account in another currency', () => {
  it("shares the bank's amount over its documents and its credit, and takes the fee in the bank's currency", () => {
    const book = new Company('EUR', 'JPY');
    const terms = { currency: 'KWD', rate: '3' };
    const allocations = ['10.001', '20.002'].map((price) => ({
      document: book.trade('invoices', price, terms).id,
    }));
    const money = {
      date: day(2),
      amount: '40',
      rate: '3.1',
      bankAccount: 'abroad',
      bankAmount: '20000',
      fee: '500',
    };
    const { id, unapplied } = book.send('payments', { ...money, allocations });
    expect(unapplied).toBe('9.997');
    expect(book.check()).toMatchObject({ amount: '19500', ledger: '120.90' });
    expect(book.balances()).toMatchObject({
      'Bank Fees': '3.10',
      'Customer Credits': '-30.99',
      [realised]: '-3.00',
    });
    book.send(`payments/${id}/refund`, { date: day(3), bankAmount: '5000', rate: '3.1' });
    expect(book.check()).toMatchObject({ amount: '14500', ledger: '89.90' });
    expect(book.balances()['Customer Credits']).toBeUndefined();
  });

  it('is income at what the bank credited, under the cash method', () => {
    const book = new Company('EUR', 'USD', { method: 'cash' });
    const { id } = book.trade('invoices', '1000', { currency: 'USD', rate: '0.9' });
    book.send(`invoices/${id}/pay`, { date: day(2), currency: 'EUR', amount: '931.27' });
    expect(book.balances()).toEqual({ Bank: '931.27', Sales: '-931.27' });
  });

  it.each([
    [{ bankAccount: 'abroad' }, 'wrong_currency'],
    [{ bankAccount: 'abroad', bankAmount: '15000.5', rate: '0.9' }, 'too_many_decimals'],
    [{ bankAccount: 'abroad', bankAmount: '15000' }, 'missing_rate'],
    [{ bankAmount: '93', rate: '0.9' }, 'invalid_rate'],
    [{ currency: 'GBP', amount: '80' }, 'wrong_currency'],
    [{ currency: 'EUR', amount: '50' }, 'wrong_currency'],
  ])('is refused with %j', (body, code) => {
    const book = new Company('EUR', 'JPY');
    const { id } = book.trade('invoices', '100', { currency: 'USD', rate: '0.9' });
    expect(refusalOf(() => book.send(`invoices/${id}/pay`, { date: day(2), ...body }))).toBe(code);
  });
});

describe('a revaluation', () => {
  it('takes what was earned by its day of an invoice in progress', () => {
    const book = new Company();
    const { id } = book.trade('invoices', '1000', { currency: 'USD', rate: '0.9', progress: '0.25' });
    book.send('revaluations', { date: day(20), rates: { USD: '1' } });
    expect(book.balances({ to: day(20) }).Receivables).toBe('250.00');
    book.send(`invoices/${id}/progress`, { date: day(10), progress: '0.5' });
    book.send(`invoices/${id}/progress`, { date: day(25), progress: '1' });
    book.move(2, '10', '10');
    expect(book.balances({ to: day(20) })).toMatchObject({ Receivables: '500.00', [unrealised]: '-50.00' });
  });

  it('leaves out what an open book took out without a price', () => {
    const book = new Company('EUR', 'USD', { strict: false });
    book.move(1, '1000', '900');
    const postings = [
      { account: foreign, amount: { quantity: '-600', commodity: 'USD' } },
      { account: 'Expenses:General' },
    ];
    book.command({ type: 'PostEntry', entry: { date: day(2), description: '', postings } });
    const { items } = book.send('revaluations', { date: day(31), rates: { USD: '1' } });
    expect(items).toMatchObject([{ amount: '400', difference: '40.00' }]);
    expect(book.check().unvalued).toBe('-600');
  });

  it('says which rate it lacks for what is entered behind it, and follows the price when it comes', () => {
    const book = new Company();
    const { id } = book.send('revaluations', { date: day(31) });
    book.trade('invoices', '100', { currency: 'GBP', rate: '1.1' });
    expect(book.get(id).missingRates).toEqual(['GBP']);
    const price = { date: day(30), commodity: 'GBP', price: { quantity: '1.2', commodity: 'EUR' } };
    book.command({ type: 'RecordPrice', price });
    expect(book.get(id).missingRates).toBeUndefined();
    expect(book.balances({ to: day(31) })).toMatchObject({ Receivables: '120.00', [unrealised]: '-10.00' });
    book.send(`revaluations/${id}/void`);
    expect(book.balances({ to: day(31) })).toEqual({ Receivables: '110.00', Sales: '-110.00' });
  });
});

describe('what other programs were reported to get wrong', () => {
  it('an advance at one rate clears an invoice at another (frappe/erpnext#5208)', () => {
    const book = new Company('INR');
    const money = { party: 'cafe', currency: 'USD', amount: '100', rate: '65', onAccount: true };
    const { id } = book.send('payments', { date: day(1), ...money });
    book.trade('invoices', '100', { currency: 'USD', rate: '66' });
    book.send(`payments/${id}/apply`, { date: day(2) });
    expect(book.balances()).toEqual({ Bank: '6500.00', Sales: '-6600.00', [realised]: '100.00' });
  });

  it('a part payment at a better rate leaves the rest open (odoo/odoo#19432)', () => {
    const book = new Company('USD', 'GBP');
    const { id } = book.trade('invoices', '100', { currency: 'EUR', rate: '2' });
    const paid = book.send(`invoices/${id}/pay`, { date: day(2), amount: '90', bankAmount: '200' });
    expect(paid).toMatchObject({ state: 'approved', open: '10.00' });
    expect(book.balances()).toEqual({
      Bank: '200.00',
      Receivables: '20.00',
      Sales: '-200.00',
      [realised]: '-20.00',
    });
  });

  it('dollars that round to a little more than a bill in yen pay exactly that bill (odoo/odoo#222221)', () => {
    const book = new Company('JPY', 'USD');
    const price = { date: day(1), commodity: 'USD', price: { quantity: '936.29', commodity: 'JPY' } };
    book.command({ type: 'RecordPrice', price });
    book.move(1, '17.46', '16348');
    const { id } = book.trade('bills', '16345');
    book.send(`bills/${id}/pay`, { date: day(2), bankAccount: 'abroad', currency: 'USD', amount: '17.46' });
    expect(book.balances()).toEqual({ Bank: '-16348', General: '16345', [realised]: '3' });
  });

  it("a taxed invoice paid in the book's currency leaves no cent open (odoo/odoo#87967)", () => {
    const book = new Company('USD', 'GBP');
    book.send('tax-codes/S', { name: 'Standard', rates: [{ percent: '15' }] });
    const lines = [{ price: '23', taxCodes: ['S'] }];
    const { id } = book.trade('invoices', '', { lines, currency: 'EUR', rate: '1.5289' });
    expect(book.send(`invoices/${id}/pay`, { date: day(2), currency: 'USD', amount: '40.44' }).state).toBe(
      'paid',
    );
    expect(book.balances()).toEqual({ Bank: '40.44', Sales: '-35.17', 'Output Tax': '-5.27' });
  });
});

it('an invoice that is credited down to nothing carries nothing, though lines that cancel are left', () => {
  const book = new Company();
  const lines = ['100', '0.05', '0.05', '-0.10'].map((price) => ({ price }));
  const { id } = book.trade('invoices', '', { lines, currency: 'USD', rate: '0.9' });
  book.send('credit-notes', { document: id, date: day(2), credits: [{ line: 0 }], approve: true });
  expect(book.balances().Receivables).toBeUndefined();
});
