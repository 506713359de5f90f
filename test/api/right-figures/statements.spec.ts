import { add, compare } from '@counterfoil/money';
import { latest, tradingBook } from '../../support/business';
import { refusedAs, rowsIn, statementOf, totalsIn } from '../../support/company';
import { useServer } from '../../support/server';

const server = useServer();
const day = '2025-06-15';
const amount = (quantity, commodity = 'EUR') => ({ quantity: String(quantity), commodity });
const euroBook = (settings = {}) => tradingBook(server, { currency: 'EUR', ...settings });
const entry = (date, lines, commodity = 'EUR') => ({
  date,
  description: 'Entry',
  postings: Object.entries(lines).map(([account, quantity]) => ({
    account,
    amount: amount(quantity, commodity),
  })),
});
const bought = (date, account, held, cost, other = 'Assets:Bank') => ({
  date,
  description: 'Trade',
  postings: [{ account, amount: held, totalPrice: cost }, { account: other }],
});

async function send(book, path, body, method = 'POST') {
  const answer = await server.request(method, `/v1/books/${book.book}/${path}`, body);
  if (answer.status >= 400) throw Object.assign(new Error(answer.body.detail), { problem: answer.body });
  return answer.body;
}
const price = (book, date, commodity, quantity, currency = 'EUR') =>
  send(book, 'prices', { date, commodity, price: amount(quantity, currency) });

async function dollarBook(hasDollars = true) {
  const book = await euroBook();
  await book.declareAccount('Assets:Dollar', { role: 'cash' });
  await send(
    book,
    'bank-accounts/dollar',
    { name: 'Dollar', account: 'Assets:Dollar', currency: 'USD' },
    'PUT',
  );
  if (hasDollars)
    await book.post(bought('2025-01-10', 'Assets:Dollar', amount(1000, 'USD'), amount(900), '4000'));
  return book;
}

/** Operating, investing, financing and the effect of exchange rates. */
async function flowsOf(book, parameters?) {
  const { operating, investing, financing, exchangeEffect } = await totalsIn(book, 'cash-flow', parameters);
  return [operating, investing, financing, exchangeEffect];
}

async function expectEntriesToAddUp(book, kind, parameters = {}) {
  const { rows, position: asOf } = await statementOf(book, kind, parameters);
  for (const [row, { label, values, entryId }] of rows.entries()) {
    if (values.length === 0 || entryId) continue;
    const { entries } = await book.entriesBehind(kind, { period: '2025', ...parameters, asOf, row });
    const sum = entries.reduce((total, { quantity }) => add(total, quantity), '0');
    expect([label, compare(sum, values[0]) === 0 ? values[0] : sum]).toEqual([label, values[0]]);
  }
}

