import readExcelFile from 'read-excel-file/node';
import { stage } from '../../support/bank-scenarios';
import { balancesOf, latest, tradingBook } from '../../support/business';
import { refusedAs } from '../../support/company';
import { useServer } from '../../support/server';

const server = useServer();
const date = '2025-03-01';
const euros = (quantity) => ({ quantity, commodity: 'EUR' });
const posting = (account, quantity, taxCode?) => ({ account, amount: euros(quantity), taxCode });
const travel = (day, net, tax, gross) =>
  book.post({
    date: day,
    postings: [
      posting('Expenses:Travel', net),
      posting('Assets:Input Tax', tax),
      posting('Assets:Bank', gross),
    ],
  });

let book;
const send = (path, body = {}) => book.request('POST', `/${path}`, body);
const code = (id, more) => book.request('PUT', `/tax-codes/${id}`, { name: id, ...more });
const pathOf = (path, query) => `/${path}?${new URLSearchParams({ ...latest, ...query })}`;
const read = (path, query = {}) => book.request('GET', pathOf(path, query));
const invoice = (lines, more = {}) =>
  send('invoices', { party: 'cafe', date, lines, approve: true, ...more });
const rowsOf = ({ rows }) => rows.map(({ side, code, base, tax }) => [side, code, base, tax]);

beforeEach(async () => {
  book = await tradingBook(server, { currency: 'EUR' });
  await code('S', { rates: [{ percent: '20' }] });
});

it("reports all the demo's output tax, and its returns paid apart", async () => {
  book = await server.openBook({ strict: true, currency: 'EUR' });
  await send('demo', { start: '2025-01-01', days: 70, documents: 12 });
  const { rows: postings } = await book.register({ ...latest, query: '"Output Tax$"', limit: 1000 });
  const cents = (quantity) => Math.round(100 * Number(quantity));
  const total = (isReturn) =>
    postings
      .filter(({ description }) => (description === 'Sales tax return') === isReturn)
      .reduce((sum, { amount }) => sum + cents(amount.quantity), 0);
  const { totals, owed, returnsPaid, rows } = await read('tax', { period: '2025' });
  expect(cents(totals[0].output)).toBe(-total(false));
  expect([returnsPaid.length, cents(owed[0].paid)]).toEqual([1, total(true)]);
  expect(cents(owed[0].closing)).toBe(-cents((await balancesOf(book))['Output Tax']));
  expect(rows.filter(({ isUncoded }) => isUncoded)).toEqual([]);
});

it('reports tax in a plain entry as uncoded, and lists that entry', async () => {
  const { id } = await travel(date, '50', '10', '-60');
  const report = await read('tax', { period: '2025' });
  expect(report.totals).toEqual([{ currency: 'EUR', output: '0.00', input: '10.00', payable: '-10.00' }]);
  expect(rowsOf(report)).toEqual([['purchase', 'uncoded', '0.00', '10.00']]);
  expect((await read('tax/entries', { period: '2025', code: 'uncoded' })).items).toMatchObject([
    { entries: [id], tax: '10.00' },
  ]);
});

it("keeps a bill's own date, rate and terms when it is posted after a lock", async () => {
  await code('CH', { rates: [{ percent: '7.7' }, { from: '2025-01-01', percent: '8.1' }] });
  const body = {
    party: 'mill',
    date: '2024-12-20',
    terms: 'net-30',
    lines: [{ price: '1000', taxCodes: ['CH'] }],
  };
  const { id } = await send('bills', body);
  await send(`bills/${id}/submit`);
  await send('locks', { through: '2024-12' });
  const right = {
    gross: '1077.00',
    date: '2024-12-20',
    dueDate: '2025-01-19',
    dates: { approved: '2025-01-08' },
  };
  expect(await send(`bills/${id}/approve`, { date: '2025-01-08' })).toMatchObject(right);
  expect(await send('bills', { ...body, approve: true, postingDate: '2025-01-08' })).toMatchObject(right);
  expect(await balancesOf(book, { end: '2025-01-08' })).toEqual({});
  expect(rowsOf(await read('tax', { period: '2025-01' }))).toEqual([['purchase', 'CH', '2000.00', '154.00']]);
});

