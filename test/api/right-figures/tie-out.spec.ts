import { LoggedBook, tieOut, unexplainedIn } from '@counterfoil/tie-out';
import { ofx } from '../../../libs/formats/bank-files/test/bank-files';
import { balancesOf, tradingBook } from '../../support/business';
import { entry } from '../../support/company';
import { RandomHistory } from '../../support/random-documents';
import { storeReleasedBook } from '../../support/released-book';
import { requestsTo } from '../../support/requests';
import { useServer } from '../../support/server';

beforeAll(() => storeReleasedBook(server.folder));
const server = useServer();
const histories = Number(process.env.DOCUMENT_HISTORIES ?? 3);

function logged(events) {
  const book = new LoggedBook();
  for (const event of events) book.add(event);
  return book;
}

/** The server's answer, which has to be that of the log alone. */
async function agreed({ get, log }, date) {
  const answer = await get(`tie-out?date=${date}`);
  expect(answer).toEqual(await tieOut(logged(await log()), date));
  return answer;
}

const figuresOf = ({ checks }) =>
  Object.fromEntries(
    checks.map(({ name, ledger, detail, items, unexplained }) => [
      name,
      { ledger, detail, ...Object.fromEntries(items.map(({ kind, amount }) => [kind, amount])), unexplained },
    ]),
  );
const unexplainedOf = (answer) =>
  Object.fromEntries(unexplainedIn(answer).map(({ name, unexplained }) => [name, unexplained]));

it('names each amount between an account and its detail', async () => {
  const calls = requestsTo(server, (await tradingBook(server)).book);
  const { post, put } = calls;
  const date = '2025-03-01';
  const trade = (list, party, line, more = {}) =>
    post(list, { party, date, lines: [line], approve: true, ...more });
  await put('tax-codes/VAT', { name: 'VAT', rates: [{ percent: '20' }] });
  await put('items/mug', { name: 'Mug', kind: 'product' });
  await put('bank-accounts/main', { name: 'Current account' });
  await post('opening-balances', {
    date,
    balances: { '1200': '500', '1300': '70', '2210': '9' },
    absorbsDifference: true,
  });
  await trade('invoices', 'cafe', { price: '100', taxCodes: ['VAT'] });
  await trade('invoices', 'cafe', { price: '30' }, { method: 'cash' });
  await trade('invoices', 'cafe', { price: '1000' }, { progress: '0.25' });
  await trade('invoices', 'cafe', { price: '10' }, { currency: 'EUR', rate: '1.1' });
  await post('payments', { party: 'cafe', date, amount: '40', onAccount: true });
  await trade('bills', 'mill', { item: 'mug', quantity: '10', price: '5', taxCodes: ['VAT'] });
  await trade('bills', 'mill', { item: 'mug', quantity: '1', price: '6' }, { method: 'cash' });
  await post('entries', entry(date, { '2210': 9, '1000': -9 }));
  await post('revaluations', { date: '2025-03-31', rates: { EUR: '1.3' } });
  const answer = await agreed(calls, '2025-03-31');
  const unexplained = '0.00';
  expect(answer).toMatchObject({ date: '2025-03-31', currency: 'USD' });
  expect(figuresOf(answer)).toEqual({
    receivables: {
      ...{ ledger: '883.00', detail: '1121.00', unexplained },
      ...{
        'no-party': '500.00',
        credits: '40.00',
        'cash-method': '-30.00',
        unearned: '-750.00',
        revaluation: '2.00',
      },
    },
    payables: { ledger: '60.00', detail: '66.00', 'cash-method': '-6.00', unexplained },
    'output-tax': { ledger: '20.00', detail: '20.00', opening: '9.00', returns: '-9.00', unexplained },
    'input-tax': { ledger: '10.00', detail: '10.00', unexplained },
    stock: {
      ledger: '120.00',
      detail: '56.00',
      'not-recognised': '-6.00',
      'no-movement': '70.00',
      unexplained,
    },
    'Current account': { ledger: '31.00', detail: '31.00', unexplained },
  });

  // Without the entry of the first invoice and that of the first bill, their documents stand alone.
  const events = await calls.log();
  const lost = ['Invoice', 'Bill'].map((title) =>
    events.find(({ data }) => data.description?.startsWith(title)),
  );
  expect(unexplainedOf(await tieOut(logged(events.filter((event) => !lost.includes(event))), date))).toEqual({
    ...{ receivables: '-120.00', 'output-tax': '-20.00' },
    ...{ payables: '-60.00', 'input-tax': '-10.00', stock: '-50.00' },
  });
});

it('holds withheld tax against the tax report, and tax that is not yet due against its documents', async () => {
  const calls = requestsTo(server, (await tradingBook(server)).book);
  await calls.put('tax-codes/VAT', { name: 'VAT', rates: [{ percent: '20' }], point: 'payment' });
  await calls.put('tax-codes/W', { name: 'W', rates: [{ percent: '10' }], treatment: 'withholding' });
  const lines = [{ price: '100', taxCodes: ['VAT', 'W'] }];
  const { id } = await calls.post('invoices', { party: 'cafe', date: '2025-03-01', lines, approve: true });
  await calls.post(`invoices/${id}/pay`, { date: '2025-03-10', amount: '27.50' });
  const tied = (amount) => ({ ledger: amount, detail: amount, unexplained: '0.00' });
  for (const [date, waiting] of [
    ['2025-03-09', '20.00'],
    ['2025-03-10', '15.00'],
  ])
    expect(figuresOf(await agreed(calls, date))).toMatchObject({
      'pending-output-tax': tied(waiting),
      'withheld-tax-receivable': tied('10.00'),
    });
  const kept = (await calls.log()).filter(({ data }) => !data.description?.startsWith('Invoice'));
  expect(unexplainedOf(await tieOut(logged(kept), '2025-03-10'))).toMatchObject({
    'pending-output-tax': '-20.00',
    'withheld-tax-receivable': '-10.00',
  });
});