describe('exchange differences on cash are no cash flow', () => {
  it('when it is revalued, with or without open items', async () => {
    const book = await dollarBook();
    const inDollars = { date: day, currency: 'USD', rate: '0.90', approve: true };
    await send(book, 'revaluations', { date: '2025-03-31', rates: { USD: '1.00' } });
    expect(await flowsOf(book, { period: '2025Q1' })).toEqual([900, 0, 0, 100]);
    // The loss on this bill cancels the gain on the bank.
    await send(book, 'bills', { ...inDollars, party: 'mill', lines: [{ price: '1000' }] });
    await send(book, 'revaluations', { date: '2025-06-30', rates: { USD: '1.10' } });
    expect(await flowsOf(book, { period: '2025Q2' })).toEqual([0, 0, 0, 100]);
    await send(book, 'invoices', {
      ...inDollars,
      date: '2025-07-05',
      party: 'cafe',
      lines: [{ price: '500' }],
    });
    await send(book, 'revaluations', { date: '2025-12-31', rates: { USD: '1.00' } });
    expect(await flowsOf(book)).toEqual([900, 0, 0, 100]);
    expect(await totalsIn(book, 'cash-flow')).toMatchObject({
      closingCash: 1000,
      netChange: 1000,
      otherNonCash: 0,
    });
    await expectEntriesToAddUp(book, 'cash-flow');
  });

  it('when it is changed or spent at another rate', async () => {
    const book = await dollarBook();
    await book.post(bought(day, 'Assets:Dollar', amount(-600, 'USD'), amount(570)));
    expect(await flowsOf(book)).toEqual([900, 0, 0, 30]);
    await book.post(bought('2025-07-01', 'Assets:Dollar', amount(-400, 'USD'), amount(400), '1640'));
    expect(await flowsOf(book)).toEqual([900, -400, 0, 70]);
    expect((await totalsIn(book, 'cash-flow')).otherNonCash).toBe(0);
  });

  it('when it has no cost, and only its price has moved', async () => {
    const book = await server.openBook({ currency: 'EUR' });
    await book.post(entry('2024-05-01', { 'Assets:Bank': 1000, 'Income:Sales': -1000 }, 'USD'));
    await price(book, '2024-12-31', 'USD', '0.90');
    await price(book, '2025-12-31', 'USD', '1.00');
    expect(await flowsOf(book)).toEqual([0, 0, 0, 100]);
    expect(await totalsIn(book, 'cash-flow')).toMatchObject({ openingCash: 900, closingCash: 1000 });
    await expectEntriesToAddUp(book, 'cash-flow');
  });

  it('and flows without a cost count at the prices of their own days', async () => {
    const book = await server.openBook({ currency: 'EUR' });
    await book.declareAccount('Assets:Van', { role: 'equipment' });
    await book.post(entry('2025-02-01', { 'Assets:Bank': 1000, 'Income:Sales': -1000 }, 'USD'));
    await book.post(entry('2025-06-01', { 'Assets:Bank': -400, 'Assets:Van': 400 }, 'USD'));
    await price(book, '2025-02-01', 'USD', '0.80');
    await price(book, '2025-05-01', 'USD', '0.90');
    await price(book, '2025-12-31', 'USD', '1.00');
    // 1,000 gained 0.10 each until June, and the 600 that stayed another 0.10.
    expect(await flowsOf(book)).toEqual([800, -360, 0, 160]);
    expect(await totalsIn(book, 'cash-flow')).toMatchObject({ closingCash: 600, otherNonCash: 0 });
    await expectEntriesToAddUp(book, 'cash-flow');
  });

  it('but not the one on a refund, also when its payment is void', async () => {
    const book = await dollarBook();
    const terms = { party: 'cafe', date: day, currency: 'USD', amount: '100' };
    const { id } = await send(book, 'payments', { ...terms, rate: '0.80', onAccount: true });
    await send(book, `payments/${id}/refund`, { date: day, bankAccount: 'dollar', rate: '0.90' });
    expect(await flowsOf(book)).toEqual([890, 0, 0, 0]);
    await send(book, `payments/${id}/void`, { date: '2025-07-01' });
    expect(await flowsOf(book)).toEqual([900, 0, 0, 0]);
  });

  it('when an account is marked for them afterwards', async () => {
    const book = await server.openBook({ currency: 'EUR' });
    await book.post(entry(day, { 'Assets:Bank': 100, 'Income:Currency': -100 }));
    await book.declareAccount('Income:Currency', { use: 'unrealised-exchange' });
    expect(await flowsOf(book)).toEqual([0, 0, 0, 100]);
  });

  it('but one on a bill is part of what was paid for it', async () => {
    const book = await euroBook();
    const terms = { party: 'mill', date: day, currency: 'USD' };
    const lines = [{ price: '1000', account: '1640' }];
    const { id } = await send(book, 'bills', { ...terms, rate: '0.90', lines, approve: true });
    await send(book, `bills/${id}/pay`, { date: '2025-07-01', amount: '1000', rate: '0.93' });
    expect(await flowsOf(book)).toEqual([0, -930, 0, 0]);
  });
});

it('counts an advance for equipment as investing, if the payment says so', async () => {
  const book = await euroBook();
  const terms = { party: 'mill', date: day, side: 'purchase', onAccount: true };
  const { id } = await send(book, 'payments', {
    ...terms,
    amount: '400',
    activity: 'investing-fixed-assets',
  });
  expect(await flowsOf(book)).toEqual([0, -400, 0, 0]);
  const date = '2025-07-01';
  const lines = [{ price: '1000', account: '1640' }];
  const bill = await send(book, 'bills', { party: 'mill', date, lines, approve: true });
  await send(book, `payments/${id}/apply`, { date, allocations: [{ document: bill.id, amount: '300' }] });
  await send(book, `payments/${id}/refund`, { date });
  await send(book, `bills/${bill.id}/pay`, { date });
  expect(await flowsOf(book)).toEqual([0, -1000, 0, 0]);
  await expectEntriesToAddUp(book, 'cash-flow');
});

