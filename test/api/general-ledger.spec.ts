import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { BookClient } from '@counterfoil/client';
import { add } from '@counterfoil/money';
import { tableAsWorkbook } from '@counterfoil/printing/streamed-workbook';
import { parse } from 'csv-parse/sync';
import readWorkbook from 'read-excel-file/node';
import { describeIf } from '../support/oracles';
import { requestsTo } from '../support/requests';
import { useServer } from '../support/server';

let clock = Date.parse('2026-04-01T09:00:00Z');
const server = useServer({ now: () => new Date(clock) });
const latest = { minPosition: 'latest' } as const;
const march = { from: '2026-03-01', to: '2026-03-31', ...latest };
const amount = (quantity, commodity = 'USD') => ({ quantity, commodity });
const entry = (date, description, account, posting, other = 'Assets:Bank') => ({
  date,
  description,
  postings: [{ account, ...posting }, { account: other }],
});
const bytesOf = async (pieces) => {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all);
};

let book, api;
beforeAll(async () => {
  book = await server.openBook({ currency: 'USD', name: 'Mill', method: 'accrual' });
  api = requestsTo(server, book.book);
  await book.declareAccount('Assets:Bank', { code: '1010' });
  await book.postBatch([
    entry('2026-01-05', 'Capital', 'Equity:Owner', { amount: amount('-5000.00') }),
    entry('2026-03-20', 'Shares', 'Assets:Fund', { amount: amount('10', 'FUND'), price: amount('12.50') }),
    entry(
      '2026-03-21',
      'Hôtel Αθήνα',
      'Expenses:Travel',
      { amount: amount('100.00', 'EUR') },
      'Liabilities:Card',
    ),
    entry('2026-04-01', 'Too late', 'Expenses:Rent', { amount: amount('1.00') }),
  ]);
  clock += 3_600_000;
  const { token } = await book.access.createToken({ name: 'Shop', role: 'publisher' });
  await new BookClient({ url: server.url, token }, book.book).post({
    ...entry('2026-03-01', '=Rent <March>', 'Expenses:Rent', { amount: amount('1200.00') }),
    code: 'CHQ 7',
  });
  clock += 3_600_000;
  await book.recordPrice({ date: '2026-03-30', commodity: 'EUR', price: amount('1.10') });
  await book.post({
    date: '2026-03-02',
    postings: [{ account: 'Goal', amount: amount('9'), kind: 'virtual' }],
  });
  await api.put('customers/inn', { name: 'Inn' });
  await api.post('invoices', {
    ...{ party: 'inn', date: '2026-03-10', approve: true },
    lines: [{ description: 'Flour', price: '80.00', account: 'Income:Sales' }],
  });
});