it.each([{ rates: [{ percent: '15' }], treatment: 'withholding' }, { rates: [{ percent: '-15' }] }])(
  'holds what a customer withholds under %j as an asset, and reports it apart',
  async (withholding) => {
    await code('V', { rates: [{ percent: '21' }] });
    await code('W', withholding);
    expect(await invoice([{ price: '800', taxCodes: ['V', 'W'] }])).toMatchObject({
      net: '800.00',
      tax: '168.00',
      withheld: '120.00',
      open: '848.00',
    });
    expect(await balancesOf(book)).toEqual({
      Receivables: '848.00',
      'Tax Withheld by Customers': '120.00',
      'Output Tax': '-168.00',
      Sales: '-800.00',
    });
    expect(await read('tax', { period: '2025' })).toMatchObject({
      totals: [{ output: '168.00', input: '0.00', payable: '168.00' }],
      withheld: [{ side: 'sale', code: 'W', base: '800.00', tax: '120.00' }],
    });
  },
);

it('takes withheld tax that another system states as a negative amount, and no other way', async () => {
  await code('W', { rates: [{ percent: '15' }], treatment: 'withholding' });
  const publish = (tax, gross) => {
    const lines = [{ net: '800', taxCode: 'W', taxPercent: '15', tax }];
    const data = { number: gross, date, party: { name: 'Harbour Cafe' }, lines, net: '800', tax, gross };
    return book.business.publish({ id: gross, source: 'erp', type: 'counterfoil.invoice', data });
  };
  await expect(publish('120', '920')).rejects.toMatchObject(refusedAs('totals_mismatch'));
  await publish('-120', '680');
  expect((await balancesOf(book))['Tax Withheld by Customers']).toBe('120.00');
});

it('charges tax on tax, and tax by the unit', async () => {
  await code('A', { rates: [{ percent: '10' }] });
  await code('B', { rates: [{ percent: '5' }], compound: true });
  await code('L', { rates: [{ perUnit: '2' }] });
  expect((await invoice([{ price: '100', taxCodes: ['A', 'B'] }])).tax).toBe('15.50');
  expect((await invoice([{ price: '9', quantity: '7', taxCodes: ['L'] }])).tax).toBe('14.00');
  expect(rowsOf(await read('tax', { period: '2025' }))).toEqual([
    ['sale', 'A', '100.00', '10.00'],
    ['sale', 'B', '110.00', '5.50'],
    ['sale', 'L', '63.00', '14.00'],
  ]);
});

it('takes the tax that a vendor states', async () => {
  const lines = [{ price: '10.02', taxCodes: ['S'] }];
  expect((await send('bills', { party: 'mill', date, lines, tax: '2.01', approve: true })).gross).toBe(
    '12.03',
  );
  expect((await balancesOf(book))['Input Tax']).toBe('2.01');
});

it('takes a tax code on an entry, a draft, a blueprint, a receipt and a bank line, and undoes each', async () => {
  const postings = [posting('Expenses:Travel', '60', 'S'), posting('Assets:Bank', '-60')];
  const entry = await book.post({ date, postings });
  const draft = await send('drafts', { date, postings });
  await send(`drafts/${draft.id}/post`);
  const lines = [
    { account: '6070', side: 'debit', amount: 'gross', taxCode: 'S' },
    { account: '1000', side: 'credit', amount: 'gross' },
  ];
  await book.request('PUT', '/blueprints/fare', { parameters: ['gross'], lines });
  await book.callRoute('POST /batches', {
    body: { date, postsEntries: true, calls: [{ blueprint: 'fare', parameters: { gross: '60' } }] },
  });
  const receipt = await send('receipts', { type: 'sale', party: 'cafe', date, amount: '240', taxCode: 'S' });
  const content = Buffer.from('date,description,amount\n2025-03-02,Rail,-60.00\n2025-03-13,Taxi,-60.00\n');
  await book.request('PUT', '/import-rules/taxi', { pattern: 'taxi', vendor: 'mill', taxCode: 'S' });
  const { lines: staged } = await stage(book, [], { name: 'bank.csv', content, account: 'Assets:Bank' });
  await book.bank.mapLine(staged[0].id, { account: 'Expenses:Travel', taxCode: 'S' });
  for (const { id } of staged) await book.bank.importLine(id, { post: true });
  expect(rowsOf(await read('tax', { period: '2025' }))).toEqual([
    ['sale', 'S', '200.00', '40.00'],
    ['purchase', 'S', '250.00', '50.00'],
  ]);
  expect(await balancesOf(book)).toMatchObject({ Travel: '200.00', General: '50.00', Sales: '-200.00' });

  await book.reverse(entry.id, { date });
  await send(`receipts/${receipt.id}/void`);
  for (const { id } of staged) await send(`statement-lines/${id}/undo`);
  expect(rowsOf(await read('tax', { period: '2025' }))).toEqual([
    ['sale', 'S', '0.00', '0.00'],
    ['purchase', 'S', '100.00', '20.00'],
  ]);
});