describe('an advance that names no activity', () => {
  const date = '2025-07-01';
  const flowsIn = async (book, from, to) => (await flowsOf(book, { from, to })).slice(0, 2);
  async function applied(paidOn, lockedThrough?) {
    const book = await euroBook();
    const terms = { party: 'mill', side: 'purchase', onAccount: true };
    const { id } = await send(book, 'payments', { ...terms, date: paidOn, amount: '400' });
    if (lockedThrough) await send(book, 'locks', { through: lockedThrough });
    const lines = [{ price: '750', account: '1640' }, { price: '250' }];
    const bill = await send(book, 'bills', { party: 'mill', date, lines, approve: true });
    await send(book, `payments/${id}/apply`, { date, allocations: [{ document: bill.id }] });
    return { book, undo: () => send(book, `payments/${id}/unapply`, { date, document: bill.id }) };
  }

  it('is investing on its own day as far as it is applied to equipment (IAS 7.16)', async () => {
    const { book, undo } = await applied(day);
    expect(await flowsIn(book, day, day)).toEqual([-100, -300]);
    expect(await flowsIn(book, date, date)).toEqual([0, 0]);
    await expectEntriesToAddUp(book, 'cash-flow');
    await undo();
    expect(await flowsOf(book)).toEqual([-400, 0, 0, 0]);
  });

  it('is corrected on the first open day of its year', async () => {
    const { book } = await applied(day, '2025-06');
    expect(await flowsIn(book, day, day)).toEqual([-400, 0]);
    expect(await flowsOf(book)).toEqual([-100, -300, 0, 0]);
  });

  it('gives no flow to a later year', async () => {
    expect(await flowsOf((await applied('2024-12-01', '2024')).book, { period: '2025' })).toEqual([
      0, 0, 0, 0,
    ]);
  });
});

it.each(['accrual', 'cash'])(
  'counts a payment under what it paid for once a credit is entered behind it, by the %s method',
  async (method) => {
    const book = await euroBook({ method });
    const lines = [{ price: '600', account: '1640' }, { price: '400' }];
    const { id } = await send(book, 'bills', { party: 'mill', date: day, lines, approve: true });
    await send(book, `bills/${id}/pay`, { date: '2025-06-20', amount: '300', discount: '50' });
    expect(await flowsOf(book)).toEqual([-120, -180, 0, 0]);
    await send(book, 'credit-notes', {
      document: id,
      date: '2025-06-18',
      credits: [{ line: 1 }],
      approve: true,
    });
    expect(await flowsOf(book)).toEqual([0, -300, 0, 0]);
    await expectEntriesToAddUp(book, 'cash-flow');
  },
);

describe('only the cash of an entry is a flow', () => {
  let book;
  beforeAll(async () => void (book = await euroBook()));

  it.each([
    ['a building on a mortgage', '01', { 1600: 100000, 1000: -20000, 2720: -80000 }, [0, -20000, 0]],
    [
      'with a notary’s fee',
      '02',
      { 1600: 100000, 6080: 2000, 1000: -22000, 2720: -80000 },
      [-2000, -20000, 0],
    ],
    ['a mortgage beyond the price', '03', { 1600: 100000, 1000: 20000, 2720: -120000 }, [0, 0, 20000]],
    ['a deposit, and the rest on credit', '04', { 1640: 1000, 1000: -200, 2000: -800 }, [0, -200, 0]],
    [
      'a sale that repays the mortgage',
      '05',
      { 1000: 30000, 2720: 80000, 1600: -100000, 4700: -10000 },
      [0, 30000, 0],
    ],
    [
      'a loan received and spent',
      '06',
      { 1000: 5000, 2700: -5000, 1640: 4000, 1010: -4000 },
      [0, -4000, 5000],
    ],
    ['stock on a loan', '07', { 1300: 1000, 1000: -200, 2510: -800 }, [-200, 0, 0]],
  ])('%s', async (_, month, lines, flows) => {
    await book.post(entry(`2025-${month}-10`, lines));
    expect(await flowsOf(book, { period: `2025-${month}` })).toEqual([...flows, 0]);
  });

  it('and the entries behind each figure, the digest and a reversal agree', async () => {
    const { id } = await book.post(entry('2025-08-01', { 1600: 500, 1000: -100, 2720: -400 }));
    const { rows } = await book.digest({ ...latest, period: '2025-08', activity: 'investing-fixed-assets' });
    expect(rows.map(({ amounts }) => Number(amounts[0].quantity))).toEqual([100]);
    await send(book, `entries/${id}/reversal`, { date: '2025-09-01' });
    expect(await flowsOf(book, { period: '2025-09' })).toEqual([0, 100, 0, 0]);
    await expectEntriesToAddUp(book, 'cash-flow');
    const { rows: flows, totals } = await statementOf(book, 'cash-flow');
    const listed = flows
      .filter(({ entryId }) => entryId)
      .reduce((sum, { values }) => sum + Number(values[0]), 0);
    expect(listed).toBe(Number(totals.otherNonCash.quantity));
  });
});

