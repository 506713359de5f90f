import { balancesOf, latest, tradingBook } from '../../support/business';
import { useServer } from '../../support/server';

const server = useServer();

async function shop() {
  const book = await tradingBook(server);
  const { business } = book;
  await business.put('items', 'mug', { name: 'Mug', kind: 'product', price: '50' });
  const bill = (date, line) =>
    business.create('bills', { party: 'mill', date, lines: [line], approve: true });
  return {
    bill,
    buy: (date, quantity, price) => bill(date, { item: 'mug', quantity, price }),
    sell: (date, quantity) =>
      business.create('invoices', { party: 'cafe', date, lines: [{ item: 'mug', quantity }], approve: true }),
    async onHand(date) {
      const { items } = await business.stock({ ...latest, date });
      expect(await business.stockReconciliation({ ...latest, date })).toMatchObject({
        ledgerValue: items[0].value,
        unexplained: '0.00',
      });
      return [items[0].quantity, items[0].value];
    },
    costOfSales: async () => (await balancesOf(book))['Goods Sold'],
  };
}

it('a sale that is entered late costs what was on hand on its day', async () => {
  const { buy, sell, onHand, costOfSales } = await shop();
  await buy('2025-01-05', '10', '10');
  await buy('2025-03-05', '10', '30');
  await sell('2025-02-01', '10');
  expect(await costOfSales()).toBe('100.00');
  expect(await onHand('2025-02-28')).toEqual(['0', '0.00']);
  expect(await onHand('2025-03-05')).toEqual(['10', '300.00']);
});

it('a sale that is entered behind another corrects it, and answers with itself', async () => {
  const { buy, sell, onHand, costOfSales } = await shop();
  await buy('2025-01-05', '10', '10');
  await buy('2025-03-05', '10', '30');
  await sell('2025-04-01', '5');
  expect((await sell('2025-02-01', '10')).date).toBe('2025-02-01');
  expect(await costOfSales()).toBe('250.00');
  expect(await onHand('2025-04-01')).toEqual(['5', '150.00']);
});

it.each([
  ['names the bill of the goods', ({ number }) => ({ addsToCostOf: number }), '2025-02-01'],
  ['only goes to inventory', () => ({ account: 'Assets:Inventory' }), '2025-02-01'],
  ['comes after the sale', ({ id }) => ({ addsToCostOf: id }), '2025-01-06'],
])('freight on another bill that %s is part of the cost of sales', async (_, lineFor, soldOn) => {
  const { bill, buy, sell, onHand, costOfSales } = await shop();
  const goods = await buy('2025-01-05', '10', '10');
  await bill('2025-01-10', { description: 'Freight', price: '20', ...lineFor(goods) });
  await sell(soldOn, '10');
  expect(await costOfSales()).toBe('120.00');
  expect(await onHand('2025-02-01')).toEqual(['0', '0.00']);
});
