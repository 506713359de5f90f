/** The worked examples, the statements' formats, and what must hold of any book. */
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import readExcelFile from 'read-excel-file/node';
import { eventsOf, totalsOf, usd } from '../support/books';
import { entry, rowsIn, statementOf, strictBook, totalsIn } from '../support/company';
import { describeIf } from '../support/oracles';
import { useServer } from '../support/server';

const server = useServer();
const day = '2025-06-15';
const [bank, capital, sales] = ['Assets:Bank', 'Equity:Capital', 'Income:Sales'];
const postAll = (book, ...sets) => book.postBatch(sets.map((lines) => entry(day, lines)));

describe('worked examples', () => {
  it('a first period, in a book without a chart', async () => {
    const book = await server.openBook();
    await postAll(
      book,
      { [bank]: 1000, [capital]: -1000 },
      { 'Expenses:Rent': 100, [bank]: -100 },
      { [bank]: 400, [sales]: -400 },
      { 'Expenses:Salaries': 350, [bank]: -350 },
    );
    expect((await totalsIn(book, 'income')).netIncome).toBe(-50);
    await book.closeYear(2025);
    expect(totalsOf(await book.balance({ minPosition: 'latest' }), 'own')).toEqual({
      [bank]: '950 USD',
      [capital]: '-1000 USD',
      'Equity:Retained Earnings': '50 USD',
    });
    expect(await rowsIn(book, 'balance-sheet')).toMatchObject({
      Bank: 950,
      Capital: 1000,
      'Retained Earnings': -50,
    });
  });

  it('a full cycle', async () => {
    const book = await strictBook(server);
    await book.postOpening({ date: '2025-01-01', balances: { 1000: '10000', 3000: '8000', 3200: '2000' } });
    await postAll(
      book,
      { 1200: 6000, 4000: -5000, 2210: -1000 },
      { 1000: 6000, 1200: -6000 },
      { 4010: 500, 1000: -500 },
      { 6010: 1500, 1000: -1500 },
    );
    const trial = {
      ...{
        [bank]: [14000, null],
        'Income:Returns': [500, null],
        'Expenses:Salaries': [1500, null],
        [capital]: [null, 8000],
      },
      ...{
        'Equity:Retained Earnings': [null, 2000],
        'Liabilities:Output Tax': [null, 1000],
        [sales]: [null, 5000],
        Total: [16000, 16000],
      },
    };
    expect(await rowsIn(book, 'trial-balance')).toEqual(trial);
    expect(await rowsIn(book, 'income')).toMatchObject({
      Sales: 5000,
      'Less Returns': -500,
      'Sales, net': 4500,
    });
    expect((await rowsIn(book, 'balance-sheet'))['Current earnings']).toBe(3000);
    await book.closeYear(2025);
    const closing = (await eventsOf(book)).filter(({ data }) => data.kind === 'closing');
    expect(
      closing
        .map(({ data }) =>
          data.postings
            .map(({ account, amount }) => `${account} ${amount.quantity}`)
            .sort()
            .join(', '),
        )
        .sort(),
    ).toEqual([
      'Equity:Retained Earnings -4500, Income:Sales 4500',
      'Equity:Retained Earnings 1500, Expenses:Salaries -1500',
      'Income:Returns -500, Income:Sales 500',
    ]);
    const sheet = await rowsIn(book, 'balance-sheet');
    expect(sheet).toMatchObject({
      Bank: 14000,
      'Output Tax': 1000,
      Capital: 8000,
      'Retained Earnings': 5000,
    });
    expect(Object.keys(sheet).filter((label) => /Receivables|Current earnings/.test(label))).toEqual([]);
    expect((await totalsIn(book, 'income')).netIncome).toBe(3000);
    expect(await rowsIn(book, 'trial-balance', { closing: 'before' })).toEqual(trial);
    expect(await totalsIn(book, 'cash-flow')).toMatchObject({
      openingCash: 10000,
      operating: 4000,
      financing: 0,
      otherNonCash: 0,
    });
  });

  it('statements and ratios', async () => {
    const book = await strictBook(server);
    await postAll(
      book,
      ...[
        { 1000: 10000, 3000: -10000 },
        { 1000: 5000, 2700: -5000 },
        { 1640: 6000, 1000: -6000 },
        { 1300: 3000, 2000: -3000 },
        { 2000: 2000, 1000: -2000 },
      ],
      ...[
        { 1200: 7000, 4000: -7000 },
        { 5000: 1800, 1300: -1800 },
        { 1000: 4500, 1200: -4500 },
        { 6030: 1200, 1000: -1200 },
        { 6600: 500, 1650: -500 },
      ],
      ...[
        { 2700: 1000, 6510: 100, 1000: -1100 },
        { 3300: 400, 1000: -400 },
      ],
    );
    expect(await totalsIn(book, 'income')).toMatchObject({
      grossProfit: 5200,
      operatingIncome: 3500,
      netIncome: 3400,
    });
    expect(await totalsIn(book, 'balance-sheet')).toMatchObject({
      assets: 18000,
      liabilities: 5000,
      equity: 13000,
    });
    expect(await rowsIn(book, 'balance-sheet')).toMatchObject({
      Bank: 8800,
      Receivables: 2500,
      Inventory: 1200,
      'Equipment, net': 5500,
    });
    expect(await rowsIn(book, 'cash-flow')).toEqual({
      ...{
        'Net income': 3400,
        'Depreciation and amortisation': 500,
        'Change in receivables': -2500,
        'Change in inventory': -1200,
        'Change in payables': 1000,
      },
      ...{
        'Cash from operating activities': 1200,
        'Fixed assets': -6000,
        'Cash from investing activities': -6000,
      },
      ...{
        'Equity raised': 10000,
        Dividends: -400,
        'Long-term debt': 4000,
        'Cash from financing activities': 13600,
      },
      ...{ 'Net change in cash': 8800, 'Opening cash': 0, 'Closing cash': 8800 },
    });
    expect((await statementOf(book, 'ratios')).ratios).toEqual({
      current: '12.5',
      quick: '8.8',
      debtToEquity: '0.3846',
      returnOnEquity: '0.2615',
      returnOnAssets: '0.1889',
      grossMargin: '0.7429',
      netMargin: '0.4857',
    });
    expect((await statementOf(book, 'ratios', { period: '2024' })).ratios.current).toBeNull();
  });

  it('holdings and savings, from an imported journal', async () => {
    const text = [
      '2024-12-31 Opening\n  Assets:Bank  $5000\n  Equity:Opening',
      '2025-02-01 Salary\n  Assets:Bank  $3000\n  Income:Salary',
      '2025-03-01 Spending\n  Expenses:Living  $1800\n  Liabilities:Card  $-200\n  Assets:Bank',
      '2025-04-01 Shares\n  Assets:Shares  20 ACME @ $50\n  Assets:Bank',
      'P 2025-12-31 ACME $62\n',
    ].join('\n');
    const book = server.book();
    await book.importJournal({ files: [{ path: 'j', text }] });
    expect((await rowsIn(book, 'holdings')).ACME).toEqual([20, 1000, 1240, 240]);
    expect((await totalsIn(book, 'balance-sheet')).equity).toBe(6200);
    expect(await totalsIn(book, 'balance-sheet', { basis: 'market' })).toMatchObject({
      equity: 6440,
      unrealisedGain: 240,
    });
    expect(await rowsIn(book, 'deployment')).toMatchObject({
      Surplus: 1200,
      Bank: 400,
      Shares: 1000,
      Card: 200,
      Deployed: 1200,
    });
    const pack = await statementOf(book, 'year-pack');
    expect(
      pack.statements
        .filter(({ kind }) => kind === 'balance-sheet')
        .map(({ totals }) => totals.equity.quantity),
    ).toEqual(['5000.00', '6200.00', '5000.00', '6440.00']);
    const next = await server.openBook();
    await next.postOpening(pack.closingBalances);
    expect(await totalsIn(next, 'balance-sheet', { period: '2026' })).toMatchObject({
      assets: 6400,
      liabilities: 200,
      retainedEarnings: 1200,
    });

    expect((await totalsIn(book, 'cash-flow')).investing).toBe(0);
    await book.declareAccount('Assets:Shares', { role: 'long-term-securities' });
    expect(await totalsIn(book, 'cash-flow')).toMatchObject({ operating: 1400, investing: -1000 });
  });
});

