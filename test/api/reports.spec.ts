import { verifyLog } from '@counterfoil/event-store';
import { eventsOf, textOf, totalsOf, transfer, usd, wholeRegister } from '../support/books';
import { useServer } from '../support/server';

let clock = '2026-03-20T12:00:00Z';
const server = useServer({ now: () => new Date(clock), waitMs: 500 });
const get = (book, path, headers?) =>
  server.request('GET', `/v1/books/${book.book}/${path}`, undefined, headers);
const eur = (quantity) => ({ quantity, commodity: 'EUR' });

let book;
beforeAll(async () => {
  book = await server.openBook();
  await book.postBatch([
    transfer('30.00', {
      date: '2026-01-10',
      to: 'Expenses:Food:Fruit',
      status: 'cleared',
      description: '=SUM(A1)',
    }),
    transfer('900.00', { date: '2026-02-01', tags: { site: 'north' } }),
    transfer('5.00', { date: '2026-02-02', to: 'Expenses:Foodbank' }),
    {
      date: '2026-02-03',
      postings: [
        { account: 'Assets:Shares', amount: { quantity: '10', commodity: 'ACME' }, price: usd('50.00') },
        { account: 'Assets:Bank' },
      ],
    },
  ]);
  clock = '2026-03-21T12:00:00Z';
  await book.post(transfer('45.50', { date: '2026-01-05', to: 'Expenses:Food' }));
  await book.recordPrice({ date: '2026-03-01', commodity: 'ACME', price: usd('62.00') });
  await book.recordPrice({ date: '2026-03-01', commodity: 'EUR', price: usd('1.25') });
  const { position } = await book.setBudget({
    period: 'monthly from 2026-01',
    postings: [{ account: 'Expenses:Food', amount: usd('100.00') }],
  });
  while ((await book.settings().catch(() => ({}))).position !== position);
});

describe('balance', () => {
  it('is a tree with own and total amounts', async () => {
    expect(await book.balance({ query: 'food', end: '2026-02' })).toEqual({
      position: 9,
      accounts: [
        { account: 'Expenses', own: [], total: [usd('75.50')] },
        { account: 'Expenses:Food', own: [usd('45.50')], total: [usd('75.50')] },
        { account: 'Expenses:Food:Fruit', own: [usd('30.00')], total: [usd('30.00')] },
      ],
      total: [usd('75.50')],
    });
  });

  it.each([
    [{}, '10 ACME'],
    [{ value: 'cost' }, '500.00 USD'],
    [{ value: 'market' }, '620.00 USD'],
    [{ value: 'market', valueDate: '2026-02-28' }, '500.00 USD'],
    [{ value: 'market', end: '2026-02-20', dialect: 'hledger' }, '10 ACME'],
    [{ value: 'EUR' }, '496.00 EUR'],
    [{ value: 'JPY' }, '10 ACME'],
  ])('values shares with %j as %s', async (parameters, expected) => {
    expect(totalsOf(await book.balance({ query: 'shares', ...parameters }))['Assets']).toBe(expected);
  });

  it.each([
    [{ status: 'cleared' }, '30.00 USD'],
    [{ query: '%site=north' }, '900.00 USD'],
    [{ query: 'expenses date:2026-02 not:rent', dialect: 'hledger' }, '5.00 USD'],
    [{ begin: '2026-01-10', end: '2026-02-01' }, '30.00 USD'],
    [{ asOf: 5 }, '935.00 USD'],
    [{ asOf: '2026-03-21T12:59:59+01:00' }, '935.00 USD'],
    [{ asOf: '2026-03-21T12:00:00Z' }, '980.50 USD'],
    [{ asOf: '2020-01-01T00:00:00Z' }, undefined],
  ])('selects by %j', async (parameters, expected) => {
    expect(totalsOf(await book.balance({ depth: 1, ...parameters }), 'own')['Expenses']).toBe(expected);
  });

  it('gives changes or closing balances by period', async () => {
    const byMonth = async (historical) =>
      (await book.balance({ query: '^expenses', interval: 'monthly', historical })).periods.map(
        ({ begin, end, total }) => [begin, end, total[0].quantity],
      );
    expect(await byMonth(false)).toEqual([
      ['2026-01-01', '2026-02-01', '75.50'],
      ['2026-02-01', '2026-03-01', '905.00'],
    ]);
    expect((await byMonth(true))[1][2]).toBe('980.50');
  });
});

