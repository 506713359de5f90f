import { date, givenCompany } from '../../../../test/support/given-company';

let book;
beforeEach(() => {
  book = givenCompany();
});

describe('stock', () => {
  const move = (type, day, quantity) =>
    book.send('stock-documents', { type, date: day, lines: [{ item: 'mug', quantity, unitCost: '4' }] });

  it('refuses a back-dated issue that a later day could not bear', () => {
    move('receipt', '2025-03-01', '10');
    move('issue', '2025-03-10', '8');
    move('receipt', '2025-03-20', '10');
    expect(() => move('issue', '2025-03-05', '3')).toThrow(
      'the quantity of Mug in main would be -1 on 2025-03-10',
    );
  });

  it('posts a count only when it is accepted', () => {
    move('receipt', date, '10');
    const { id, lines } = move('count', date, '7');
    expect(lines[0].count).toEqual({
      recorded: '10',
      difference: '-3',
      recordedValue: '40.00',
      countedValue: '28.00',
      averageCost: '4.0000',
    });
    book.when(`stock-documents/${id}/accept`).thenPosts({
      'Stock Adjustments': '12.00',
      Inventory: '-12.00',
    });
  });

  it('shows an entry that was posted straight to inventory as unexplained', async () => {
    const postings = [
      { account: 'Assets:Inventory', amount: { quantity: '7.00', commodity: 'USD' } },
      { account: 'Assets:Bank' },
    ];
    book.command({ type: 'PostEntry', entry: { date, description: '', postings } });
    expect((await book.stockReconciliation()).unexplained).toBe('-7.00');
  });
});

it.each([
  ['stock-ledgers/stock', { name: 'Mine', dimensions: ['a'], resources: ['b'] }, 'invalid_stock_ledger'],
])('%s with %j is refused', (path, body, code) => book.when(() => book.send(path, body)).thenRefused(code));

it.each([
  ['items/x', { name: 'X', kind: 'service', costType: 'material' }, 'invalid_item'],
  ['items/x', { name: 'X', kind: 'product', sku: 'MUG-1' }, 'duplicate_record'],
  ['items/mug', { kind: 'service', costType: 'labour' }, 'invalid_item'],
  ['items/item-9', { name: 'X', kind: 'product' }, 'record_not_found'],
])('%s with %j is refused', (path, body, code) => book.when(() => book.send(path, body)).thenRefused(code));