describe('the general ledger', () => {
  it("lists an account's postings by date, between its balances, with who recorded each", async () => {
    const { accounts, warnings } = await book.audit.generalLedger(march);
    expect(accounts[0]).toMatchObject({
      ...{ account: 'Assets:Bank', code: '1010', opening: '5000.00', closing: '3675.00' },
      ...{ debit: '0.00', credit: '1325.00' },
      rows: [
        {
          ...{ number: '7', date: '2026-03-01', credit: '1200.00', balance: '3800.00', document: 'CHQ 7' },
          ...{ actor: expect.stringMatching(/^token:Shop/), recordedAt: '2026-04-01T10:00:00.000Z' },
        },
        { credit: '125.00', balance: '3675.00', actor: 'admin', recordedAt: '2026-04-01T09:00:00.000Z' },
      ],
    });
    const of = (name) => accounts.find(({ account }) => account === name);
    expect(of('Assets:Fund').rows).toMatchObject([{ debit: '125.00', amount: amount('10', 'FUND') }]);
    expect(of('Equity:Owner')).toMatchObject({ opening: '-5000.00', rows: [], closing: '-5000.00' });
    expect(of('Expenses:Travel')).toMatchObject({ currency: 'EUR', closing: '100.00', value: '110.00' });
    expect(of('Income:Sales').rows[0].document).toBe((await api.get('invoices')).records[0].number);
    expect(warnings).toEqual([expect.stringContaining('1 virtual posting')]);
  });

  it('sums to the trial balance, account by account', async () => {
    const { accounts, totals } = await book.audit.generalLedger(march);
    // 3,675 in the bank, 125 in the fund, 80 owed to us, 1,200 of rent and 110 of travel.
    expect(totals).toEqual({ debit: '5190.00', credit: '5190.00' });
    const trial = await book.statement('trial-balance', march);
    expect(trial.totals.debit.quantity).toBe(totals.debit);
    expect(accounts.map(({ account, value }) => [account, value])).toEqual(
      trial.rows.flatMap(({ account, values: [debit, credit] }) =>
        account ? [[account, debit ?? `-${credit}`]] : [],
      ),
    );
  });

  it('names a currency that has no price, and still lists it', async () => {
    const { accounts, warnings } = await book.audit.generalLedger({
      ...march,
      to: '2026-03-25',
      account: 'Expenses',
    });
    expect(accounts.map(({ closing, value }) => [closing, value])).toEqual([
      ['1200.00', '1200.00'],
      ['100.00', null],
    ]);
    expect(warnings).toEqual([expect.stringContaining('in EUR are listed, but are not in the totals')]);
  });

  it.each([1, 2, 3])('gives the same in pages of %i, whatever is posted meanwhile', async (limit) => {
    const own = await server.openBook({ currency: 'USD' });
    const paid = (day) =>
      entry(`2026-0${day}`, 'Paid', day < '3' ? 'Expenses:Old' : 'Expenses:New', { amount: amount('1.50') });
    await own.postBatch(['2-01', '3-05', '3-02', '3-02', '3-31'].map(paid));
    const whole = await own.audit.generalLedger(march);
    const paged = [];
    for (let cursor; cursor !== null; await own.post(paid('3-01'))) {
      const page = await own.audit.generalLedger({ ...march, limit, cursor });
      expect(page.accounts.flatMap(({ rows }) => rows).length).toBeLessThanOrEqual(limit);
      for (const section of page.accounts) {
        const begun = paged.at(-1)?.account === section.account ? paged.pop().rows : [];
        paged.push({ ...section, rows: [...begun, ...section.rows] });
      }
      cursor = page.next;
    }
    expect(paged).toEqual(whole.accounts);
  });

  it('refuses an unknown account, a foreign cursor and pages of a file', async () => {
    const { next } = await book.audit.generalLedger({ ...march, limit: 1 });
    for (const [query, field] of [
      ['account=Asets', 'account'],
      [`cursor=${next}`, 'cursor'],
      ['format=csv&limit=5', 'limit'],
    ])
      await expect(api.get(`general-ledger?${query}`)).rejects.toMatchObject({
        problem: { status: 400, field },
      });
  });

  it('is the same in CSV and in a workbook, where text stays text', async () => {
    const csv = parse(await bytesOf(book.audit.generalLedgerFile('csv', march)), { columns: true });
    const sum = (column) =>
      csv
        .filter(({ currency }) => currency === 'USD')
        .reduce((total, row) => add(total, row[column] || '0'), '0');
    expect([sum('debit'), sum('credit')]).toEqual(['1405.00', '1405.00']);
    expect(csv[1]).toMatchObject({
      row: 'posting',
      code: '1010',
      description: "'=Rent <March>",
      balance: '3800.00',
    });
    const [{ data }] = await readWorkbook(await bytesOf(book.audit.generalLedgerFile('xlsx', march)));
    expect(data[0]).toEqual(Object.keys(csv[0]));
    expect(data[2].slice(5, 10)).toEqual(['=Rent <March>', 'CHQ 7', null, 1200, 3800]);
    expect(data.slice(1).map((row) => row[9])).toEqual(
      csv.map(({ balance }) => (balance ? Number(balance) : null)),
    );
  });

  it('goes on to another sheet when one is full, and keeps a long figure exact', async () => {
    const figures = ['1.5', '12345678901234567.89', '-3'];
    async function* pages() {
      yield figures.map((figure) => [{ figure }]);
    }
    const table = { name: 'Rows', columns: [{ title: 'figure', width: 9 }], pages: pages() };
    expect(await readWorkbook(await bytesOf(tableAsWorkbook(table, 3)))).toEqual([
      { sheet: 'Rows', data: [['figure'], [1.5], ['12345678901234567.89']] },
      { sheet: 'Rows 2', data: [['figure'], [-3]] },
    ]);
  });

  describeIf(spawnSync('pdftotext', ['-v']).status === 0, 'it needs pdftotext', 'as a PDF', () => {
    const pdfTextOf = (input) => String(spawnSync('pdftotext', ['-layout', '-', '-'], { input }).stdout);

    it('prints, as aging and tax do', async () => {
      const text = pdfTextOf(await bytesOf(book.audit.generalLedgerFile('pdf', march)));
      expect(text).toMatch(/2026-03-01 +7 +=Rent <March> +CHQ 7 .* 2026-04-01 10:00:00 +1,200.00 +3,800.00/);
      expect(text).toMatch(/Hôtel Αθήνα[^]*Closing balances +5,190.00 +5,190.00/);
      const aging = { ...latest, date: '2026-03-10' };
      expect(pdfTextOf(await book.business.agingFile('pdf', aging))).toMatch(
        /Aged receivables[^]*Total +USD +80.00/,
      );
      const [{ data }] = await readWorkbook(Buffer.from(await book.business.agingFile('xlsx', aging)));
      expect(data[1]).toEqual(['Inn', 'USD', 80, 0, 0, 0, 0, 80, 0, 80]);
      expect(pdfTextOf(await book.business.taxFile('pdf', march))).toMatch(/Mill: Tax[^]*Mill: Entries/);
    });
  });
});