it('counts a declared dividend as financing when it is paid', async () => {
  const book = await euroBook();
  await book.post(entry('2025-03-20', { 3300: 400, 'Liabilities:Dividends Payable': -400 }));
  await book.post(entry('2025-04-20', { 'Liabilities:Dividends Payable': 400, 1000: -400 }));
  expect(await flowsOf(book, { period: '2025Q1' })).toEqual([0, 0, 0, 0]);
  expect(await rowsIn(book, 'cash-flow', { period: '2025Q2' })).toMatchObject({ Dividends: -400 });
  expect(await totalsIn(book, 'cash-flow')).toMatchObject({ operating: 0, financing: -400, otherNonCash: 0 });
});

it.each([
  ['the standard chart', () => euroBook()],
  ['no chart', () => server.openBook({ currency: 'EUR' })],
])('takes a plain entry against opening balances as opening cash, with %s', async (_, open) => {
  const book = await open();
  await book.post(
    entry('2025-01-01', { 'Assets:Bank': 500, 'Assets:Equipment': 300, 'Equity:Opening Balances': -800 }),
  );
  expect(await flowsOf(book)).toEqual([0, 0, 0, 0]);
  expect(await totalsIn(book, 'cash-flow')).toMatchObject({
    openingCash: 500,
    netChange: 0,
    otherNonCash: 0,
  });
});

it('sets a subtotal apart, and names it as one', async () => {
  const book = await euroBook();
  await book.post(entry(day, { 1000: 700, 1010: 50, 1300: 250, 3000: -1000 }));
  const text = Buffer.from(await book.statementFile('balance-sheet', 'text', { ...latest, period: '2025' }));
  expect(String(text)).toMatch(
    /^ {4}Cash\n {6}Bank +700.00\n {6}Petty Cash +50.00\n +-+\n {4}Total cash +750.00\n {4}Inventory +250.00$/m,
  );
});

it('has depreciation in operating income, and income tax after profit before tax', async () => {
  const book = await euroBook();
  await book.post(
    entry(day, { 4000: -1000, 6030: 200, 6600: 100, 6610: 50, 6510: 30, 6800: 120, 1000: 500 }),
  );
  expect(await totalsIn(book, 'income')).toMatchObject({
    ...{ operatingExpenses: 350, operatingIncome: 650, otherExpenses: 30 },
    ...{ profitBeforeTax: 620, incomeTax: 120, netIncome: 500 },
  });
  expect(Object.entries(await rowsIn(book, 'income')).slice(-4)).toEqual([
    ['Profit before tax', 620],
    ['Income Tax', 120],
    ['Total income tax', 120],
    ['Net income', 500],
  ]);
  await expectEntriesToAddUp(book, 'income');
});

it('has no ratio over negative equity, and the gross margin of the statement', async () => {
  const book = await euroBook();
  await book.post(entry(day, { 3000: -50000, 4000: -1000, 4500: -9000, 6000: 90000, 2700: -30000 }));
  expect((await statementOf(book, 'ratios')).ratios).toMatchObject({
    returnOnEquity: null,
    debtToEquity: null,
    grossMargin: '1',
    netMargin: '-8',
  });
});

