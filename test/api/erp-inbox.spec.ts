import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { inboxSchemas } from '@counterfoil/contract';
import Ajv from 'ajv';
import { ciiInvoice, ciiLine } from '../../libs/formats/e-invoices/test/einvoices';
import { eventsOf } from '../support/books';
import { balancesOf, latest, tradingBook } from '../support/business';
import { refusedAs } from '../support/company';
import { describeIf } from '../support/oracles';
import { useServer } from '../support/server';
import { sharedPath } from '../support/shared';

const server = useServer({ snapshotInterval: 50 });
let [book, count] = [undefined, 0];
beforeEach(async () => void (book = await server.openBook({ currency: 'USD' })));

const party = { id: 'C-1', name: 'Harbour Cafe' };
const send = (type, data, more = {}) =>
  book.business.publish({ source: 'erp', id: `m${++count}`, type: `counterfoil.${type}`, data, ...more });
const stated = (number, more = {}) => ({
  ...{ number, date: '2025-03-01', party, lines: [{ net: '100.00', taxPercent: '20', tax: '20.00' }] },
  ...{ net: '100.00', tax: '20.00', gross: '120.00', ...more },
});
const payment = (number, amount, more = {}) => ({ number, date: '2025-03-10', party, amount, ...more });
const openOf = async (number, list = 'invoices') => (await book.business.get(list, number, latest)).open;

it('takes the published example of each type on a bare book, and each fits its schema', async () => {
  book = await server.openBook();
  for (const [type, schema] of Object.entries(inboxSchemas())) {
    expect(new Ajv({ strict: false, logger: false }).validate(schema, schema.examples[0])).toBe(true);
    // The example before has captured the first hold.
    if (type === 'counterfoil.hold.release')
      await send(
        '',
        { ...inboxSchemas()['counterfoil.hold'].examples[0], hold: 'AUTH-52' },
        { type: 'counterfoil.hold' },
      );
    await send('', schema.examples[0], { type });
  }
  expect(await balancesOf(book)).toEqual({
    ...{
      Bank: '-1070.40',
      'C-17': '27.50',
      'Card Network': '-27.50',
      Rent: '1200.00',
      Sales: '-220.00',
      Returns: '12.00',
      'Output Tax': '-41.60',
      Receivables: '120.00',
    },
    ...{ General: '100.00', 'Input Tax': '20.00', Payables: '-120.00' },
  });
  expect((await book.business.list('customers', latest)).records).toMatchObject([
    { name: 'Harbour Cafe', externalId: 'C-17' },
  ]);
});

it("posts a vendor's documents of a locked period on the first open day, and keeps their dates", async () => {
  await send('bill', stated('B0'));
  await book.request('POST', '/locks', { through: '2025-03-31' });
  await send('bill', stated('B1', { dueDate: '2025-03-15' }));
  await send('bill', stated('B2', { purpose: 'correction', preceding: ['B0'], date: '2025-03-02' }));
  const { document } = await send(
    'credit-note',
    stated('C1', { side: 'purchase', document: 'B2', date: '2025-03-03' }),
  );
  expect(await book.business.get('bills', 'B1', latest)).toMatchObject({
    ...{ date: '2025-03-01', dueDate: '2025-03-15', dates: { approved: '2025-04-01' } },
    warnings: ['Its date, 2025-03-01, is in a locked period, so it is posted on 2025-04-01'],
  });
  expect(await book.business.get('credit-notes', document.id, latest)).toMatchObject({
    ...{ date: '2025-03-03', dates: { approved: '2025-04-01' }, documentNumber: 'B2' },
  });
  const posted = (await eventsOf(book)).filter(({ type }) => type === 'EntryPosted');
  expect(posted.map(({ data }) => data.date)).toEqual(['2025-03-01', ...Array(4).fill('2025-04-01')]);
  expect(await balancesOf(book)).toEqual({ General: '100.00', 'Input Tax': '20.00', Payables: '-120.00' });
});

it('records a document and its entry in one command, once', async () => {
  const message = { id: 'once' };
  const outcome = await send('invoice', stated('A1'), message);
  expect(outcome.document).toMatchObject({ kind: 'invoice', number: 'A1', state: 'approved' });
  expect(await send('invoice', stated('A1'), message)).toEqual(outcome);
  await expect(send('invoice', stated('A1'))).rejects.toMatchObject({
    problem: { status: 409, code: 'duplicate_document' },
  });
  const events = (await eventsOf(book)).slice(1);
  expect(new Set(events.map(({ commandEndsAt, position }) => commandEndsAt ?? position))).toEqual(
    new Set([outcome.position]),
  );
  await expect(book.reverse(events.find(({ type }) => type === 'EntryPosted').id)).rejects.toMatchObject(
    refusedAs('document_entry'),
  );
});

