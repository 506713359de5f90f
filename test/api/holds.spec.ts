import { eventsOf, usd } from '../support/books';
import { randomFrom } from '../support/random';
import { useServer } from '../support/server';
import { eventually } from '../support/waiting';

const usualTime = '2026-03-15T12:00:00Z';
let time = usualTime;
const server = useServer({ now: () => new Date(time), schedulePollMs: 20, snapshotInterval: 7 });
beforeEach(() => {
  time = usualTime;
});

const [wallets, bank, shop] = ['Liabilities:Wallets', 'Assets:Bank', 'Liabilities:Shop'];
const wallet = `${wallets}:Ann`;
const latest = { minPosition: 'latest' };
const move = (amount, debit, credit, more = {}) => ({
  date: '2026-03-10',
  postings: [{ account: debit, amount: usd(amount) }, { account: credit }],
  ...more,
});
const spend = (amount, more?) => move(amount, wallet, shop, more);
const refused = (attempt, code, status = 422) =>
  expect(attempt).rejects.toMatchObject({ problem: { code, status } });
const rowOf = async (book, account, parameters = {}) =>
  (await book.balance({ ...latest, ...parameters })).accounts.find((row) => row.account === account);

async function walletOf(amount) {
  const book = await server.openBook({ currency: 'USD' });
  await book.declareAccount(wallets, { subaccountCeiling: usd('0') });
  await book.post(move(amount, bank, wallet, { date: '2026-03-01' }));
  return book;
}

describe('limits', () => {
  it('lets a wallet be topped up and emptied, and not overdrawn on any day', async () => {
    const book = await walletOf('100.00');
    await refused(book.post(spend('100.01')), 'above_ceiling');
    await refused(book.post(spend('1.00', { date: '2026-02-28' })), 'above_ceiling');
    await refused(book.post(move('0.01', `${wallets}:Bob:Savings`, shop)), 'above_ceiling');
    const { id } = await book.post(move('50.00', bank, wallet));
    await book.post(spend('150.00'));
    await refused(book.reverse(id), 'above_ceiling');
    await book.post(move('5.00', wallets, shop));
  });

  it("puts an account's own limit before the nearest ancestor's, and forgets one that is cleared", async () => {
    const book = await walletOf('100.00');
    await book.declareAccount('Liabilities', { subaccountCeiling: usd('1000') });
    await refused(book.post(spend('101')), 'above_ceiling');
    await book.declareAccount(wallet, { ceiling: usd('20') });
    await book.post(spend('120'));
    await refused(book.declareAccount(wallet, { ceiling: usd('19') }), 'above_ceiling');
    await refused(book.declareAccount(wallet, { floor: usd('21') }), 'invalid_amount');
    await book.declareAccount(wallet, { ceiling: null });
    await book.declareAccount(wallets, { subaccountCeiling: null });
    await book.post(spend('980'));
    await refused(book.post(spend('1')), 'above_ceiling');
  });

  it('holds an import to a limit that an ancestor sets', async () => {
    const book = await walletOf('100.00');
    const text = `2026-03-02 Shop\n  ${wallet}  101.00 USD\n  ${shop}\n`;
    await refused(book.importJournal({ files: [{ path: 'a.journal', text }] }), 'above_ceiling');
  });
});