describe('carrying a year forward', () => {
  async function expectSameHoldings(book, next) {
    await next.postOpening(await statementOf(book, 'closing-balances'));
    for (const [kind, more] of [
      ['holdings', { byAccount: true }],
      ['balance-sheet', { basis: 'market' }],
    ]) {
      const parameters = { period: '2026-01', ...more };
      const read = kind === 'holdings' ? rowsIn : totalsIn;
      expect(await read(next, kind, parameters)).toEqual(await read(book, kind, parameters));
    }
  }

  it('keeps quantities, costs, lots and prices', async () => {
    const [book, next] = [await dollarBook(), await euroBook()];
    await next.declareAccount('Assets:Dollar', { role: 'cash' });
    const lot = { price: amount(10), date: '2025-03-01' };
    await book.postBatch([
      bought(day, '1510', amount(3, 'ACME'), amount(100)),
      { date: day, postings: [{ account: '1510', amount: amount(5, 'FUND'), lot }, { account: '1000' }] },
      entry(day, { 3300: 40, 1000: -40 }),
    ]);
    await price(book, '2025-12-31', 'ACME', '62');
    const beforeClose = await statementOf(book, 'closing-balances');
    await book.closeYear(2025);
    expect(await statementOf(book, 'closing-balances')).toEqual(beforeClose);
    expect(beforeClose.holdings).toContainEqual(expect.objectContaining({ lot }));
    await expectSameHoldings(book, next);
    expect((await rowsIn(next, 'holdings', { period: '2026' })).ACME).toEqual([3, 100, 186, 86]);
  });

  it('opens revalued money at that value, so that the emptied account carries nothing', async () => {
    const [book, next] = [await dollarBook(), await dollarBook(false)];
    await send(book, 'revaluations', { date: '2025-12-31', rates: { USD: '1.00' } });
    await next.postOpening(await statementOf(book, 'closing-balances'));
    await next.post(bought('2026-02-01', 'Assets:Dollar', amount(-1000, 'USD'), amount(1020)));
    const parameters = { period: '2026' };
    expect(await rowsIn(next, 'trial-balance', parameters)).not.toHaveProperty(['Assets:Dollar']);
    expect(await totalsIn(next, 'cash-flow', parameters)).toMatchObject({
      openingCash: 1000,
      exchangeEffect: 20,
    });
  });

  it('keeps what was bought in another currency, has no price, or was sold above its whole cost', async () => {
    const [book, next] = [
      await server.openBook({ currency: 'EUR' }),
      await server.openBook({ currency: 'EUR' }),
    ];
    await book.postBatch([
      entry(day, { 'Assets:Broker': 500, 'Income:Fees': -500 }, 'USD'),
      bought(day, 'Assets:Shares', amount(4, 'ACME'), amount(200, 'USD'), 'Assets:Broker'),
      entry(day, { 'Assets:Leave': 8, 'Income:Leave': -8 }, 'h'),
      bought(day, 'Assets:Coins', amount(10, 'GOLD'), amount(100)),
      bought('2025-07-01', 'Assets:Coins', amount(-5, 'GOLD'), amount(300)),
    ]);
    await price(book, '2025-12-31', 'USD', '0.90');
    await expectSameHoldings(book, next);
    const assets = async (own) =>
      (await own.balance({ ...latest, query: 'Assets' })).accounts.map(({ account, own: held }) => [
        account,
        ...held.map(({ quantity, commodity }) => `${Number(quantity)} ${commodity}`),
      ]);
    expect(await assets(next)).toEqual(await assets(book));
  });
});

describe('summed books', () => {
  const children = { children: true };

  it('follow the fiscal year of the parent, whether or not the child has closed its own', async () => {
    const book = await euroBook();
    const child = await euroBook({ parent: book.book, fiscalStartMonth: 4 });
    const sale = (date, quantity) => entry(date, { 1000: quantity, 4000: -quantity });
    await child.postBatch([sale('2024-11-01', 70), sale('2025-02-01', 300), sale(day, 200)]);
    for (const close of [() => undefined, () => child.closeYear(2024)]) {
      await close();
      expect((await totalsIn(book, 'income', children)).netIncome).toBe(500);
      expect(await totalsIn(book, 'balance-sheet', children)).toMatchObject({
        ...{ currentEarnings: 500, retainedEarnings: 70, equity: 570 },
      });
    }
  });

  it('use the price that only the parent has, and say how much is left out without one', async () => {
    const book = await euroBook();
    const child = await server.openBook({ parent: book.book, currency: 'GBP' });
    await child.post(entry(day, { 'Assets:Bank': 100, 'Income:Sales': -100 }, 'GBP'));
    await child.post(bought(day, 'Assets:Shares', amount(2, 'ACME'), amount(20, 'GBP')));
    expect((await statementOf(book, 'income', children)).warnings).toEqual([
      expect.stringMatching(/GBP are left out.*assets of 100 GBP.*net income of 100 GBP/),
    ]);
    await price(book, '2025-12-31', 'GBP', '1.20');
    await price(child, '2025-12-31', 'ACME', '15', 'GBP');
    expect((await totalsIn(book, 'income', children)).netIncome).toBe(120);
    expect((await totalsIn(book, 'balance-sheet', { ...children, basis: 'market' })).assets).toBe(132);
  });
});

