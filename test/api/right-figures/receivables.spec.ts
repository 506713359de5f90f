import { execFileSync, spawnSync } from 'node:child_process';
import { balancesOf, postedBy, tradingBook } from '../../support/business';
import { refusedAs } from '../../support/company';
import { describeIf } from '../../support/oracles';
import { storeReleasedBook } from '../../support/released-book';
import { requestsTo } from '../../support/requests';
import { useServer } from '../../support/server';

beforeAll(() => storeReleasedBook(server.folder));
// It is still 14 January in Pago Pago.
const server = useServer({ now: () => new Date('2026-01-15T09:00:00Z') });

async function company(settings = {}) {
  const book = await tradingBook(server, { currency: 'EUR', ...settings });
  const calls = requestsTo(server, book.book);
  const trade =
    (list, party) =>
    (lines, more = {}) =>
      calls.post(list, { party, date: '2025-03-01', lines, approve: true, ...more });
  return { book, ...calls, invoice: trade('invoices', 'cafe'), bill: trade('bills', 'mill') };
}

const amountsOf = ({ ledger, detail, items, unexplained }) => ({
  ledger,
  detail,
  ...Object.fromEntries(items.map(({ kind, amount }) => [kind, amount])),
  unexplained,
});

describe('opening balances', () => {
  const date = '2025-01-01';

  it('are listed as having no customer, and can be given one, even in a locked period', async () => {
    const { book, post, get, invoice } = await company();
    const differences = async () => amountsOf((await get('aging?date=2025-12-31')).differences[0]);
    await post('opening-balances', {
      date,
      balances: { 'Assets:Receivables': '500' },
      absorbsDifference: true,
    });
    await invoice([{ price: '850' }]);
    expect(await differences()).toEqual({
      ledger: '1350.00',
      detail: '850.00',
      'no-party': '500.00',
      unexplained: '0.00',
    });
    expect(await get('aging?date=2025-12-31&format=csv&differences=true')).toContain(
      '(Posted with no customer),EUR,,,,,,,,500.00',
    );

    await book.lock('2025-01');
    const item = await post('opening-items', { party: 'cafe', amount: '500', date, dueDate: '2024-12-15' });
    expect(item).toMatchObject({ number: 'OB-2025-0000000001', open: '500.00' });
    expect(await differences()).toEqual({ ledger: '1350.00', detail: '1350.00', unexplained: '0.00' });
    await post('payments', { party: 'cafe', amount: '600', date: '2025-04-01' });
    expect((await get(`invoices/${item.id}`)).state).toBe('paid');
    expect(await balancesOf(book)).toEqual({
      Bank: '600.00',
      Receivables: '750.00',
      Sales: '-850.00',
      'Opening Balances': '-500.00',
    });
  });

  it('take their open items and credits along, and refuse more of them than the balance', async () => {
    const { book, post, get } = await company();
    const openItems = [
      { party: 'cafe', amount: '700' },
      { party: 'cafe', amount: '-200' },
      { party: 'mill', amount: '100', currency: 'USD', rate: '0.9' },
    ];
    const opening = (balances) =>
      post('opening-balances', { date, balances, openItems, absorbsDifference: true });
    await expect(opening({ '1200': '499' })).rejects.toMatchObject(refusedAs('totals_mismatch'));
    await opening({ '1200': '530' });
    expect(await balancesOf(book)).toEqual({
      Receivables: '530.00',
      Payables: '-90.00',
      'Opening Balances': '-440.00',
    });
    const [credit] = (await get('credit-notes')).records;
    await post(`credit-notes/${credit.id}/apply`, { date: '2025-02-01' });
    const [bill] = (await get('bills')).records;
    await post('credit-notes', { document: bill.id, date: '2025-02-01', approve: true });
    for (const [day, owed] of [
      [date, '90.00'],
      ['2025-02-01', '0.00'],
    ])
      expect((await get(`tie-out?date=${day}`)).checks.slice(0, 2).map(amountsOf)).toEqual([
        { ledger: '530.00', detail: '500.00', 'no-party': '30.00', unexplained: '0.00' },
        { ledger: owed, detail: owed, unexplained: '0.00' },
      ]);
  });
});