describe('register', () => {
  it('runs in date order, from zero or from the balance before', async () => {
    const totals = async (parameters) =>
      (await wholeRegister(book, { query: '^expenses', limit: 1, ...parameters })).map(
        ({ total }) => total[0].quantity,
      );
    expect(await totals({})).toEqual(['45.50', '75.50', '975.50', '980.50']);
    expect(await totals({ order: 'recorded' })).toEqual(['30.00', '930.00', '935.00', '980.50']);
    expect(await totals({ begin: '2026-02' })).toEqual(['900.00', '905.00']);
    expect(await totals({ begin: '2026-02', historical: true })).toEqual(['975.50', '980.50']);
    expect(await totals({ interval: 'monthly', depth: 1 })).toEqual(['75.50', '980.50']);
  });

  it('keeps later pages at the position of the first', async () => {
    const own = await server.openBook();
    const { position } = await own.postBatch([transfer('1'), transfer('2')]);
    const first = await own.register({ query: 'rent', limit: 1, minPosition: position });
    await own.settings({ minPosition: (await own.post(transfer('100', { date: '2026-01-01' }))).position });
    expect(await own.register({ query: 'rent', cursor: first.next })).toMatchObject({
      position,
      rows: [{ total: [usd('3')] }],
      next: null,
    });
    await expect(own.register({ query: 'bank', cursor: first.next })).rejects.toMatchObject({
      problem: { field: 'cursor' },
    });
  });

  it('pages a running total too long to carry in a cursor', async () => {
    const own = await server.openBook();
    const postings = Array.from({ length: 400 }, (_, index) => ({
      account: 'A',
      kind: 'virtual',
      amount: { quantity: '1', commodity: `Fund ${index}` },
    }));
    const { position } = await own.post({ date: '2026-01-01', postings });
    const rows = await wholeRegister(own, { limit: 150, minPosition: position });
    expect(rows.map(({ total }) => total.length)).toEqual(postings.map((_, index) => index + 1));
  });

  it('keeps a formula as text in CSV, and numbers as numbers', async () => {
    const { body } = await get(book, 'register?format=csv&begin=2026-01-10&end=2026-01-11');
    expect(body.split('\n')[2]).toMatch(/,2026-01-10,'=SUM\(A1\),Assets:Bank,USD,-30.00,0$/);
  });
});

describe('budget', () => {
  it('counts sub-accounts, but not accounts that only share a prefix', async () => {
    const { periods, accounts } = await book.budget({ query: 'food', depth: 2 });
    expect(periods.map((period) => [period.begin, period.accounts[1]])).toEqual([
      [
        '2026-01-01',
        {
          account: 'Expenses:Food',
          actual: [usd('75.50')],
          budgeted: [usd('100.00')],
          remaining: [usd('24.50')],
          used: '0.7550',
        },
      ],
      ['2026-02-01', expect.objectContaining({ actual: [], used: '0.0000' })],
      ['2026-03-01', expect.objectContaining({ remaining: [usd('100.00')] })],
    ]);
    expect(accounts[1].remaining).toEqual([usd('224.50')]);
  });

  it('drops a withdrawn budget, except as of before', async () => {
    const own = await server.openBook();
    const { id } = await own.setBudget({ period: 'yearly from 2026', postings: transfer('12').postings });
    const { position } = await own.withdrawBudget(id);
    expect((await own.budget({ minPosition: position })).accounts).toEqual([]);
    expect(totalsOf(await own.budget({ asOf: 2 }), 'budgeted')['Expenses']).toBe('12 USD');
  });
});

describe('prices', () => {
  it('come from quotes and from costs, in pages', async () => {
    const first = await book.prices({ commodity: 'ACME', limit: 1 });
    const second = await book.prices({ commodity: 'ACME', cursor: first.next });
    expect([...first.prices, ...second.prices]).toMatchObject([
      { date: '2026-02-03', price: usd('50.00'), source: 'cost' },
      { date: '2026-03-01', price: usd('62.00'), source: 'quote' },
    ]);
  });

  it('lose the price of a reversed trade', async () => {
    const own = await server.openBook();
    const { id } = await own.post({
      date: '2026-01-01',
      postings: [{ account: 'A', amount: eur('3'), totalPrice: usd('999') }, { account: 'B' }],
    });
    const { position } = await own.reverse(id);
    expect((await own.prices({ minPosition: position })).prices).toEqual([]);
    expect((await own.prices({ asOf: 2 })).prices).toMatchObject([{ price: usd('333') }]);
  });
});

describe('positions', () => {
  it('are waited for, but not for ever', async () => {
    const own = await server.openBook();
    const waiting = own.balance({ minPosition: 2 });
    await own.post(transfer('1'));
    expect((await waiting).position).toBe(2);
    const late = await get(own, 'balance?minPosition=3');
    expect([late.status, late.body.code, late.headers.get('retry-after')]).toEqual([
      503,
      'position_not_reached',
      '1',
    ]);
  });

  it('replay from anywhere, as a chain that verifies', async () => {
    expect(await verifyLog((await textOf(book.events())).split('\n'))).toMatchObject({
      ok: true,
      position: 9,
    });
    expect((await textOf(book.events({ after: 3, limit: 2 }))).match(/"position":\d+/g)).toEqual([
      '"position":4',
      '"position":5',
    ]);
    expect((await eventsOf(book))[0]).toMatchObject({
      book: book.book,
      type: 'BookOpened',
      version: 1,
      actor: 'admin',
      previousHash: '0'.repeat(64),
    });
  });
});

describe('the live stream', () => {
  const watch = (own, parameters = {}, after?) =>
    own.watchBalance(parameters, { after })[Symbol.asyncIterator]();

  it('sends a snapshot, then only what changed, zeros included', async () => {
    const own = await server.openBook();
    const { position } = await own.post(transfer('7', { to: 'Food' }));
    const events = watch(own, { query: 'not bank', minPosition: position });
    expect((await events.next()).value).toMatchObject({
      event: 'snapshot',
      position: 2,
      accounts: [{ account: 'Food' }],
    });
    const { id } = await own.post(transfer('5', { to: 'Rent' }));
    expect((await events.next()).value).toEqual({
      event: 'changes',
      position: 3,
      accounts: [{ account: 'Rent', own: [usd('5')], total: [usd('5')] }],
      total: [usd('12')],
    });
    await own.reverse(id);
    expect((await events.next()).value).toMatchObject({
      position: 4,
      accounts: [{ account: 'Rent', own: [], total: [] }],
    });
    await events.return();
  });

  it('resumes with what was missed', async () => {
    const events = watch(book, { depth: 1 }, 5);
    const { value } = await events.next();
    expect([value.event, totalsOf(value)]).toEqual([
      'changes',
      { Assets: '10 ACME, -1480.50 USD', Expenses: '980.50 USD' },
    ]);
    await events.return();
  });
});

it.each([
  ['balance?deep=1', 'deep'],
  ['balance?depth=0', 'depth'],
  ['balance?end=2026-02-30', 'end'],
  ['balance?end=2026&end=2027', 'end'],
  ['balance?query=(food', 'query'],
  ['balance?query=a%00', 'query'],
  ['balance?interval=often', 'interval'],
  ['balance?asOf=2026-03-01', 'asOf'],
  ['balance?asOf=99', 'asOf'],
  ['register?cursor=abc', 'cursor'],
  ['balance/stream?asOf=1', 'asOf'],
  ['run?arg=bal&arg=-f&arg=some.journal', 'arg'],
])('refuses %s', async (path, field) => {
  expect(await get(book, path)).toMatchObject({ status: 400, body: { code: 'invalid_request', field } });
});
