/** Random histories go through the real services, and every answer is compared with a plain fold of the log. */
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { eventsOf, wholeRegister } from './books';

const Exact = Decimal.clone({ precision: 200 });

const accounts = [
  'Assets',
  'Assets:Bank',
  'Assets:Bank:Savings',
  'Assets:Bankrupt',
  'Expenses:Food',
  'Income',
];
const statuses = fc.constantFrom('unmarked', 'pending', 'cleared');
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const dates = fc
  .tuple(
    fc.constantFrom(2023, 2024, 2025, 2026),
    fc.constantFrom('01', '02', '07', '08', '12'),
    fc.constantFrom('01', '02', '16', '17', '28'),
  )
  .map((parts) => parts.join('-'));
const decimals = (min) =>
  fc
    .tuple(fc.integer({ min, max: 99_999 }), fc.nat(4))
    .map(([units, places]) => new Exact(`${units}e-${places}`).toFixed(places));
const dollars = decimals(1).map((quantity) => ({ quantity, commodity: 'USD' }));
const postings = fc
  .record({
    account: fc.constantFrom(...accounts),
    amount: fc.record({ quantity: decimals(-99_999), commodity: fc.constantFrom('USD', 'EUR', 'ACME') }),
    price: maybe(dollars),
    status: maybe(statuses),
    date: maybe(dates),
  })
  .map((posting) => (posting.amount.commodity === 'USD' ? { ...posting, price: undefined } : posting));
const entries = fc
  .record({
    date: dates,
    description: fc.constantFrom('Shop', 'Work'),
    status: maybe(statuses),
    postings: fc.array(postings, { minLength: 1, maxLength: 3 }),
    last: fc.constantFrom(...accounts),
  })
  .map(({ last, ...entry }) => ({ ...entry, postings: [...entry.postings, { account: last }] }));
const steps = fc.oneof(
  { weight: 4, arbitrary: fc.record({ batch: fc.array(entries, { minLength: 1, maxLength: 3 }) }) },
  fc.record({ reverse: fc.nat(), date: maybe(dates) }),
  { weight: 2, arbitrary: fc.record({ mark: fc.nat(), status: statuses, posting: maybe(fc.nat(1)) }) },
  fc.record({ quote: fc.record({ date: dates, commodity: fc.constantFrom('EUR', 'ACME'), price: dollars }) }),
);
const questions = fc.record({
  share: fc.integer({ min: 0, max: 110 }),
  begin: maybe(dates),
  end: maybe(dates),
  status: maybe(statuses),
  query: fc.constantFrom(undefined, '/^Assets:Bank(:|$)/', '@Shop'),
  value: fc.constantFrom(undefined, 'cost', 'USD'),
  valueDate: dates,
  order: fc.constantFrom('date', 'recorded'),
});

async function perform(book, history) {
  const ids = [];
  for (const { batch, reverse, date, mark, status, posting, quote } of history) {
    if (batch) ids.push(...(await book.postBatch(batch)).ids);
    else if (quote) await book.recordPrice(quote);
    else if (ids.length > 0 && mark !== undefined)
      await book.changeStatus(ids[mark % ids.length], { status, posting });
    else if (ids.length > 0) {
      await book
        .reverse(ids[reverse % ids.length], { date })
        .catch(({ problem }) => expect(problem.code).toMatch(/already_reversed|reversal_before_entry/));
    }
  }
}