it('holds a bank account against its statements, and shows that one is missing', async () => {
  const book = await tradingBook(server);
  const calls = requestsTo(server, book.book);
  await calls.put('bank-accounts/main', { name: 'Bank' });
  const upload = (date, amount, balance) =>
    book.bank.stage({
      name: 'a.ofx',
      account: 'Assets:Bank',
      content: ofx([[date, amount, date]], { balance }),
    });
  await calls.post('entries', entry('2025-03-20', { '6000': 7, '1000': -7 }));
  await upload('20250310', '100.00', '100.00');
  const items = { ledger: '-7.00', 'not-on-statement': '-7.00' };
  expect(figuresOf(await agreed(calls, '2025-03-31')).Bank).toEqual({
    ...items,
    detail: '100.00',
    'not-in-book': '-100.00',
    unexplained: '0.00',
  });
  await upload('20250510', '1.00', '131.00');
  expect(figuresOf(await agreed(calls, '2025-05-31')).Bank).toEqual({
    ...items,
    detail: '131.00',
    'not-in-book': '-101.00',
    unexplained: '-30.00',
  });
});

it('shows the wrong figures of a released book, closes its year all the same, and corrects them', async () => {
  const calls = requestsTo(server, 'released');
  const wrong = { stock: '-80.00', Dollars: '-50.00' };
  expect(unexplainedOf(await agreed(calls, '2025-12-31'))).toEqual(wrong);
  const february = async () => figuresOf(await agreed(calls, '2025-02-28')).stock;
  expect(await february()).toEqual({ ledger: '-100.00', detail: '0.00', unexplained: '-100.00' });
  expect(figuresOf(await agreed(calls, '2025-07-15')).receivables).toMatchObject({
    unearned: '-750.00',
    unexplained: '0.00',
  });

  const closed = await calls.post('closes', { fiscalYear: 2025 });
  expect(unexplainedOf({ checks: closed.unexplained })).toEqual(wrong);
  expect(closed.unexplained.at(-1).corrections[0].body.date).toBe('2026-01-01');
  await calls.post('reopenings', { reason: 'To correct it' });

  for (const { corrections = [] } of (await agreed(calls, '2025-12-31')).checks)
    for (const { path, body } of corrections) await calls.post(path, body);
  const { checks } = await agreed(calls, '2025-12-31');
  expect(checks.filter(({ unexplained, corrections }) => unexplained !== '0.00' || corrections)).toEqual([]);
  const balances = await balancesOf(server.book('released'));
  expect(balances).toMatchObject({
    Inventory: '300.00',
    'Goods Sold': '220.00',
    'Realised Exchange Differences': '-50.00',
  });
  expect(await february()).toEqual({ ledger: '0.00', detail: '0.00', unexplained: '0.00' });
  expect(balances.Dollars).toBeUndefined();
  expect((await calls.post('closes', { fiscalYear: 2025 })).unexplained).toEqual([]);
});

describe('a released book that stays closed', () => {
  beforeAll(() => storeReleasedBook(closedServer.folder));
  const closedServer = useServer();

  it('is corrected on its first open day, and only once', async () => {
    const calls = requestsTo(closedServer, 'released');
    const { unexplained } = await calls.post('closes', { fiscalYear: 2025 });
    for (const { path, body } of unexplained.flatMap(({ corrections }) => corrections))
      await calls.post(path, body);
    expect(unexplainedOf(await agreed(calls, '2026-01-01'))).toEqual({});
    const locked = await agreed(calls, '2025-12-31');
    expect(unexplainedOf(locked)).toEqual({ stock: '-80.00', Dollars: '-50.00' });
    expect(locked.checks.flatMap(({ corrections = [] }) => corrections)).toEqual([]);
  });
});

it("leaves nothing of the demo's year unexplained", async () => {
  const calls = requestsTo(server, (await server.openBook()).book);
  await calls.post('demo', { start: '2025-01-01', days: 200, documents: 20 });
  const answer = await agreed(calls, '2025-07-19');
  expect(answer.checks.length).toBeGreaterThan(5);
  expect(unexplainedOf(answer)).toEqual({});
});

it.each(Array.from({ length: histories }, (_, seed) => seed + 1))(
  'leaves nothing of random documents unexplained: seed %i',
  async (seed) => {
    const history = new RandomHistory(104_729 * seed, seed % 3 === 0);
    for (let step = 0; step < 90; step++) history.step();
    const book = logged(history.book.events);
    for (const day of [history.below(history.day), history.below(history.day), history.day])
      expect([day, unexplainedOf(await tieOut(book, history.dateOf(day)))]).toEqual([day, {}]);
  },
);