it('puts a gain with the asset sold, and lists the entries behind other non-cash items', async () => {
  const book = await strictBook(server);
  const { ids } = await postAll(book, { 1640: 900, 2000: -900 }, { 1000: 500, 1640: -400, 4700: -100 });
  const payment = entry(day, { 1000: -300, 2000: 300 });
  payment.postings[1].activity = 'investing-fixed-assets';
  const paid = await book.post(payment);
  const { rows } = await statementOf(book, 'cash-flow');
  expect(await totalsIn(book, 'cash-flow')).toMatchObject({
    operating: 0,
    investing: 200,
    otherNonCash: -600,
  });
  expect(rows.filter(({ entryId }) => entryId).map(({ entryId, values }) => [entryId, values[0]])).toEqual([
    [ids[0], '-900.00'],
    [paid.id, '300.00'],
  ]);
});

it('splits movements by month, side and activity', async () => {
  const book = await strictBook(server);
  await book.postBatch([
    entry(day, { 1000: 50, 2700: -50 }),
    entry(day, { 1000: -5, 2700: 5 }),
    entry('2025-07-01', { 1640: 7, 2700: -7 }),
  ]);
  const digest = async (parameters) =>
    (await book.digest({ period: '2025', minPosition: 'latest', ...parameters })).rows.map(
      ({ month, side, amounts }) => [month, side, amounts[0].quantity].filter(Boolean).join(' '),
    );
  expect(await digest({ role: 'long-term-notes', groupBy: 'month,side' })).toEqual([
    '2025-06 credit -50',
    '2025-06 debit 5',
    '2025-07 credit -7',
  ]);
  expect(await digest({ activity: 'financing-long-term-debt' })).toEqual(['-45']);
});

