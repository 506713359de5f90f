import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { totalsOf, transfer, usd } from '../support/books';
import { useServer } from '../support/server';
import { eventually } from '../support/waiting';

const server = useServer();

const accounts = fc.constantFrom('Assets', 'Assets:Bank', 'Assets:Cash', 'Expenses:Food:Tea', 'Income');
const entries = fc
  .record({
    date: fc.constantFrom('2025-12-31', '2026-01-01', '2026-02-10'),
    description: fc.constantFrom('Shop', 'Work'),
    status: fc.constantFrom('unmarked', 'cleared'),
    to: accounts,
    from: accounts,
    quantity: fc.constantFrom('1', '-1', '2.50', '-2.5', '0.125'),
    price: fc.constantFrom(undefined, undefined, '1.1', '1.25'),
  })
  .map(({ to, from, quantity, price, ...heading }) => {
    const posting = price
      ? { amount: { quantity, commodity: 'EUR' }, price: usd(price) }
      : { amount: usd(quantity) };
    return { ...heading, postings: [{ account: to, ...posting }, { account: from }] };
  });
const steps = fc.oneof(
  { weight: 8, arbitrary: fc.record({ batch: fc.array(entries, { minLength: 1, maxLength: 3 }) }) },
  fc.record({ clear: fc.nat() }),
  fc.record({ quote: fc.constantFrom('2', '3') }),
);
const questions = [
  {},
  { depth: 1 },
  { query: '@Shop' },
  { query: 'not bank', begin: '2026-01-01', end: '2026-02-01' },
  { status: 'cleared' },
  { value: 'cost' },
  { value: 'USD' },
  { dialect: 'hledger', query: 'type:A amt:>1' },
];

/** Keeps what a subscriber would show after each event. */
function subscribe(book, question, signal) {
  const states = [];
  const rows = new Map();
  const ended = (async () => {
    for await (const { position, accounts: changed, total } of book.watchBalance(question, { signal })) {
      for (const row of changed) rows.set(row.account, row);
      states.push({ position, ...figuresOf({ accounts: [...rows.values()], total }) });
    }
  })().catch((error) => expect(signal.aborted || error).toBe(true));
  return { question, states, ended };
}

const figuresOf = (answer) => ({
  own: totalsOf(answer, 'own'),
  totals: totalsOf(answer),
  total: answer.total,
});

it('shows after every event what the balance report says at its position, whenever it was joined', async () => {
  const stop = new AbortController();
  const book = await server.openBook();
  const subscribers = [];
  const ids = [];
  for (const [index, { batch, clear, quote }] of fc
    .sample(steps, { seed: Number(process.env.SEED ?? 7), numRuns: 60 })
    .entries()) {
    if (index % 3 === 0)
      subscribers.push(subscribe(book, questions[(index / 3) % questions.length], stop.signal));
    if (batch) ids.push(...(await book.postBatch(batch)).ids);
    else if (quote) await book.recordPrice({ date: '2026-03-01', commodity: 'EUR', price: usd(quote) });
    else if (ids.length > 0) await book.changeStatus(ids[clear % ids.length], { status: 'cleared' });
  }
  const reports = new Map();
  async function reported(question, asOf) {
    const key = JSON.stringify([question, asOf]);
    if (!reports.has(key)) reports.set(key, figuresOf(await book.balance({ ...question, asOf })));
    return reports.get(key);
  }
  const { position: last } = await book.settings({ minPosition: 'latest' });
  for (const { question, states } of subscribers) {
    await eventually(
      async () =>
        expect(states.at(-1)).toEqual({ position: expect.any(Number), ...(await reported(question, last)) }),
      10_000,
    );
    for (const { position, ...figures } of states)
      expect([question, position, figures]).toEqual([question, position, await reported(question, position)]);
  }
  expect(subscribers[0].states.length).toBeGreaterThan(5);
  stop.abort();
  await Promise.all(subscribers.map(({ ended }) => ended));
});

async function open({ book }, path) {
  const request = get(`${server.url}/v1/books/${book}/${path}`, {
    headers: { authorization: `Bearer ${server.token}` },
  });
  return (await once(request, 'response'))[0].setEncoding('utf8');
}

it('tells of every new position, also where no balance moves', async () => {
  const book = await server.openBook();
  const stream = await open(book, 'position/stream');
  expect(await once(stream, 'data')).toEqual(['id: 1\nevent: position\ndata: {"position":1}\n\n']);
  const next = once(stream, 'data');
  await book.open({ name: 'Acme' });
  expect(await next).toEqual(['id: 2\nevent: position\ndata: {"position":2}\n\n']);
  stream.destroy();
});

it('drops a subscriber that stops reading, serves the others, and lets it resume', async () => {
  const book = await server.openBook();
  const stalled = await open(book, 'balance/stream');
  const reading = book.watchBalance()[Symbol.asyncIterator]();
  await reading.next();
  // Each event repeats all of a long name's ancestors, which soon fills the system's own buffers.
  const to = (index) => `${index}${'x'.repeat(400)}${':y'.repeat(45)}`;
  const batch = Array.from({ length: 20 }, (_, index) => transfer('1', { to: to(index) }));
  const endedStreams = async () =>
    /_count\{.*balance\/stream.*/.exec((await server.request('GET', '/metrics')).body)?.[0];
  const before = await endedStreams();
  let rounds = 0;
  for (; rounds < 100 && (await endedStreams()) === before; rounds++) {
    const { position } = await book.postBatch(batch);
    expect((await reading.next()).value.position).toBe(position);
  }
  await expect(text(stalled)).rejects.toThrow('aborted');
  const resumed = book.watchBalance({}, { after: 21 })[Symbol.asyncIterator]();
  expect(totalsOf((await resumed.next()).value)[to(0)]).toBe(`${rounds} USD`);
  await Promise.all([reading.return(), resumed.return()]);
});