describe('a fiscal year that starts on any day', () => {
  it('is reported, numbered and closed', async () => {
    const book = await euroBook({ fiscalStartMonth: 4, fiscalStartDay: 6 });
    const numbers = [];
    for (const [date, quantity] of Object.entries({ '2024-04-06': 1, '2025-04-05': 20, '2025-04-06': 300 })) {
      const invoice = { party: 'cafe', date, lines: [{ price: String(quantity) }], approve: true };
      numbers.push((await send(book, 'invoices', invoice)).number);
    }
    expect(numbers.map((number) => number.replace(/^\D+|0+(?=\d$)/g, ''))).toEqual([
      '2024-1',
      '2024-2',
      '2025-1',
    ]);
    const { id } = await book.post(entry('2025-04-05', { 1000: 1, 3000: -1 }));
    expect(JSON.stringify(await send(book, `entries/${id}?minPosition=latest`, undefined, 'GET'))).toContain(
      'JE-2024-',
    );
    expect(await statementOf(book, 'income', { period: '2024Q4' })).toMatchObject({
      ...{ from: '2025-01-06', to: '2025-04-05', totals: { netIncome: amount('20.00') } },
    });
    await book.closeYear(2024);
    expect(await totalsIn(book, 'balance-sheet')).toMatchObject({
      retainedEarnings: 21,
      currentEarnings: 300,
    });
    await expect(book.post(entry('2025-04-05', { 1000: 1, 3000: -1 }))).rejects.toMatchObject(
      refusedAs('period_locked'),
    );
    await expect(book.open({ fiscalStartDay: 7 })).rejects.toMatchObject(refusedAs('fiscal_year_fixed'));
  });

  it('has quarters without gaps from the end of a month, and cannot start on a day that some years lack', async () => {
    const book = await server.openBook({ fiscalStartDay: 31 });
    expect(await statementOf(book, 'income', { period: '2025Q2', compare: 'previous' })).toMatchObject({
      ...{ from: '2025-04-30', to: '2025-07-30', comparison: { from: '2025-01-31', to: '2025-04-29' } },
    });
    await expect(book.open({ fiscalStartMonth: 2, fiscalStartDay: 29 })).rejects.toMatchObject(
      refusedAs('invalid_period'),
    );
  });
});

it.each([
  ['EUR', '3.50', ['total * 0.5', 'total * 0.45', 'total * 0.05'], [1.75, 1.58, 0.17]],
  ['EUR', '3.50', ['total * 0.5', 'total * 0.45', 'rest'], [1.75, 1.58, 0.17]],
  ['EUR', '100', ['total / 3', 'total / 3', 'total / 3'], [33.34, 33.33, 33.33]],
  ['JPY', '100', ['total / 3', 'total / 3', 'total - total * 2 / 3'], [34, 33, 33]],
])('shares out %s %s by the blueprint %j', async (currency, total, shares, expected) => {
  const book = await server.openBook({ currency });
  const lines = [
    ...shares.map((share, at) => ({ account: `Expenses:Part ${at}`, side: 'debit', amount: share })),
    { account: 'Assets:Bank', side: 'credit', amount: 'total' },
  ];
  await book.setBlueprint('split', { parameters: ['total'], lines });
  const calls = [{ blueprint: 'split', parameters: { total } }];
  const [{ postings }] = (await book.previewBatch({ date: day, calls, postsEntries: true })).entries;
  expect(postings.map((posting) => Number(posting.amount.quantity))).toEqual([...expected, -total]);
});