describe.each(['accrual', 'cash'])('a document that comes to zero, under the %s method', (method) => {
  it('moves a deposit to sales, with tax that is due on payment', async () => {
    const { book, post, put, invoice } = await company({ method });
    await put('tax-codes/VAT', { name: 'VAT', point: 'payment', rates: [{ percent: '20' }] });
    const account = 'Liabilities:Deferred Revenue';
    const deposit = await invoice([{ price: '1200', account }]);
    await post(`invoices/${deposit.id}/pay`, { date: '2025-03-01' });
    const final = await invoice([
      { price: '1000', taxCodes: ['VAT'] },
      { price: '-1200', account },
    ]);
    expect(final).toMatchObject({ gross: '0.00', state: 'paid' });
    expect(await balancesOf(book)).toEqual({ Bank: '1200.00', Sales: '-1000.00', 'Output Tax': '-200.00' });
    await post('credit-notes', { document: final.id, date: '2025-03-02', approve: true });
    expect(await balancesOf(book)).toEqual({
      Bank: '1200.00',
      Sales: '-1000.00',
      Returns: '1000.00',
      'Deferred Revenue': '-1200.00',
    });
  });

  it('gives a free sample its cost, and can be voided', async () => {
    const { book, post, put, invoice } = await company({ method });
    await put('items/mug', { name: 'Mug', kind: 'product' });
    await post('stock-documents', {
      type: 'receipt',
      date: '2025-01-01',
      lines: [{ item: 'mug', quantity: '5', unitCost: '4' }],
    });
    const sample = await invoice([{ item: 'mug', price: '0' }]);
    expect(await balancesOf(book)).toMatchObject({ 'Goods Sold': '4.00', Inventory: '16.00' });
    expect(await postedBy(server, book, () => post(`invoices/${sample.id}/void`))).toEqual([
      { 'Goods Sold': '-4.00', Inventory: '4.00' },
    ]);
  });
});

it('defers what is paid ahead on each day, in whatever order payment and progress are entered', async () => {
  const steps = [
    ['pay', { date: '2025-03-05', amount: '400' }],
    ['progress', { date: '2025-03-10', progress: '1' }],
  ];
  for (const order of [steps, steps.toReversed()]) {
    const { book, post, get, invoice } = await company();
    const { id } = await invoice([{ price: '1000' }], { progress: '0.25' });
    for (const [action, body] of order) await post(`invoices/${id}/${action}`, body);
    expect(await balancesOf(book, { end: '2025-03-08' })).toEqual({
      Bank: '400.00',
      Sales: '-250.00',
      'Deferred Revenue': '-150.00',
    });
    expect(await balancesOf(book)).toEqual({ Bank: '400.00', Sales: '-1000.00', Receivables: '600.00' });
    expect(amountsOf((await get('aging?date=2025-03-07')).differences[0])).toEqual({
      ledger: '0.00',
      detail: '600.00',
      unearned: '-600.00',
      unexplained: '0.00',
    });
    await expect(
      post(`invoices/${id}/progress`, { date: '2025-03-09', progress: '0.5' }),
    ).rejects.toMatchObject(refusedAs('date_too_early'));
  }
});

it('logs a reason where nothing is posted, and that a duplicate was forced', async () => {
  const { post, log, invoice, bill } = await company({ method: 'cash' });
  for (const action of ['void', 'write-off']) {
    const { id } = await invoice([{ price: '10' }]);
    await post(`invoices/${id}/${action}`, { reason: `Why: ${action}` });
    expect((await log()).at(-1).data).toMatchObject({ action, reason: `Why: ${action}` });
  }
  await bill([{ price: '10' }], { reference: 'A-1' });
  expect((await log()).at(-1).data.force).toBeUndefined();
  await bill([{ price: '10' }], { reference: 'A-1', force: true });
  expect((await log()).at(-1).data.force).toBe(true);
});