it('keeps its totals right when a status changes after a role has', async () => {
  const book = await server.openBook();
  const { id } = await book.post(entry(day, { 'Assets:Till': 70, [sales]: -70 }));
  await book.declareAccount('Assets:Till', { role: 'cash' });
  await book.changeStatus(id, { status: 'cleared' });
  expect(await totalsIn(book, 'cash-flow')).toMatchObject({ operating: 70, closingCash: 70 });
  expect(totalsOf(await book.balance({ status: 'unmarked', minPosition: 'latest' }))).toEqual({});
});

it('takes a unit, a sub-ledger, a fiscal quarter, a comparison, a position and child books', async () => {
  const book = await strictBook(server, { fiscalStartMonth: 4 });
  await book.declareUnit('NOR');
  await book.declareUnit('OSL', { parent: 'NOR' });
  await book.declareSubLedger('fair', { state: 'posted' });
  const { position } = await book.post(entry('2025-02-10', { 1000: 1, 4000: -1 }, { unit: 'OSL' }));
  await book.postBatch([
    entry('2025-03-31', { 1000: 20, 4000: -20 }, { subLedger: 'fair' }),
    entry('2025-04-01', { 1000: 300, 4000: -300 }, { unit: 'NOR' }),
  ]);
  const child = await server.openBook({ parent: book.book });
  await child.post(entry('2025-01-01', { [bank]: 4000, 'Revenue:Fees': -4000 }));
  const income = async (parameters) =>
    (await totalsIn(book, 'income', { period: '2024Q4', ...parameters })).netIncome;
  expect([
    await income({}),
    await income({ unit: 'NOR' }),
    await income({ subLedger: 'fair' }),
    await income({ asOf: position }),
    await income({ children: true }),
  ]).toEqual([21, 1, 20, 1, 4021]);
  expect((await rowsIn(book, 'income', { period: '2025', compare: 'previous' }))['Net income']).toEqual([
    300, 21,
  ]);
  expect(await totalsIn(book, 'balance-sheet')).toMatchObject({ retainedEarnings: 21, currentEarnings: 300 });
});