describe('a hold', () => {
  it('counts against the limit and in no balance, until a part is captured and the rest freed', async () => {
    const book = await walletOf('100.00');
    const hold = await book.holds.place(spend('70.00'), 'key');
    expect(await book.holds.place(spend('70.00'), 'key')).toEqual(hold);
    await refused(book.post(spend('30.01')), 'above_ceiling');
    await refused(book.holds.place(spend('30.01')), 'above_ceiling');
    await refused(book.post(spend('30.01', { date: '2026-03-02' })), 'above_ceiling');
    expect(await rowOf(book, wallet)).toEqual({
      account: wallet,
      own: [usd('-100.00')],
      total: [usd('-100.00')],
    });
    const whileHeld = { held: [usd('70.00')], incoming: [], available: [usd('-30.00')] };
    expect(await rowOf(book, wallet, { held: true })).toMatchObject(whileHeld);
    expect(await rowOf(book, shop, { held: true })).toMatchObject({
      incoming: [usd('-70.00')],
      available: [],
    });

    await book.post(spend('30.00'));
    await refused(book.holds.capture(hold.id, { amount: usd('70.01') }), 'exceeds_hold');
    await refused(book.holds.capture(hold.id, { date: '2026-03-09' }), 'date_too_early');
    const { entry } = await book.holds.capture(hold.id, { amount: usd('45.00') });
    expect(await rowOf(book, wallet, { held: true })).toMatchObject({ held: [], available: [usd('-25.00')] });
    expect(await book.entry(entry)).toMatchObject({ date: '2026-03-15', tags: { hold: hold.id } });
    await refused(book.holds.capture(hold.id), 'hold_ended', 409);
    await refused(book.holds.release(hold.id), 'hold_ended', 409);
    await book.post(spend('25.00'));
    const then = { held: true, asOf: hold.position, minPosition: undefined };
    expect(await rowOf(book, wallet, then)).toMatchObject(whileHeld);
  });

  it('makes no room on the account that it would pay', async () => {
    const book = await walletOf('100.00');
    await book.holds.place(move('60.00', wallet, `${wallets}:Bob`));
    await refused(book.post(move('1.00', `${wallets}:Bob`, shop)), 'above_ceiling');
  });

  it('expires by an event in the log, and is never captured from that time on', async () => {
    const book = await walletOf('100.00');
    await refused(book.holds.place(spend('1', { expiresAt: usualTime })), 'hold_expired', 409);
    const { id } = await book.holds.place(spend('100.00', { expiresAt: '2026-03-15T14:00:00+01:00' }));
    time = '2026-03-15T13:00:00Z';
    await refused(book.holds.capture(id), 'hold_expired', 409);
    await eventually(async () => expect((await book.holds.get(id, latest)).state).toBe('expired'));
    expect((await eventsOf(book)).at(-1)).toMatchObject({ actor: 'expiry', data: { id, action: 'expire' } });
    time = usualTime;
    await refused(book.holds.capture(id), 'hold_expired', 409);
    await book.post(spend('100.00'));
  });

  it('is captured whole, and not in part, if it has a fee', async () => {
    const book = await walletOf('100.00');
    const postings = [{ account: 'Income:Fees', amount: usd('-1.00') }, ...spend('11.00').postings];
    const { id } = await book.holds.place({ postings });
    await refused(book.holds.capture(id, { amount: usd('5.00') }), 'partial_capture');
    await book.holds.capture(id, { amount: usd('11.00') });
    expect((await rowOf(book, shop)).own).toEqual([usd('-10.00')]);
  });

  it('shows in the live stream', async () => {
    const book = await walletOf('100.00');
    const stream = book.watchBalance({ ...latest, held: true, query: 'Ann' })[Symbol.asyncIterator]();
    const available = async () => (await stream.next()).value.accounts.at(-1).available;
    expect(await available()).toEqual([usd('-100.00')]);
    const { id } = await book.holds.place(spend('70.00'));
    expect(await available()).toEqual([usd('-30.00')]);
    await book.holds.release(id);
    expect(await available()).toEqual([usd('-100.00')]);
    await stream.return();
  });

  it('is refused exactly when a count of every day says so, across snapshots', async () => {
    const random = randomFrom(5);
    const book = await server.openBook();
    await book.declareAccount(bank, { floor: usd('-20'), ceiling: usd('20') });
    const [posted, open] = [[], new Map()];
    const days = [1, 2, 3, 4];
    const by = (items, day) => [...items].reduce((sum, own) => sum + (own.day <= day ? own.amount : 0), 0);
    const fits = (added, isHold) =>
      days.every((day) =>
        [-1, 1].every((sign) => {
          const held = [...open.values(), ...(isHold ? [added] : [])].filter(
            ({ amount }) => amount * sign > 0,
          );
          return (by(isHold ? posted : [...posted, added], day) + by(held, day)) * sign <= 20;
        }),
      );
    const outcomes = new Set();
    for (let step = 0; step < 150; step++) {
      const added = { day: random.pick(days), amount: random.pick([-1, 1]) * (1 + random.below(15)) };
      const request = move(`${added.amount}`, bank, shop, { date: `2026-03-0${added.day}` });
      const [id, hold] = open.size > 0 && random.chance(0.4) ? random.pick([...open]) : [];
      if (id !== undefined) {
        open.delete(id);
        // Captured on its own day, it never leaves a balance further out than it and the others had reserved.
        if (random.chance(0.5)) await book.holds.release(id);
        else {
          posted.push(hold);
          await book.holds.capture(id, { date: `2026-03-0${hold.day}` });
        }
        continue;
      }
      const isHold = random.chance(0.5);
      const answer = await (isHold ? book.holds.place(request) : book.post(request)).catch(
        ({ problem }) => problem,
      );
      expect([step, answer.status === undefined]).toEqual([step, fits(added, isHold)]);
      outcomes.add(answer.status && answer.code);
      if (answer.status !== undefined) continue;
      if (isHold) open.set(answer.id, added);
      else posted.push(added);
    }
    expect(outcomes).toEqual(new Set([undefined, 'below_floor', 'above_ceiling']));
  });
});

it('filters balances, registers and the live stream by a unit and those under it', async () => {
  const book = await server.openBook();
  await server.request('PUT', `/v1/books/${book.book}/units/NOR`, { name: 'North' });
  await server.request('PUT', `/v1/books/${book.book}/units/OSL`, { name: 'Oslo', parent: 'NOR' });
  const rent = (amount, unit?) =>
    book.post(move(amount, 'Expenses:Rent', bank, { unit, description: 'Rent' }));
  for (const [amount, unit] of [['1', 'NOR'], ['20', 'OSL'], ['300']]) await rent(amount, unit);
  expect((await rowOf(book, 'Expenses:Rent', { unit: 'NOR' })).own).toEqual([usd('21')]);
  expect((await rowOf(book, 'Expenses:Rent', { unit: 'OSL', query: '@Rent' })).own).toEqual([usd('20')]);
  const { rows } = await book.register({ unit: 'NOR', query: 'Expenses' });
  expect(rows.map(({ total }) => total)).toEqual([[usd('1')], [usd('21')]]);
  await refused(book.balance({ unit: 'SOU' }), 'invalid_request', 400);

  const stream = book.watchBalance({ unit: 'OSL', query: 'Expenses' })[Symbol.asyncIterator]();
  await stream.next();
  await rent('4000', 'NOR');
  await rent('50000', 'OSL');
  expect((await stream.next()).value.total).toEqual([usd('50020')]);
  await stream.return();
});