describeIf(spawnSync('pdftotext', ['-v']).status === 0, 'it needs pdftotext', 'an issued document', () => {
  async function expectAsIssued(book, path) {
    const response = await fetch(`${server.url}/v1/books/${book}/${path}?format=pdf&minPosition=latest`, {
      headers: { authorization: `Bearer ${server.token}` },
    });
    const text = execFileSync('pdftotext', ['-', '-'], {
      input: Buffer.from(await response.arrayBuffer()),
    }).toString();
    for (const issued of ['Old Name Ltd', 'Harbour Cafe', '1 Quay Street', 'DE111'])
      expect(text).toContain(issued);
    expect(text).not.toMatch(/New Name|Hill Road|DE999/);
  }

  it('shows the parties as they were then', async () => {
    const { book, post, put, invoice } = await company({ name: 'Old Name Ltd' });
    await put('customers/cafe', { address: '1 Quay Street', taxId: 'DE111' });
    const { id } = await invoice([{ price: '10' }]);
    const note = await post('credit-notes', { document: id, date: '2025-03-02', approve: true });
    await book.closeYear(2025);
    await put('customers/cafe', { name: 'New Name Cafe', address: '9 Hill Road', taxId: 'DE999' });
    await put('', { name: 'New Name Ltd' });
    for (const path of [`invoices/${id}`, `credit-notes/${note.id}`]) await expectAsIssued(book.book, path);
  });

  it('does so too if the release issued it', () => expectAsIssued('released', 'invoices/I-2025-0000000001'));
});

it("refuses a currency other than that of the book's documents", async () => {
  const { post, put, get } = requestsTo(server, (await server.openBook({ method: 'accrual' })).book);
  await put('customers/cafe', { name: 'Cafe' });
  await post('invoices', { party: 'cafe', currency: 'EUR', lines: [{ price: '10' }], approve: true });
  await expect(put('', { currency: 'USD' })).rejects.toMatchObject(refusedAs('currency_fixed'));
  expect(await get('tie-out')).toMatchObject({ currency: 'EUR', warnings: [] });
  await put('', { currency: 'EUR' });
  expect((await post('payments', { party: 'cafe', amount: '10' })).unapplied).toBe('0.00');
});

it('tells a book that it mixes methods', async () => {
  const { get, invoice } = await company();
  expect((await invoice([{ price: '10' }])).warnings).toBeUndefined();
  expect((await get('tie-out')).warnings).toEqual([]);
  const mixed = { warnings: [expect.stringContaining('mixes methods')] };
  expect(await invoice([{ price: '30' }], { method: 'cash' })).toMatchObject(mixed);
  expect(await get('tie-out')).toMatchObject(mixed);
  expect(await get('aging')).toMatchObject({
    ...mixed,
    differences: [{ ledger: '10.00', items: [{ kind: 'cash-method', amount: '-30.00' }] }],
  });
});

it("has one today, the book's", async () => {
  const { post, get, log } = await company({ timeZone: 'Pacific/Pago_Pago' });
  const amount = { quantity: '5.00', commodity: 'EUR' };
  const postings = [{ account: 'Expenses:Rent', amount }, { account: 'Assets:Bank' }];
  await post(`entries/${(await post('entries', { date: '2026-01-02', postings })).id}/reversal`);
  await post('prices', { date: '2026-01-14', commodity: 'USD', price: amount });
  await post('budgets', { period: 'daily from today', postings });
  expect((await get('register?begin=today')).rows.map(({ date }) => date)).toEqual([
    '2026-01-14',
    '2026-01-14',
  ]);
  expect((await get('prices?begin=today')).prices).toHaveLength(1);
  expect(await get('run?arg=bal&arg=-b&arg=today')).toContain('Rent');
  expect((await log()).at(-1).data.schedule.begin).toBe('2026-01-14');
  expect((await get('tie-out')).date).toBe('2026-01-14');
});