function fold(events, { begin = '', end = '9', status, query, value, valueDate }) {
  const rows = [];
  let prices = [];
  for (const { type, data, id } of events) {
    if (type === 'PriceRecorded') prices.push(data);
    if (type === 'EntryStatusChanged') {
      for (const row of rows)
        if (row.entryId === data.entryId && row.index === (data.posting ?? row.index))
          row.status = data.status;
    }
    if (type !== 'EntryPosted') continue;
    if (data.reverses) prices = prices.filter((price) => price.id !== data.reverses);
    for (const [index, posting] of data.postings.entries()) {
      if (posting.price && !data.reverses)
        prices.push({ id, date: data.date, commodity: posting.amount.commodity, price: posting.price });
      rows.push({
        ...posting,
        index,
        entryId: id,
        description: data.description,
        date: posting.date ?? data.date,
        status: posting.status ?? data.status ?? 'unmarked',
      });
    }
  }
  const known = prices.filter(({ date }) => date <= valueDate).sort((a, b) => a.date.localeCompare(b.date));
  const valued = ({ amount, price }) => {
    const rate = {
      cost: price,
      USD: known.findLast(({ commodity }) => commodity === amount.commodity)?.price,
    }[value];
    return rate ? { quantity: new Exact(amount.quantity).times(rate.quantity), commodity: 'USD' } : amount;
  };
  const matches = (row) =>
    !query ||
    (query === '@Shop' ? row.description === 'Shop' : new RegExp(query.slice(1, -1)).test(row.account));
  return rows
    .filter(
      (row) => row.date >= begin && row.date < end && row.status === (status ?? row.status) && matches(row),
    )
    .map((row) => ({ ...row, amount: valued(row) }));
}

function sumOf(amounts) {
  const sums = {};
  for (const { quantity, commodity } of amounts)
    sums[commodity] = new Exact(quantity).plus(sums[commodity] ?? 0).toFixed();
  return Object.fromEntries(Object.entries(sums).filter(([, sum]) => sum !== '0'));
}

function expectBalances(answer, rows) {
  for (const account of [...accounts, 'Expenses']) {
    const { own = [], total = [] } = answer.accounts.find((row) => row.account === account) ?? {};
    const summed = (test) => sumOf(rows.filter((row) => test(row.account)).map(({ amount }) => amount));
    expect([account, sumOf(own), sumOf(total)]).toEqual([
      account,
      summed((name) => name === account),
      summed((name) => `${name}:`.startsWith(`${account}:`)),
    ]);
  }
}

async function check(book, log, { share, order, ...parameters }) {
  const asOf = Math.min(log.length, Math.round((log.length * share) / 100));
  const rows = fold(log.slice(0, asOf), parameters);
  const balance = await book.balance({ ...parameters, asOf, interval: 'quarterly' });
  expectBalances(balance, rows);
  for (const period of balance.periods)
    expectBalances(
      period,
      rows.filter(({ date }) => date >= period.begin && date < period.end),
    );
  expect(sumOf(balance.periods.flatMap(({ total }) => total))).toEqual(sumOf(balance.total));

  const register = await wholeRegister(book, { ...parameters, asOf, order, limit: 25 });
  if (order === 'date') rows.sort((a, b) => a.date.localeCompare(b.date));
  const essence = ({ entryId, date, account, amount }, total) => [
    entryId,
    date,
    account,
    sumOf([amount]),
    sumOf(total),
  ];
  expect(register.map((row) => essence(row, row.total))).toEqual(
    rows.map((row, index) =>
      essence(
        row,
        rows.slice(0, index + 1).map(({ amount }) => amount),
      ),
    ),
  );
  return { balance, register };
}

export async function expectAnswersOfAFold({ openBook, rebuild, numRuns }) {
  const histories = fc.tuple(
    fc.array(steps, { minLength: 10, maxLength: 45, size: 'max' }),
    fc.array(questions, { minLength: 12, maxLength: 12 }),
  );
  const seed = Number(process.env.SEED ?? 3);
  const books = [];
  const askAll = async ({ book, log, asked }) => {
    const answers = [];
    for (const question of asked) answers.push(await check(book, log, question));
    return answers;
  };
  await fc.assert(
    fc.asyncProperty(histories, async ([history, asked]) => {
      const book = await openBook();
      await perform(book, history);
      await book.settings({ minPosition: 'latest' });
      const trial = { book, asked, log: await eventsOf(book) };
      books.push({ ...trial, answers: await askAll(trial) });
    }),
    { seed, numRuns, endOnFailure: true },
  );

  await rebuild();
  for (const trial of books) expect(await askAll(trial)).toEqual(trial.answers);
}
