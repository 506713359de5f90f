import { date, givenCompany, line } from '../../../../test/support/given-company';
import { contractSummary } from './contract-summary';
import { pipeline } from './pipeline';

let book;
beforeEach(() => {
  book = givenCompany();
});

describe('an order', () => {
  let path;
  beforeEach(() => {
    const { id } = book.send('orders', {
      party: 'mill',
      title: 'Mugs for spring',
      date,
      lines: [{ item: 'mug', quantity: '10', unitCost: '5' }],
      approve: true,
    });
    path = `orders/${id}`;
  });

  it('takes only the last of its goods once it has had 1,000 actions', () => {
    const order = book.get(path.split('/')[1]);
    const history = Array(1_000).fill({
      date,
      action: 'receive',
      receivedNotBilled: '0',
      billedNotReceived: '0',
    });
    book.apply({
      type: 'RecordChanged',
      data: { kind: 'order', id: order.id, action: 'mark', record: { ...order, history } },
    });
    book.when(`${path}/receive`, { lines: [{ line: 0, quantity: '4' }] }).thenRefused('too_many_actions');
    book.when(`${path}/receive`).thenPosts({});
  });

  it('is fulfilled when all is received, billed and paid', async () => {
    book.when(`${path}/bill`).thenRefused('wrong_state');
    book.send(`${path}/mark`, { status: 'in-transit' });
    book.when(`${path}/receive`, { lines: [{ line: 0, quantity: '4' }] }).thenPosts({});
    expect((await pipeline(book.records)).map(({ status, quantity }) => [status, quantity])).toEqual([
      ['in-transit', '6'],
      ['received', '4'],
    ]);
    expect(await book.stockReconciliation()).toMatchObject({
      stockValue: '20.00',
      receivedNotBilled: '20.00',
      unexplained: '0.00',
    });
    book.when(`${path}/bill`, { lines: [{ line: 0, price: '5.01' }] }).thenRefused('exceeds_order');
    const made = book.send(`${path}/bill`, { date, approve: true });
    expect(await book.stockReconciliation()).toMatchObject({
      ledgerValue: '50.00',
      billedNotReceived: '30.00',
      unexplained: '0.00',
    });
    book.send(`${path}/receive`, { date });
    book.when(`${path}/fulfil`).thenRefused('order_not_done');
    book.when(`${path}/void`).thenRefused('order_not_done');
    book.send(`bills/${made.id}/settle`, { date });
    expect(book.send(`${path}/fulfil`).state).toBe('fulfilled');
  });

  it('revalues what is on hand when its bill differs, and costs the rest', async () => {
    book.send(`${path}/receive`, { date });
    book.invoice([{ item: 'mug', quantity: '6' }]);
    book.when(`${path}/bill`, { lines: [{ line: 0, price: '4' }], approve: true }).thenPosts({
      Inventory: '46.00',
      Payables: '-40.00',
      'Goods Sold': '-6.00',
    });
    expect(await book.stockReconciliation()).toMatchObject({ stockValue: '16.00', ledgerValue: '16.00' });
  });

  it('is voided once its goods have gone back', () => {
    book.send(`${path}/receive`, { date });
    book.when(`${path}/void`).thenRefused('order_not_done');
    book.send(`${path}/return-goods`, { date });
    expect(book.send(`${path}/void`).state).toBe('void');
  });
});

it('a contract sets its estimate against what is bound to it', async () => {
  const lines = [
    { item: 'hour', quantity: '10', unitCost: '50' },
    { item: 'mug', quantity: '20', unitCost: '5' },
  ];
  const estimate = book.send('estimates', { party: 'cafe', title: 'Refit', date, lines });
  expect(estimate).toMatchObject({
    costs: { labour: '500.00', material: '100.00' },
    profit: '400.00',
    margin: '0.4000',
    markup: '0.6667',
  });
  const contract = estimate.id;
  book.when(() => book.invoice([line('1')], { contract })).thenRefused('wrong_state');
  for (const action of ['submit', 'approve']) book.send(`estimates/${contract}/${action}`, { date });
  const { id, party } = book.send('invoices', {
    contract,
    date,
    progress: '0.5',
    lines: [line('800')],
    approve: true,
  });
  book.send(`invoices/${id}/pay`, { date, amount: '100' });
  book.send('invoices', { contract, lines: [line('5')] });
  const order = book.send('orders', {
    party: 'mill',
    title: 'Mugs for it',
    contract,
    date,
    lines: [lines[1]],
    approve: true,
  });
  book.send(`orders/${order.id}/receive`, { date });
  book.send(`orders/${order.id}/bill`, { date, lines: [{ line: 0, quantity: '8' }], approve: true });
  expect(party).toBe('cafe');
  expect(await contractSummary(book.records, book.get(contract))).toMatchObject({
    cost: { estimated: '600.00', ordered: '100.00', billed: '40.00', paid: '0.00' },
    revenue: { estimated: '1000.00', invoiced: '800.00', earned: '400.00', paid: '100.00' },
  });
  book.when(`estimates/${contract}/void`).thenRefused('contract_in_use');
});