it('keeps a filed return as it was, and reports a late entry in the next', async () => {
  await invoice([{ price: '500', taxCodes: ['S'] }]);
  const first = await send('tax-returns', { period: '2025Q1' });
  const late = await travel('2025-02-10', '50', '10', '-60');
  await invoice([{ price: '150', taxCodes: ['S'] }]);
  await book.post({
    date: '2025-04-20',
    postings: [posting('Liabilities:Output Tax', '100'), posting('Assets:Bank', '-100')],
  });
  const filed = [{ currency: 'EUR', output: '100.00', input: '0.00', payable: '100.00' }];
  expect(await read('tax', { period: '2025Q1' })).toMatchObject({
    totals: filed,
    owed: [{ closing: '100.00', reportedLater: '20.00' }],
  });
  expect((await read(`tax-returns/${first.id}`)).report.totals).toEqual(filed);
  const moved = [{ output: '30.00', input: '10.00', payable: '20.00' }];
  expect(await read('tax', { period: '2025Q2' })).toMatchObject({
    totals: moved,
    late: moved,
    returnsPaid: [{ date: '2025-04-20', paid: '100.00' }],
    owed: [{ opening: '100.00', payable: '20.00', paid: '100.00', closing: '20.00' }],
  });

  for (const period of ['2025Q1', '2025Q3'])
    await expect(send('tax-returns', { period })).rejects.toMatchObject(refusedAs('returns_out_of_order'));
  const second = await send('tax-returns', { to: '2025-06-30' });
  expect((await read('tax/entries', { period: '2025Q2', late: true, side: 'purchase' })).items).toMatchObject(
    [{ date: '2025-02-10', reportedOn: '2025-04-01', entries: [late.id], taxReturn: second.id }],
  );
  await expect(send(`tax-returns/${first.id}/void`)).rejects.toMatchObject(refusedAs('returns_out_of_order'));
  for (const { id } of [second, first]) await send(`tax-returns/${id}/void`, { reason: 'To be amended' });
  expect((await read('tax', { period: '2025Q1' })).totals).toMatchObject([{ payable: '120.00' }]);
});

it('exports the report and its entries, with text kept as text', async () => {
  await invoice([{ price: '500', taxCodes: ['S'] }]);
  await book.post({
    date,
    description: '=1+1',
    postings: [posting('Liabilities:Output Tax', '100'), posting('Assets:Bank', '-100')],
  });
  const file = (path, format) =>
    server.request('GET', `/v1/books/${book.book}${pathOf(path, { period: '2025', format })}`);
  expect((await file('tax', 'csv')).body.split('\n').slice(1)).toEqual([
    '2025-01-01/2025-12-31,sale,S,EUR,500.00,100.00,0.00',
    '2025-03-01,return-paid,,EUR,,100.00,',
    '',
  ]);
  expect((await file('tax/entries', 'csv')).body).toContain(",'=1+1,");
  const workbook = await fetch(
    `${server.url}/v1/books/${book.book}${pathOf('tax', { period: '2025', format: 'xlsx' })}`,
    { headers: { authorization: `Bearer ${server.token}` } },
  );
  const sheets = await readExcelFile(Buffer.from(await workbook.arrayBuffer()));
  expect(sheets.map(({ sheet, data }) => [sheet, data.length - 1])).toEqual([
    ['Tax', 2],
    ['Owed', 1],
    ['Accounts', 1],
    ['Entries', 2],
  ]);
  expect(sheets[3].data[2].slice(7, 11)).toEqual(['=1+1', 'EUR', 0, -100]);
});