it('says what it could not convert, and closes amounts that have a cost', async () => {
  const book = await server.openBook({ currency: 'USD' });
  const euros = {
    account: 'Expenses:Travel',
    amount: { quantity: '10', commodity: 'EUR' },
    price: usd('1.20'),
  };
  const hours = [1, -1].map((sign) => ({
    account: sign > 0 ? 'Assets:Leave' : 'Income:Leave',
    amount: { quantity: String(8 * sign), commodity: 'h' },
  }));
  await book.postBatch([
    { date: day, postings: [euros, { account: bank }] },
    { date: day, postings: hours },
  ]);
  expect((await statementOf(book, 'income')).warnings).toEqual([
    expect.stringContaining('Amounts in h are left out'),
  ]);
  await book.closeYear(2025);
  expect(await totalsIn(book, 'balance-sheet')).toMatchObject({
    assets: -12,
    retainedEarnings: -12,
    currentEarnings: 0,
  });
  expect(totalsOf(await book.balance({ query: 'Expenses Income', minPosition: 'latest' }))).toEqual({});
});

describe('formats', () => {
  const names = [
    '=SUM(A1:A9)',
    'Crème brûlée Łódź',
    'Καφές',
    'Зарплата',
    ...Array.from({ length: 120 }, (_, index) => `Item ${index}`),
  ];
  let book;
  const fileOf = async (format) =>
    Buffer.from(await book.statementFile('income', format, { period: '2025', minPosition: 'latest' }));
  beforeAll(async () => {
    book = await server.openBook({ name: 'Ødegård & Søn' });
    await postAll(book, ...names.map((name) => ({ [`Expenses:${name}`]: '10.25', [bank]: '-10.25' })));
  });

  it('keep a name that looks like a formula as text, and figures as numbers', async () => {
    expect(String(await fileOf('csv'))).toContain(",'=SUM(A1:A9),");
    const [{ data }] = await readExcelFile(await fileOf('xlsx'));
    expect(data).toContainEqual([null, '=SUM(A1:A9)', 10.25]);
    expect(data).toContainEqual([null, 'Net income', -1271]);
    expect(String(await fileOf('text'))).toMatch(/^Net income +\(1,271.00\)$/m);
  });

  describeIf(spawnSync('pdftotext', ['-v']).status === 0, 'pdftotext is not installed', 'a PDF', () => {
    it('has every line, and a heading and a number on each page', async () => {
      const pages = String(
        spawnSync('pdftotext', ['-layout', '-', '-'], { input: await fileOf('pdf') }).stdout,
      )
        .split('\f')
        .slice(0, -1);
      expect(pages.length).toBeGreaterThan(2);
      for (const [index, page] of pages.entries())
        expect(page).toMatch(
          new RegExp(`Ødegård & Søn.*Income statement.*Page ${index + 1} of ${pages.length}`, 's'),
        );
      expect(names.filter((name) => !pages.join('').includes(`${name} `))).toEqual([]);
    });
  });
});