it('keeps the currency that documents are valued in', async () => {
  await send('invoice', stated('A1'));
  await expect(book.open({ currency: 'EUR' })).rejects.toMatchObject(refusedAs('currency_fixed'));
  await book.open({ name: 'Acme', fiscalStartMonth: 4 });
});

it("keeps the sender's rounding of tax", async () => {
  const lines = Array(3).fill({ quantity: '1', price: '0.33', net: '0.33', taxPercent: '19', tax: '0.06' });
  await send('invoice', stated('A1', { lines, net: '0.99', tax: '0.18', gross: '1.17' }));
  expect(await balancesOf(book)).toEqual({ Receivables: '1.17', Sales: '-0.99', 'Output Tax': '-0.18' });
});

it('shares tax that is stated by rate over its lines', async () => {
  const lines = [
    { net: '59.97', taxPercent: '20' },
    { net: '10.05', taxPercent: '5.5' },
  ];
  const totals = { lines, net: '70.02', tax: '12.54', gross: '82.56' };
  await expect(send('invoice', stated('A1', totals))).rejects.toMatchObject({ problem: { field: 'taxes' } });
  await send(
    'invoice',
    stated('A1', {
      ...totals,
      taxes: [
        { taxPercent: '20', amount: '11.99' },
        { taxPercent: '5.50', amount: '0.55' },
      ],
    }),
  );
  expect((await book.business.tax({ ...latest, period: '2025' })).rows).toMatchObject([
    { code: '20%', base: '59.97', tax: '11.99' },
    { code: '5.5%', base: '10.05', tax: '0.55' },
  ]);
});

it.each([
  [{ gross: '120.01' }, 'totals_mismatch', 'gross: it is 120.01, but net and tax come to 120.00'],
  [{ net: '90.00', gross: '110.00' }, 'totals_mismatch', 'net: it is 90.00, but the lines add up to 100.00'],
  [
    { tax: '19.00', gross: '119.00' },
    'totals_mismatch',
    'tax: it is 19.00, but the tax of the lines adds up to 20.00',
  ],
  [{ lines: [{ net: '100.00', taxPercent: '2', tax: '20.00' }] }, 'totals_mismatch', 'its rate gives 2.00'],
  [
    { lines: [{ quantity: '3', price: '30', net: '100.00', tax: '20.00' }] },
    'totals_mismatch',
    'lines[0].net: it is 100.00, but quantity times price',
  ],
  [{ lines: [{ net: '100.001', tax: '20.00' }] }, 'too_many_decimals', 'lines[0].net'],
  [{ currency: 'EUR' }, 'missing_rate', 'no price of EUR in USD on or before 2025-03-01'],
  [{ date: '2025-01-31' }, 'period_locked', 'ends on 2025-01-31'],
  [{ gross: 120 }, 'invalid_request', 'gross must be a decimal string'],
  [{ party: {} }, 'invalid_request', 'party'],
])('refuses %j, says why, and changes nothing', async (change, code, detail) => {
  const { position } = await book.request('POST', '/locks', { through: '2025-01-31' });
  await expect(send('invoice', stated('A1', change), { id: 'mended' })).rejects.toMatchObject({
    problem: { code, detail: expect.stringContaining(detail) },
  });
  expect(await eventsOf(book)).toHaveLength(position);
  expect((await book.business.refusedMessages()).messages).toMatchObject([
    { source: 'erp', id: 'mended', type: 'counterfoil.invoice', problem: { code } },
  ]);
  await send('invoice', stated('A1'), { id: 'mended' });
  expect((await book.business.refusedMessages()).messages).toEqual([]);
});