describe('the log', () => {
  const positionsOf = async (filters) =>
    (await book.audit.log(filters)).events.map(({ position }) => position);

  it('is filtered by actor, time and kind, in pages', async () => {
    expect(await positionsOf({ actor: 'Shop' })).toEqual([7]);
    expect(await positionsOf({ actor: 'Sho' })).toEqual([]);
    expect(await positionsOf({ since: '2026-04-01T12:00+02:00', until: '2026-04-01T11:00:00Z' })).toEqual([
      7,
    ]);
    expect(await positionsOf({ kind: 'customer' })).toHaveLength(1);
    const filters = { kind: 'EntryPosted', actor: 'admin', until: '2026-04-01T11:00:00Z', limit: 3 };
    expect(await book.audit.log(filters)).toMatchObject({
      events: [6, 5, 4].map((position) => ({ position })),
      next: 4,
    });
    expect(await book.audit.log({ ...filters, before: 4 })).toMatchObject({
      events: [{ position: 3 }],
      next: null,
    });
    await expect(book.audit.log({ kind: 'invoices' })).rejects.toMatchObject({ problem: { field: 'kind' } });
  });

  it('shows a change as before and after', async () => {
    const own = await server.openBook({ name: 'Old', currency: 'USD' });
    const { put } = requestsTo(server, own.book);
    const changesOf = async (write) => (await own.audit.change((await write).position)).changes;
    expect(await changesOf({ position: 1 })).toEqual([]);
    expect(await changesOf(own.open({ name: 'New' }))).toEqual([
      { path: ['name'], before: 'Old', after: 'New' },
    ]);
    expect(await changesOf(put('vendors/mill', { name: 'Mill', bankDetails: 'DE01' }))).toEqual([]);
    expect(await changesOf(put('vendors/mill', { bankDetails: 'LT99', phone: '5' }))).toEqual([
      { path: ['bankDetails'], before: 'DE01', after: 'LT99' },
      { path: ['phone'], after: '5' },
    ]);
    const { id } = await own.post(entry('2026-03-01', 'Rent', 'Expenses:Rent', { amount: amount('1') }));
    expect(await changesOf(own.changeStatus(id, { status: 'cleared', posting: 1 }))).toEqual([
      { path: ['postings', 1, 'status'], after: 'cleared' },
    ]);
    await own.lock('2026-02-28');
    expect(await changesOf(own.reopen('Late'))).toEqual([{ path: ['lockedThrough'], before: '2026-02-28' }]);
    await expect(own.audit.change(99)).rejects.toMatchObject({ problem: { status: 404 } });
  });
});

describe('a sample', () => {
  const quantities = Array.from({ length: 40 }, (_, at) => (at === 17 ? 500 : 1 + (at % 7)));
  const total = quantities.reduce((sum, own) => sum + own);
  const paid = (quantity) =>
    entry('2026-03-05', 'Paid', 'Expenses:Food', { amount: amount(String(quantity)) });
  let own, ids;
  beforeAll(async () => {
    own = await server.openBook({ currency: 'USD' });
    ({ ids } = await own.postBatch(quantities.map(paid)));
  });

  it.each(['a', 'b', 'c'])('follows the documented rules for the seed %s', async (seed) => {
    const draw = (method) => own.audit.sample({ ...march, asOf: 41, seed, method, size: 8 });
    const ranked = ids.map((id) => [hash('sha256', `${seed}:${id}`), id]).sort();
    const random = await draw('random');
    expect(random.population).toEqual({ count: 40, amount: `${total}.00` });
    expect(random.entries.map(({ entryId }) => entryId)).toEqual(
      ranked
        .slice(0, 8)
        .map(([, id]) => id)
        .sort(),
    );

    const units = quantities.flatMap((quantity, at) => Array(quantity).fill(ids[at]));
    const start = parseInt(hash('sha256', seed).slice(0, 12), 16) / 2 ** 48;
    const { entries } = await draw('amount');
    expect(entries.flatMap(({ entryId, hits }) => Array(hits).fill(entryId))).toEqual(
      Array.from({ length: 8 }, (_, at) => units[Math.floor(((start + at) * total) / 8)]),
    );
  });

  it('is drawn again from its seed and position after the book has moved on', async () => {
    const first = await own.audit.sample({ ...march, method: 'amount' });
    await own.post(paid(900));
    expect(
      await own.audit.sample({ ...march, method: 'amount', seed: first.seed, asOf: first.position }),
    ).toEqual(first);
    expect(
      (await own.audit.sample({ from: '2026-01-01', to: '2026-01-31', method: 'amount' })).entries,
    ).toEqual([]);
  });
});
