import { firstOpenDay } from '@counterfoil/records';
import { readFileSync } from 'node:fs';
import { dollars, givenCompany, stockReconciliation } from '../../../../test/support/given-company';

/**
 * What release 0.1.0 recorded, all in 2025.
 * Mugs: 10 bought at 10 on 5 January and 10 at 30 on 5 March, and then a sale of 10 entered for 1 February.
 * Jugs, in date order: 10 received on an order at 5, 6 sold, billed at 4, and 4 more ordered that have not come.
 */
const released = readFileSync(`${__dirname}/../../../../test/fixtures/stock-0.1.0.jsonl`, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

let book;
beforeEach(() => {
  book = givenCompany();
  for (const event of released) book.apply(event);
});

const reconciled = (to) =>
  stockReconciliation(
    book.records,
    dollars,
    to,
    [],
    () => book.balances({ to }).Inventory,
    firstOpenDay(book.catalog),
  );

it('shows the value that the release left without goods, and the document that corrects it', async () => {
  const { misvalued, correction, unexplained } = await reconciled('2025-02-28');
  expect(misvalued).toEqual([{ item: 'mug', quantity: '0', value: '-100.00', rightValue: '0.00' }]);
  expect(unexplained).toBe('0.00');
  book
    .when(() => book.send('stock-documents', correction))
    .thenPosts({ Inventory: '100.00', 'Goods Sold': '-100.00' });
  expect(await reconciled('2025-02-28')).toMatchObject({
    misvalued: [],
    stockValue: '16.00',
    unexplained: '0.00',
  });
  book.when(() => book.send('stock-documents', correction)).thenRefused('empty_document');
});

it('corrects a locked period on the first open day', async () => {
  book.command({ type: 'LockPeriod', through: '2025-03-31' });
  const locked = book.balances({ to: '2025-03-31' });
  book.send('stock-documents', (await reconciled('2025-03-31')).correction);
  expect(book.balances({ to: '2025-03-31' })).toEqual(locked);
  expect((await reconciled('2025-03-31')).correction).toBeUndefined();
  expect(await reconciled('2025-04-01')).toMatchObject({
    misvalued: [],
    stockValue: '316.00',
    unexplained: '0.00',
  });
});

it("carries on with the release's orders, and voids its invoices", async () => {
  const date = '2025-05-01';
  book.send(`orders/${book.all('order')[0].id}/receive`, { date });
  for (const { id } of book.all('invoice')) book.send(`invoices/${id}/void`, { date });
  expect(book.balances()).toEqual({ Inventory: '440.00', Payables: '-440.00' });
  expect(await reconciled(date)).toMatchObject({
    misvalued: [],
    stockValue: '460.00',
    receivedNotBilled: '20.00',
    unexplained: '0.00',
  });
});
