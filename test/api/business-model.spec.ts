import { aging, partyStatements } from '@counterfoil/open-items';
import { stockReconciliation } from '@counterfoil/orders';
import { Minor } from '@counterfoil/records';
import { stockOnHand } from '@counterfoil/stock';
import { taxReport } from '@counterfoil/tax';
import { balancesOf, latest } from '../support/business';
import { strictBook } from '../support/company';
import { cents, RandomHistory, stockedItems } from '../support/random-documents';
import { useServer } from '../support/server';

const histories = Number(process.env.DOCUMENT_HISTORIES ?? 8);
const dollars = new Minor('USD');
const controls = {
  sale: ['Receivables', 'Customer Credits', 1],
  purchase: ['Payables', 'Advances to Vendors', -1],
};

function historyOf(seed, steps = 90) {
  const history = new RandomHistory(7919 * seed, seed % 2 === 0);
  for (let step = 0; step < steps; step++) history.step();
  return history;
}

async function expectReportsToMatchTheAccounts({ book }, date, isFullyEarned) {
  const held = book.balances({ to: date });
  for (const [side, [control, credits, sign]] of Object.entries(controls)) {
    const [total] = (await aging(book.records, side, date, {})).totals;
    expect(cents(total?.credits)).toBe(-sign * cents(held[credits]) + 0);
    if (isFullyEarned) expect(cents(total?.open)).toBe(sign * cents(held[control]) + 0);
  }
  const stock = await stockReconciliation(book.records, dollars, date, [], () => held.Inventory ?? '0');
  expect(stock.unexplained).toBe('0.00');
  const { totals, accounts } = await taxReport(book.source, { from: '2025-01-01', to: date }, 'month');
  const [tax] = totals;
  expect(accounts.filter((own) => cents(own.uncoded) || cents(own.unexplained))).toEqual([]);
  expect([cents(tax?.output), cents(tax?.input)]).toEqual([
    0 - cents(held['Output Tax']),
    cents(held['Input Tax']),
  ]);
}

it.each(Array.from({ length: histories }, (_, seed) => seed + 1))(
  'random documents keep the books right, and void to nothing: seed %i',
  async (seed) => {
    const history = historyOf(seed);
    const { book } = history;
    for (const day of [history.below(history.day), history.below(history.day), history.day])
      await expectReportsToMatchTheAccounts(history, history.dateOf(day), seed % 2 === 0);

    for (const [key, owed] of history.owed) {
      const [side, party, currency] = key.split(' ');
      const statements = await partyStatements(book.records, side, party, {
        from: '2025-02-01',
        to: '2026-01-01',
      });
      expect([key, cents(statements.find((own) => own.currency === currency)?.closing)]).toEqual([key, owed]);
    }
    for (const { item, quantity, value } of (await stockOnHand(book.records, dollars)).items) {
      expect(Number(quantity)).toBe(history.quantityOf(item));
      expect(quantity === '0' ? -Math.abs(cents(value)) : cents(value)).toBeGreaterThanOrEqual(0);
    }
    for (const trade of [...book.all('invoice'), ...book.all('bill')]) {
      expect(cents(trade.open)).toBeGreaterThanOrEqual(0);
      const own = new Set(trade.history.flatMap(({ entries }) => entries));
      const entries = new Set(book.events.filter(({ id }) => own.has(id)).map(({ data }) => data));
      const {
        Receivables,
        Payables,
        'Deferred Revenue': deferred,
        Prepayments,
        ...rest
      } = book.balances({ only: (entry) => entries.has(entry) });
      if (trade.state === 'paid' || trade.state === 'void')
        expect([Receivables, Payables, deferred, Prepayments].filter(Boolean)).toEqual([]);
      if (trade.state === 'void') expect(rest).toEqual({});
    }

    history.unwind();
    expect(book.balances()).toEqual({});
    expect(book.timeline('Assets:Petty Cash').balance('EUR').sign).toBe(0);
    expect(
      (await stockOnHand(book.records, dollars)).items.map(({ quantity, value }) => [quantity, value]),
    ).toEqual(stockedItems.map(() => ['0', '0.00']));
    await expectReportsToMatchTheAccounts(history, history.dateOf(history.day + 1), true);
  },
);

describe('through the API, with a snapshot every few events', () => {
  const server = useServer({ snapshotInterval: 9 });

  it('gives the books that the rules give in memory', async () => {
    const history = historyOf(3, 130);
    const book = await strictBook(server, { method: 'accrual' });
    for (const prefix of ['NOR', 'SOU']) await book.declareUnit(prefix);
    for (const [index, [path, body]] of history.requests.entries()) {
      if (index === 60) await server.stop().then(server.start);
      await server.book(book.book).request(path.split('/').length === 2 ? 'PUT' : 'POST', `/${path}`, body);
    }
    const { business } = server.book(book.book);
    const { records } = history.book;
    const date = history.dateOf(history.day - 10);
    expect(await balancesOf(server.book(book.book))).toEqual(history.book.balances());
    for (const side of ['sale', 'purchase'])
      expect(await business.aging({ ...latest, side, date })).toMatchObject(
        JSON.parse(JSON.stringify(await aging(records, side, date, {}))),
      );
    expect(await business.stockReconciliation({ ...latest, date })).toMatchObject({
      stockValue: (await stockOnHand(records, dollars, date)).value,
      unexplained: '0.00',
    });
  });
});
