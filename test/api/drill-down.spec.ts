/** The entries behind a statement's figures, their trend, and the register from its newest posting. */
import { Sum, compare } from '@counterfoil/money';
import { useServer } from '../support/server';

const server = useServer();
const journal = `
account Assets:Equipment
P 2025-06-01 FUND 12.50 USD
P 2025-06-01 EUR 1.10 USD

2024-01-01 Capital
  Assets:Bank  9000.00 USD
  Equity:Capital
2024-05-01 Old sale
  Assets:Bank  700.00 USD
  Income:Sales
2024-06-01 Old rent
  Expenses:Rent  250.00 USD
  Assets:Bank
2025-01-05 Sale on credit
  Assets:Receivable  1200.00 USD
  Income:Sales  -1000.00 USD
  Liabilities:Tax
2025-02-01 Customer pays
  Assets:Bank  1200.00 USD
  Assets:Receivable
2025-02-01 Lathe
  Assets:Equipment  3000.00 USD
  Liabilities:Loan  -2000.00 USD
  Assets:Bank
2025-03-01 Fund
  Assets:Fund  30 FUND @ 10.333 USD
  Assets:Bank  -309.99 USD
2025-03-02 Euros
  Assets:Bank:Euro  100.00 EUR @@ 105.00 USD
  Assets:Bank
2025-03-03 Parts
  Expenses:Parts  40.00 EUR
  Assets:Bank:Euro
  (Budget:Parts)  -44.00 USD
2025-04-01 Wear
  Expenses:Depreciation  100.00 USD
  Assets:Worn
2025-04-02 Rent in two parts
  Expenses:Rent  200.00 USD
  Expenses:Rent  50.00 USD
  Assets:Bank
2025-05-01 Stock for shares
  Assets:Receivable  80.00 USD
  Equity:Capital
`;

let book;
let asOf;
beforeAll(async () => {
  book = await server.openBook({ currency: 'USD' });
  await book.importJournal({ files: [{ path: 'main.journal', text: journal }], dialect: 'ledger' });
  for (const [account, role] of Object.entries({
    'Assets:Equipment': 'equipment',
    'Assets:Worn': 'accumulated-depreciation-equipment',
    'Assets:Fund': 'marketable-securities',
    'Assets:Receivable': 'receivables',
    'Liabilities:Loan': 'long-term-notes',
    'Expenses:Depreciation': 'depreciation',
  }))
    await book.declareAccount(account, { role });
  asOf = (await book.closeYear(2024)).position;
});

async function allPages(read, list) {
  const items = [];
  for (let cursor; cursor !== null;) {
    const page = await read(cursor);
    items.push(...page[list]);
    cursor = page.next;
  }
  return items;
}

const behind = (kind, parameters) =>
  allPages((cursor) => book.entriesBehind(kind, { asOf, limit: 4, cursor, ...parameters }), 'entries');
const sumOf = (entries) => entries.reduce((sum, { quantity }) => sum.add(quantity), new Sum()).quantity;

it.each([
  ['balance-sheet', { basis: 'market' }],
  ['balance-sheet', { period: '2024', closing: 'before' }],
  ['income', { compare: 'previous-year' }],
  ['cash-flow', {}],
  ['trial-balance', { compare: 'previous-year' }],
  ['holdings', { byAccount: true }],
  ['deployment', {}],
])('every figure of %s %j is the sum of its entries', async (kind, options) => {
  const parameters = { period: '2025', ...options };
  const { rows } = await book.statement(kind, { asOf, ...parameters });
  const figures = rows.flatMap(({ label, values, entryId }, row) =>
    values.flatMap((value, column) => (value === null || entryId ? [] : [{ label, value, row, column }])),
  );
  expect(figures.length).toBeGreaterThan(5);
  for (const { label, value, row, column } of figures) {
    const sum = sumOf(await behind(kind, { ...parameters, row, column }));
    expect([label, column, compare(sum, value) === 0 ? value : sum]).toEqual([label, column, value]);
  }
});

it('lists the terms of a ratio, one line for each entry, newest first and without the close', async () => {
  const entries = await behind('ratios', { from: '2024-06-01', to: '2025-04-30', total: 'netIncome' });
  expect(entries.map(({ description, quantity }) => [description, Number(quantity)])).toEqual([
    ['Rent in two parts', -250],
    ['Wear', -100],
    ['Parts', -42],
    ['Sale on credit', 1000],
    ['Old rent', -250],
  ]);
});

it.each([[{ row: 0 }], [{ row: 900 }], [{ total: 'constructor' }], [{}], [{ row: 1, column: 1 }]])(
  'refuses %j, where there is no figure',
  (place) =>
    expect(book.entriesBehind('income', { period: '2025', ...place })).rejects.toMatchObject({
      problem: { status: 400 },
    }),
);

it.each([
  [{}],
  [{ query: 'bank', begin: '2025-02-01', end: '2025-03-03', historical: true }],
  [{ query: '@rent', begin: '2025', value: 'cost' }],
])('a register newest first is the one by date backwards, totals included: %j', async (parameters) => {
  const rows = (more) =>
    allPages((cursor) => book.register({ asOf, limit: 3, cursor, ...parameters, ...more }), 'rows');
  const backwards = (await rows({})).reverse();
  expect(backwards.length).toBeGreaterThan(2);
  expect(await rows({ order: 'newest' })).toEqual(backwards);
  expect(await rows({ order: 'newest', noTotal: true })).toEqual(
    backwards.map((row) => ({ ...row, total: [] })),
  );
});

it("a trend has each month's figures as its statements give them, across a close", async () => {
  const { months } = await book.trend({ asOf, from: '2024-12-31', to: '2025-06-10' });
  expect(months.map(({ from, to }) => `${from} ${to}`)).toEqual([
    ...['2024-12-31 2024-12-31', '2025-01-01 2025-01-31', '2025-02-01 2025-02-28', '2025-03-01 2025-03-31'],
    ...['2025-04-01 2025-04-30', '2025-05-01 2025-05-31', '2025-06-01 2025-06-10'],
  ]);
  for (const { from, to, netIncome, netWorth } of months) {
    const [sheet, income] = (await book.statement('all', { asOf, from, to, basis: 'market' })).statements;
    expect([netIncome, netWorth]).toEqual([income.totals.netIncome.quantity, sheet.totals.equity.quantity]);
  }
  expect(months[1]).toMatchObject({
    income: '1000.00',
    expenses: '0.00',
    cash: '9450.00',
    receivables: '1200.00',
  });
  await expect(book.trend({ from: '2020-01-31', to: '2025-01-01' })).rejects.toThrow('at most 60 months');
});

it.each(['rent', 'rent and not @nobody'])(
  "a closed year's budget still shows what was spent: %s",
  async (query) => {
    const postings = [{ account: 'Expenses:Rent', amount: { quantity: '500.00', commodity: 'USD' } }];
    const { position } = await book.setBudget({ period: 'yearly from 2024', postings }, 'rent');
    const { total } = await book.budget({ minPosition: position, query, begin: '2024', end: '2025' });
    expect(total.used).toBe('0.5000');
  },
);
