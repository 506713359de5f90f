import { join } from 'node:path';
import { CommandService, Scheduler } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import Database from 'better-sqlite3';
import { balancesOf, latest, tradingBook } from '../support/business';
import { entry } from '../support/company';
import { scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';
import { eventually } from '../support/waiting';

const usualTime = '2025-03-15T12:00:00Z';
let time = usualTime;
const now = () => new Date(time);
const server = useServer({ now, schedulePollMs: 20 });
const unpolled = useServer({ now, schedulePollMs: 3_600_000 });
const snapshots = scratchFolder();
beforeEach(() => {
  time = usualTime;
});

const monthly = { start: '2025-01-01', every: 'month' };
const rentOf = (amount) => ({ postings: entry('', { 6030: amount, 1000: `-${amount}` }).postings });
const rent = { name: 'Rent', ...monthly, entry: rentOf('900.00') };
const insurance = {
  ...{ name: 'Insurance', ...monthly, monthEnd: true, count: 3 },
  spread: { amount: '1000', debit: 'Expenses:Insurance', credit: '1400' },
};
const add = (book, schedule, key?) => book.business.create('schedules', schedule, key);
const occurrencesOf = async (book, parameters = {}) =>
  (await book.business.list('occurrences', { ...latest, order: 'ascending', ...parameters })).records;
const shows = (book, balances) =>
  eventually(async () => expect(await balancesOf(book)).toMatchObject(balances));

it('posts past dates at once and once only, and the next when its day begins in the book’s time zone', async () => {
  const book = await tradingBook(server, { timeZone: 'Asia/Tokyo' });
  const saved = await add(book, { ...rent, count: 4 }, 'key');
  expect(await add(book, { ...rent, count: 4 }, 'key')).toEqual(saved);
  expect(await balancesOf(book)).toEqual({ Rent: '2700.00', Bank: '-2700.00' });
  expect(await book.business.get('schedules', saved.id, latest)).toMatchObject({
    next: '2025-04-01',
    dueAt: '2025-03-31T15:00:00.000Z',
  });
  time = '2025-03-31T15:00:00Z';
  await shows(book, { Rent: '3600.00' });
  expect(await book.business.get('schedules', saved.id, latest)).toMatchObject({ state: 'finished' });
  const last = (await occurrencesOf(book)).at(-1);
  expect(await book.entry(last.entry)).toMatchObject({ date: '2025-04-01', tags: { schedule: saved.id } });
});

it('spreads an amount, lists what is left, and gives the last period the remainder', async () => {
  const book = await tradingBook(server);
  const { id } = await add(book, insurance);
  expect(await book.business.get('schedules', id, latest)).toMatchObject({ left: '333.34' });
  expect(await book.callRoute('GET /schedules/:id/upcoming', { id, query: latest })).toMatchObject({
    upcoming: [{ ordinal: 3, date: '2025-03-31', amount: '333.34', left: '0.00' }],
    hasMore: false,
  });
  time = '2025-06-01T00:00:00Z';
  await shows(book, { Insurance: '1000.00', Prepayments: '-1000.00' });
});

it('repeats invoices and bills in the order of their dates, each at the tax rate of its day', async () => {
  const book = await tradingBook(server, { numberDigits: 1 });
  const rates = [{ percent: '20' }, { from: '2025-05-01', percent: '25' }];
  await book.business.put('tax-codes', 'S', { name: 'Standard', rates });
  const lines = [{ description: 'Upkeep', price: '100', taxCodes: ['S'] }];
  const invoice = { party: 'cafe', lines, approve: true };
  await add(book, { name: 'Upkeep', start: '2025-04-01', every: 'month', count: 2, invoice });
  await add(book, { name: 'Once', start: '2025-04-20', every: 'year', count: 1, invoice });
  await add(book, {
    name: 'Flour',
    ...monthly,
    count: 2,
    bill: { party: 'mill', reference: 'Lease 7', lines },
  });
  time = '2025-05-02T00:00:00Z';
  await shows(book, { Receivables: '365.00', 'Output Tax': '-65.00' });
  const listed = async (list) => (await book.business.list(list, { ...latest, order: 'ascending' })).records;
  expect((await listed('invoices')).map(({ number, date }) => `${number} ${date}`)).toEqual([
    'I-2025-1 2025-04-01',
    'I-2025-2 2025-04-20',
    'I-2025-3 2025-05-01',
  ]);
  expect(await listed('bills')).toMatchObject([
    { state: 'draft', reference: 'Lease 7 2025-01-01' },
    { state: 'draft', reference: 'Lease 7 2025-02-01' },
  ]);
});

it('holds what falls in a locked period, as it was then, until it is posted or skipped', async () => {
  const book = await tradingBook(server);
  await book.lock('2025-02-28');
  const { id } = await add(book, { ...rent, count: 3 });
  const [january, february] = await occurrencesOf(book, { state: 'held' });
  expect(february).toMatchObject({ date: '2025-02-01', refusal: { code: 'period_locked' } });
  expect((await balancesOf(book)).Rent).toBe('900.00');

  await book.business.put('schedules', id, { ...rent, count: 3, entry: rentOf('950.00') });
  expect(await book.business.act('occurrences', january.id, 'post')).toMatchObject({
    postedOn: '2025-03-01',
  });
  await book.business.act('occurrences', february.id, 'skip', { reason: 'Entered by hand' });
  for (const { id: done } of [january, february])
    await expect(book.business.act('occurrences', done, 'post')).rejects.toMatchObject({
      problem: { code: 'wrong_state' },
    });
  expect((await balancesOf(book)).Rent).toBe('1800.00');
  expect((await book.business.get('schedules', id, latest)).counts).toEqual({
    posted: 2,
    held: 0,
    skipped: 1,
  });
});

it('holds what an account refuses, and keeps its share in what is left', async () => {
  const book = await tradingBook(server);
  await book.declareAccount('Expenses:Insurance', { locked: true });
  const { id } = await add(book, insurance);
  await book.business.act('schedules', id, 'stop');
  const [held] = await occurrencesOf(book);
  expect(held).toMatchObject({ state: 'held', amount: '333.33', refusal: { code: 'account_locked' } });
  await book.declareAccount('Expenses:Insurance', { locked: null });
  await book.business.act('occurrences', held.id, 'post');
  const stopped = await book.business.get('schedules', id, latest);
  expect([stopped.state, stopped.left, stopped.next]).toEqual(['stopped', '666.67', undefined]);
});

it('posts a date that has just come before it changes or stops the schedule', async () => {
  const book = await tradingBook(unpolled);
  const { id } = await add(book, rent);
  time = '2025-04-01T00:00:00Z';
  await book.business.put('schedules', id, { ...rent, entry: rentOf('1000.00') });
  time = '2025-05-01T00:00:00Z';
  await book.business.act('schedules', id, 'stop');
  expect((await balancesOf(book)).Rent).toBe('4600.00');
  await expect(unpolled.book('none').business.act('schedules', id, 'stop')).rejects.toMatchObject({
    problem: { code: 'book_not_found' },
  });
});

it('refuses a schedule that could never post, at its field', async () => {
  const book = await tradingBook(server);
  const fieldOf = (saving) =>
    saving.then(
      () => 'accepted',
      ({ problem }) => `${problem.code} ${problem.field}`,
    );
  const spread = (changes) => ({ ...insurance, spread: { ...insurance.spread, ...changes } });
  const cases = [
    [
      { ...rent, entry: { postings: entry('', { 6030: 9, 1000: -8 }).postings } },
      'unbalanced entry.postings',
    ],
    [
      { ...rent, entry: { postings: entry('', { 6030: 9, Nowhere: -9 }).postings } },
      'unknown_account entry.postings[1].account',
    ],
    [
      { ...rent, entry: undefined, invoice: { party: 'nobody', lines: [{ price: '1' }] } },
      'unknown_record invoice.party',
    ],
    [{ ...rent, spread: insurance.spread, count: 2 }, 'invalid_request undefined'],
    [{ ...rent, end: '2024-12-31' }, 'invalid_request end'],
    [{ ...rent, start: '1925-01-01' }, 'invalid_request start'],
    [{ ...insurance, count: undefined }, 'invalid_request count'],
    [spread({ amount: '0.02' }), 'invalid_amount spread.amount'],
    [spread({ amount: '10.005' }), 'too_many_decimals spread.amount'],
  ];
  for (const [schedule, expected] of cases) expect(await fieldOf(add(book, schedule))).toBe(expected);
  const { id } = await add(book, insurance);
  expect(await fieldOf(book.business.put('schedules', id, spread({ amount: '900' })))).toBe(
    'schedule_begun spread.amount',
  );
  expect(await fieldOf(book.business.put('schedules', id, { ...insurance, every: 'year' }))).toBe(
    'schedule_begun every',
  );
});

it('posts each date once when three replicas catch up after downtime, and looks at no other book', async () => {
  const [book, idle] = [await tradingBook(server), await tradingBook(server)];
  await add(book, { ...rent, start: '2025-03-16', every: 'day', count: 120, entry: rentOf('1.00') });
  await add(idle, { ...rent, start: '2030-01-01' });
  await Promise.all([balancesOf(book), balancesOf(idle)]);
  await server.stop();
  time = '2025-12-31T00:00:00Z';

  const readModels = openSqliteReadModels(join(server.folder, 'read-models.sqlite'));
  const due = await readModels.booksDue(now().toISOString());
  expect([book, idle].map((each) => due.includes(each.book))).toEqual([true, false]);
  const failures = [];
  const catchUp = async () => {
    const eventStore = openSqliteEventStore(join(server.folder, 'events.sqlite'));
    const snapshotStore = openSqliteSnapshotStore(join(snapshots, `${Math.random()}.sqlite`));
    const commands = new CommandService({
      eventStore,
      snapshotStore,
      now,
      log: (error) => failures.push(error),
    });
    const scheduler = new Scheduler(commands, readModels);
    await scheduler.catchUp(book.book);
    for (const part of [scheduler, commands, snapshotStore, eventStore]) await part.close();
  };
  await Promise.all([catchUp(), catchUp(), catchUp()]);
  await readModels.close();
  await server.start();
  expect(failures).toEqual([]);
  expect((await balancesOf(server.book(book.book))).Rent).toBe('120.00');
});

it('catches up by itself when it starts again', async () => {
  const book = await tradingBook(server);
  await add(book, { ...rent, count: 12 });
  await server.stop();
  time = '2025-12-31T00:00:00Z';
  await server.start();
  await shows(server.book(book.book), { Rent: '10800.00' });
});

it('finds the books that are due in an index that holds only active schedules', async () => {
  const prepare = jest.spyOn(Database.prototype, 'prepare');
  const file = join(server.folder, 'read-models.sqlite');
  const readModels = openSqliteReadModels(file);
  await readModels.booksDue(time);
  await readModels.close();
  const [query] = prepare.mock.calls.find(([text]) => text.includes("kind = 'schedule'"));
  prepare.mockRestore();
  const database = new Database(file, { readonly: true });
  const plan = database.prepare(`EXPLAIN QUERY PLAN ${query}`).all(time);
  database.close();
  expect(plan.map(({ detail }) => detail)).toEqual([
    expect.stringMatching(/^SEARCH .*schedules_due \(sort<\?\)/),
  ]);
});
