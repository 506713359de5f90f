/** Freight that names no goods goes by the dates alone. */
import { company } from './small-company';

const ordersOf = (facts) =>
  facts.length < 2
    ? [facts]
    : facts.flatMap((fact) => ordersOf(facts.filter((own) => own !== fact)).map((rest) => [fact, ...rest]));

const freight = (on) => (own) => own.issue('bills', on, [{ price: '12', account: 'Assets:Inventory' }]);
const buy = (on, item, price) => (own) => own.issue('bills', on, [{ item, price }]);
const receive = (on, item, unitCost) => (own) =>
  own.post('stock-documents', on, { type: 'receipt', lines: [{ item, quantity: '1', unitCost }] });
const voided = (on, list, make) => (own) => own.post(`${list}/${make(own)}/void`, on);

it.each([
  ['the last goods before it', [buy(2, 'mug', '10'), receive(4, 'jug', '20'), freight(6)], '10.00', '32.00'],
  ['all goods of that day', [buy(4, 'mug', '10'), receive(4, 'jug', '20'), freight(4)], '14.00', '28.00'],
  [
    'the next goods, if none came before',
    [freight(1), receive(2, 'mug', '10'), buy(4, 'jug', '20')],
    '22.00',
    '20.00',
  ],
  [
    'no bill that is void by then',
    [buy(2, 'mug', '10'), voided(5, 'bills', buy(4, 'jug', '20')), freight(6)],
    '22.00',
    '0.00',
  ],
  [
    'no receipt that is void by then',
    [buy(2, 'mug', '10'), voided(6, 'stock-documents', receive(4, 'jug', '20')), freight(6)],
    '22.00',
    '0.00',
  ],
])('is a cost of %s, in every order of entry', async (_, facts, mug, jug) => {
  for (const order of ordersOf(facts)) {
    const own = company();
    for (const enter of order) enter(own);
    expect(await own.values(9)).toEqual({ mug, jug });
    expect(Number(own.on(9).Inventory)).toBe(Number(mug) + Number(jug));
  }
});

it('leaves a locked period alone when its goods are entered after the lock', async () => {
  const own = company();
  freight(1)(own);
  own.book.request('locks', { through: '2025-03-05' });
  buy(8, 'mug', '10')(own);
  buy(7, 'jug', '20')(own);
  expect([await own.stock(5), await own.values(9)]).toEqual(['0.00', { mug: '10.00', jug: '32.00' }]);
});

it('is no part of the stock if it goes to an inventory account that no item names', () => {
  const { book, issue } = company();
  book.request('accounts/Assets:Stores', { role: 'inventory', chart: 'standard' });
  const bill = issue('bills', 1, [{ price: '12', account: 'Assets:Stores' }]);
  expect(book.get(bill).lines[0].addedCost).toBeUndefined();
});