it('holds the accounting identities in random books, through a close and a reopening', async () => {
  const [cash, investing, financing] = [
    [1000, 1010],
    [1100, 1640, 1650],
    [2500, 2700, 3000, 3300],
  ];
  const codes = [
    ...cash,
    ...cash,
    ...investing,
    ...financing,
    1200,
    1300,
    2000,
    4000,
    4010,
    4600,
    5000,
    6030,
    6600,
    6800,
  ];
  const entries = fc.array(
    fc.record({
      date: fc.constantFrom('2025-01-01', '2025-03-17', '2025-07-31', '2025-12-31', '2026-01-01'),
      unit: fc.constantFrom(undefined, 'NOR', 'SUD'),
      accounts: fc.uniqueArray(fc.constantFrom(...codes), { minLength: 2, maxLength: 4 }),
      amounts: fc.array(fc.integer({ min: -9_999, max: 9_999 }), { minLength: 3, maxLength: 3 }),
    }),
    { minLength: 5, maxLength: 25, size: 'max' },
  );
  const check = async (drawn, unit) => {
    const book = await strictBook(server);
    await Promise.all(['NOR', 'SUD'].map((prefix) => book.declareUnit(prefix)));
    const model = drawn.map(({ accounts, amounts, ...rest }) => {
      const given = amounts.slice(0, accounts.length - 1);
      return {
        ...rest,
        lines: [...given, -given.reduce((sum, amount) => sum + amount, 0)].map((amount, at) => [
          accounts[at],
          amount,
        ]),
      };
    });
    await book.postBatch(
      model.map(({ date, lines, unit: own }) => entry(date, Object.fromEntries(lines), { unit: own })),
    );
    const inYear = model.filter((item) => item.date < '2026' && item.unit === (unit ?? item.unit));
    const sum = (items, pick) =>
      items
        .flatMap(({ lines }) => lines)
        .reduce((total, [code, amount]) => total + (pick(code) ? amount : 0), 0);
    const withCash = inYear.filter(({ lines }) => lines.some(([code]) => cash.includes(code)));
    // Each activity's lines, less what they pay for each other beyond the entry's cash: investing first.
    const activities = [[1640, 1650], [1100], [3300], [3000], [2700], [2500]];
    const flowsOf = (item) => {
      const flows = activities.map((own) => 0 - sum([item], (code) => own.includes(code)));
      flows.push(0 - sum([item], (code) => ![...cash, ...investing, ...financing].includes(code)));
      for (const sign of [1, -1]) {
        const total = (amounts) => amounts.reduce((all, amount) => all + Math.max(0, sign * amount), 0);
        let excess =
          total(flows) - total(item.lines.map(([code, amount]) => (cash.includes(code) ? amount : 0)));
        for (const [at, flow] of flows.entries()) {
          const part = Math.max(0, Math.min(excess, sign * flow));
          [flows[at], excess] = [flow - sign * part, excess - part];
        }
      }
      return flows;
    };
    const inflow = (from, to) =>
      withCash.flatMap((item) => flowsOf(item).slice(from, to)).reduce((all, flow) => all + flow, 0);
    const balances = async () => totalsOf(await book.balance({ minPosition: 'latest' }));
    const state = async () => {
      const [sheet, flows, income] = [
        await totalsIn(book, 'balance-sheet', { unit }),
        await statementOf(book, 'cash-flow', { unit }),
        await rowsIn(book, 'income', { unit }),
      ];
      const flow = (name) => Number(flows.totals[name].quantity);
      expect(sheet.assets).toBe(sum(inYear, (code) => code < 2000));
      expect(sheet.equity).toBe(0 - sum(inYear, (code) => code >= 3000));
      expect(sheet.assets).toBe(sheet.liabilities + sheet.equity);
      expect([flow('investing'), flow('financing')]).toEqual([inflow(0, 2), inflow(2, 6)]);
      expect(flow('operating') + flow('investing') + flow('financing')).toBe(
        sum(inYear, (code) => cash.includes(code)),
      );
      expect(
        flows.rows
          .filter(({ entryId }) => entryId)
          .reduce((total, { values }) => total + Number(values[0]), 0),
      ).toBe(flow('otherNonCash'));
      expect(income['Net income']).toBe(0 - sum(inYear, (code) => code >= 4000));
      return { income, currentEarnings: sheet.currentEarnings };
    };
    const [before, open] = [await balances(), await state()];
    await book.closeYear(2025);
    expect(await state()).toEqual({ income: open.income, currentEarnings: 0 });
    await book.reopen('A test');
    expect([await balances(), await state()]).toEqual([before, open]);
  };
  await fc.assert(fc.asyncProperty(entries, fc.constantFrom(undefined, 'NOR'), check), {
    seed: 6,
    numRuns: 25,
  });
});