describe('a payment', () => {
  it.each([
    ['names it', { allocations: [{ document: 'A1' }] }],
    ['names none', {}],
    ['is dated before it', { date: '2025-02-01', allocations: [{ document: 'A1' }] }],
  ])('that comes before its invoice and %s is a credit until then', async (_, more) => {
    await send('payment', payment('P1', '130.00', more));
    expect(await balancesOf(book)).toEqual({ Bank: '130.00', 'Customer Credits': '-130.00' });
    expect((await send('invoice', stated('A1'))).document).toMatchObject({ kind: 'invoice', state: 'paid' });
    expect(await balancesOf(book)).toEqual({
      Bank: '130.00',
      'Customer Credits': '-10.00',
      Sales: '-100.00',
      'Output Tax': '-20.00',
    });
  });

  it('that is dated before an invoice that has come is a credit in between', async () => {
    await send('invoice', stated('A1'));
    await send(
      'payment',
      payment('P1', '120.00', { date: '2025-02-01', party: undefined, allocations: [{ document: 'A1' }] }),
    );
    expect(await balancesOf(book, { end: '2025-03-01' })).toEqual({
      Bank: '120.00',
      'Customer Credits': '-120.00',
    });
    expect((await book.business.aging({ date: '2025-02-15' })).totals).toMatchObject([{ credits: '120.00' }]);
    expect((await book.business.aging({ date: '2025-03-01' })).totals).toEqual([]);
  });

  it('waits only for the invoice that it names, with the amount that it gives it', async () => {
    await send('invoice', stated('A1'));
    await send(
      'payment',
      payment('P1', '150.00', { allocations: [{ document: 'A3', amount: '50.00' }, { document: 'A1' }] }),
    );
    for (const number of ['A2', 'A3']) await send('invoice', stated(number));
    expect(await Promise.all(['A1', 'A2', 'A3'].map((number) => openOf(number)))).toEqual([
      '20.00',
      '120.00',
      '70.00',
    ]);
  });

  it("is refused for another party's invoice, in another currency, or twice", async () => {
    await send('invoice', stated('A1'));
    const pay = (more) =>
      send('payment', payment('P1', '10.00', { allocations: [{ document: 'A1' }], ...more }));
    await expect(pay({ party: { name: 'Another' } })).rejects.toMatchObject(refusedAs('wrong_party'));
    await expect(pay({ currency: 'EUR', rate: '1.1' })).rejects.toMatchObject(refusedAs('wrong_currency'));
    await pay({});
    await expect(pay({})).rejects.toMatchObject(refusedAs('duplicate_document'));
  });
});

it("tells vendors' bills with one number apart", async () => {
  const [mill, farm] = [{ name: 'Valley Mill' }, { name: 'Hill Farm' }];
  for (const vendor of [mill, farm]) await send('bill', stated('1', { party: vendor }));
  await expect(send('bill', stated('1', { party: { name: ' valley  MILL' } }))).rejects.toMatchObject(
    refusedAs('duplicate_document'),
  );
  await expect(send('void', { kind: 'bill', number: '1' })).rejects.toMatchObject(
    refusedAs('ambiguous_number'),
  );
  await send(
    'payment',
    payment('P1', '120.00', { side: 'purchase', party: farm, allocations: [{ document: '1' }] }),
  );
  await send('void', { kind: 'bill', number: '1', party: mill });
  expect(
    (await book.business.list('bills', latest)).records.map(({ partyName, state }) => [partyName, state]),
  ).toEqual([
    ['Hill Farm', 'paid'],
    ['Valley Mill', 'void'],
  ]);
});

it.each([
  ['after', ['invoice', 'credit-note']],
  ['before', ['credit-note', 'invoice']],
])('takes a credit note %s its invoice, and voids both to nothing', async (_, order) => {
  const note = stated('C1', {
    document: 'A1',
    lines: [{ net: '33.33', taxPercent: '20', tax: '6.66' }],
    net: '33.33',
    tax: '6.66',
    gross: '39.99',
  });
  for (const type of order) await send(type, type === 'invoice' ? stated('A1') : note);
  expect(await balancesOf(book)).toEqual({
    Receivables: '80.01',
    Sales: '-100.00',
    Returns: '33.33',
    'Output Tax': '-13.34',
  });
  await expect(send('void', { kind: 'invoice', number: 'A1' })).rejects.toMatchObject(
    refusedAs('document_settled'),
  );
  await send('void', { kind: 'credit-note', number: 'C1' });
  await send('void', { kind: 'invoice', number: 'A1' });
  expect(await balancesOf(book)).toEqual({});
});

it('takes an invoice below zero as a credit note, and posts nothing in a book that has chosen the cash method', async () => {
  const below = {
    lines: [{ quantity: '-2', price: '50', net: '-100.00', tax: '-20.00' }],
    net: '-100.00',
    tax: '-20.00',
    gross: '-120.00',
  };
  expect((await send('invoice', stated('A1', below))).document.kind).toBe('credit-note');
  await book.open({ method: 'cash' });
  await send('invoice', stated('A2'));
  expect(await balancesOf(book)).toEqual({
    Returns: '100.00',
    'Output Tax': '20.00',
    'Customer Credits': '-120.00',
  });
});

it('posts an e-invoice whose lines have more decimals than its totals', async () => {
  book = await server.openBook();
  await send(
    'einvoice.sale',
    ciiInvoice({
      profile: 'extended',
      lines: ['33.3333', '33.3333', '33.3333'].map((net) => ciiLine(net)).join(''),
    }),
  );
  expect(await balancesOf(book)).toEqual({ Receivables: '119.00', Sales: '-100.00', 'Output Tax': '-19.00' });
});

describe('lists', () => {
  it('filter, and page at the position of their first page', async () => {
    for (const day of [1, 2, 3, 4, 5])
      await send(
        'invoice',
        stated(`A_${day}`, { date: `2025-03-0${day}`, dueDate: day < 5 ? '2025-04-01' : '2999-01-01' }),
      );
    await send('payment', payment('P1', '120.00'));
    const numbers = async (parameters) =>
      (await book.business.list('invoices', { ...latest, ...parameters })).records
        .map(({ number }) => number.slice(2))
        .join('');
    expect(await numbers({ open: true })).toBe('5432');
    expect(await numbers({ overdue: true, limit: 2 })).toBe('43');
    expect(await numbers({ state: 'paid,void' })).toBe('1');
    expect(await numbers({ from: '2025-03-02', to: '2025-03-03', search: 'harbour c' })).toBe('32');
    expect([await numbers({ search: 'a_4' }), await numbers({ search: '%' })]).toEqual(['4', '']);
    const { next: cursor } = await book.business.list('invoices', { limit: 3 });
    await send('invoice', stated('A_6'));
    expect(await numbers({ cursor })).toBe('21');
    await expect(numbers({ cursor, open: true })).rejects.toMatchObject({ problem: { field: 'cursor' } });
  });

  it("show only the end of a bank account's number", async () => {
    await book.business.put('bank-accounts', 'main', { name: 'Main', accountNumber: 'NO93 8601 1117 947' });
    expect((await book.business.list('bank-accounts', latest)).records[0].accountNumber).toBe('…7947');
    expect((await book.business.get('bank-accounts', 'main')).accountNumber).toBe('NO9386011117947');
  });
});

it('fills an empty book with the same demo for the same inputs, all or nothing', async () => {
  const inputs = { start: '2025-01-15', days: 80, documents: 24, seed: 5, lockThrough: '2025-02-28' };
  const other = await tradingBook(server);
  await expect(
    other.request('POST', '/demo', { ...inputs, lockThrough: '2999-01-01' }),
  ).rejects.toMatchObject({ problem: { status: 422 } });
  for (const own of [book, other]) await own.request('POST', '/demo', inputs);
  expect(await balancesOf(other)).toEqual(await balancesOf(book));
  expect((await other.business.stockReconciliation(latest)).unexplained).toBe('0.00');
  await expect(book.request('POST', '/demo', inputs)).rejects.toMatchObject(refusedAs('book_not_empty'));
});

describeIf(spawnSync('pdftotext', ['-v']).status === 0, 'it needs pdftotext', 'an invoice as PDF', () => {
  it('has every line over several pages, and the totals', async () => {
    const lines = Array.from({ length: 90 }, (_, index) => ({
      description: `Ψωμί <b>${index}</b>`,
      net: '100.00',
      taxPercent: '20',
      tax: '20.00',
    }));
    await send('invoice', stated('A/1"', { lines, net: '9000.00', tax: '1800.00', gross: '10800.00' }));
    const text = execFileSync('pdftotext', ['-layout', '-', '-'], {
      input: await book.business.pdf('invoices', 'A/1"', latest),
    }).toString();
    expect(text.match(/Ψωμί <b>\d+<\/b> +1 +20% +100\.00/g)).toHaveLength(90);
    expect(text).toMatch(/Harbour Cafe.*Tax, 20% +1,800\.00\s+Total +10,800\.00 USD.*Page 3 of 3/s);
  });
});

const samples = sharedPath('samples/einvoice');
describeIf(existsSync(samples), 'the shared samples are not there', 'published e-invoices', () => {
  const expected = existsSync(samples) ? JSON.parse(readFileSync(`${samples}/expected.json`, 'utf8')) : [{}];

  it.each(expected)(
    '$file posts its stated net and tax, and owes what is payable',
    async ({ file, kind, currency, ...totals }) => {
      const data_base64 = readFileSync(`${samples}/${file}`).toString('base64');
      const sign = kind === 'creditNote' ? -1 : 1;
      const [net, tax, payable] = [totals.net, totals.tax, totals.payable].map(
        (figure) => sign * Number(figure) + 0,
      );
      book = await server.openBook();
      for (const side of ['sale', 'purchase']) await send(`einvoice.${side}`, undefined, { data_base64 });
      const held = await balancesOf(book);
      const over = (...names) => names.reduce((sum, name) => sum + Number(held[name] ?? 0), 0);
      expect([
        0 - over('Sales', 'Returns'),
        0 - over('Output Tax'),
        over('Receivables', 'Customer Credits'),
      ]).toEqual([net, tax, payable]);
      expect([over('General'), over('Input Tax'), 0 - over('Payables', 'Advances to Vendors')]).toEqual([
        net,
        tax,
        payable,
      ]);
      expect(
        (await book.balance()).accounts
          .flatMap(({ own }) => own)
          .every(({ commodity }) => commodity === currency),
      ).toBe(true);
    },
  );
});
