/** The smallest case of each fault that the random histories found, with its figures worked out by the rules. */
import { documentEventsOf } from '@counterfoil/business';
import { company, day } from './small-company';

describe('a credit that is entered behind a payment', () => {
  it.each([undefined, 'NOR'])('leaves the payment to the other line, whose unit is %s', (unit) => {
    const { book, issue, post, credit, on } = company();
    const invoice = issue('invoices', 1, [{ price: '100', taxCodes: ['V'], unit }, { price: '120' }]);
    post(`invoices/${invoice}/pay`, 20, { amount: '60' });
    credit(invoice, 10, { line: 1 });
    const both = { Sales: '-220.00', Returns: '120.00' };
    expect(on(19)).toEqual({ ...both, Receivables: '120.00', 'Output Tax Not Yet Due': '-20.00' });
    expect(on(20)).toEqual({
      ...both,
      Receivables: '60.00',
      Bank: '60.00',
      'Output Tax Not Yet Due': '-10.00',
      'Output Tax': '-10.00',
    });
    expect(book.balances({ only: (entry) => entry.unit === unit }).Bank).toBe('60.00');
  });

  it('is announced with its own date and amount', () => {
    const { book, issue, post, credit } = company();
    const invoice = issue('invoices', 1, [{ price: '100', taxCodes: ['V'] }, { price: '120' }]);
    post(`invoices/${invoice}/pay`, 20, { amount: '120' });
    const before = book.events.length;
    credit(invoice, 10, { line: 1 });
    expect(eventsAfter(book, before)).toEqual([
      ['counterfoil.invoice.credited', day(10), '-120.00'],
      ['counterfoil.invoice.paid', day(10), '-120.00'],
      ['counterfoil.credit-note.approved', day(10), undefined],
    ]);
  });
});

const eventsAfter = ({ events }, position) =>
  events
    .slice(position)
    .flatMap(({ type, data }) => (type === 'RecordChanged' ? documentEventsOf(data) : []))
    .map(({ type, news }) => [type, news.date, news.change]);

it('announces a payment with its own date, though it corrects the cost of sales of later days', () => {
  const { book, issue, post } = company('cash');
  post('stock-documents', 1, { type: 'receipt', lines: [{ item: 'mug', quantity: '1', unitCost: '1' }] });
  const invoice = issue('invoices', 2, [{ item: 'mug', price: '30' }]);
  post(`invoices/${invoice}/pay`, 20, { amount: '10' });
  const before = book.events.length;
  post(`invoices/${invoice}/pay`, 10, { amount: '10' });
  expect(eventsAfter(book, before)[0]).toEqual(['counterfoil.invoice.partly-paid', day(10), '-10.00']);
});

it('values foreign part payments by their dates', () => {
  const { issue, post, on } = company();
  const invoice = issue('invoices', 1, [{ price: '3' }], { currency: 'USD', rate: '0.3333333' });
  post(`invoices/${invoice}/pay`, 20, { amount: '1', rate: '0.4' });
  post(`invoices/${invoice}/pay`, 10, { amount: '1', rate: '0.4' });
  // A third of 1.00 is 0.33, and half of the 0.67 that it leaves is 0.34.
  expect([on(10).Receivables, on(20).Receivables]).toEqual(['0.67', '0.33']);
});

it("takes a payment of which one unit's share is worth less than a cent", () => {
  const { issue, post, on } = company();
  const lines = [
    { price: '9999', unit: 'NOR' },
    { price: '1', unit: 'SOU' },
  ];
  const invoice = issue('invoices', 1, lines, { currency: 'JPY', rate: '0.004' });
  post(`invoices/${invoice}/pay`, 2, { bankAccount: 'JPY', rate: '0.004' });
  expect(on(2)).toEqual({ JPY: '40.00', Sales: '-40.00' });
});

describe('a void takes back the exchange difference of a refund', () => {
  const yen = (rate) => ({ bankAccount: 'JPY', rate });
  const onAccount = { side: 'sale', party: 'a', currency: 'JPY', onAccount: true };

  it.each(['payments', 'credit-notes'])('of %s', (list) => {
    const { issue, post, on } = company();
    post('payments', 1, { ...onAccount, amount: '10000', ...yen('0.006') });
    const id =
      list === 'payments'
        ? post(list, 2, { ...onAccount, amount: '10000', ...yen('0.008') })
        : issue(list, 2, [{ price: '10000' }], { side: 'sale', currency: 'JPY', rate: '0.008' });
    post(`${list}/${id}/refund`, 3, { amount: '5000', ...yen('0.009') });
    post(`${list}/${id}/void`, 4);
    expect(on(4)).toEqual({ JPY: '60.00', 'Customer Credits': '-60.00' });
  });

  it.each(['10000', '9000'])('of %s yen that were worth more than the whole payment', (amount) => {
    const { book, post, on } = company();
    post('payments', 1, { ...onAccount, amount: '10000', ...yen('0.006') });
    const id = post('payments', 2, { ...onAccount, amount: '10000', ...yen('0.006') });
    post(`payments/${id}/refund`, 3, { amount, ...yen('0.009') });
    post(`payments/${id}/void`, 4);
    expect(on(4)).toEqual({ JPY: '60.00', 'Customer Credits': '-60.00' });
    expect(book.timeline('Assets:JPY').balance('EUR').sign).toBe(0);
  });

  it('but a refund of all that was paid undoes nothing', () => {
    const { post, on } = company();
    post('payments', 1, { ...onAccount, amount: '10000', ...yen('0.006') });
    const id = post('payments', 2, { ...onAccount, amount: '10000', ...yen('0.008') });
    post(`payments/${id}/refund`, 3, yen('0.008'));
    expect(on(3).JPY).toBe('70.00');
  });
});

describe('inventory holds what the goods are worth', () => {
  it('after a discount for paying early, on a bill with tax that is not all reclaimed', async () => {
    const { issue, post, on, stock } = company();
    const bill = issue('bills', 1, [{ item: 'mug', price: '100', taxCodes: ['H'] }]);
    post(`bills/${bill}/pay`, 2, { amount: '108', discount: '12' });
    expect(on(2)).toEqual({
      Inventory: '110.00',
      'Input Tax': '9.00',
      'Other Income': '-11.00',
      Bank: '-108.00',
    });
    expect(await stock(2)).toBe('110.00');
  });

  it.each([
    ['a discount', { amount: '90', discount: '10', rate: '0.9' }, '-81.00', '-9.00'],
    ['another rate', { rate: '0.95' }, '-95.00', '5.00'],
  ])('when a bill under the cash method is paid with %s', async (_, paid, Bank, sold) => {
    const { issue, post, on, stock } = company('cash');
    const bill = issue('bills', 1, [{ item: 'mug', price: '100' }], { currency: 'USD', rate: '0.9' });
    post(`bills/${bill}/pay`, 2, paid);
    expect(on(2)).toEqual({ Inventory: '90.00', 'Goods Sold': sold, Bank });
    expect(await stock(2)).toBe('90.00');
  });
});

it("shares an order's freight with goods that are entered behind it, and so its credit and its void", async () => {
  const { book, issue, post, credit, stock } = company();
  const order = issue('orders', 1, [{ item: 'mug', quantity: '10', unitCost: '10' }], { title: 'More mugs' });
  book.request(`orders/${order}/mark`, { status: 'ordered' });
  const receive = (on) => post(`orders/${order}/receive`, on, { lines: [{ line: 0, quantity: '5' }] });
  receive(2);
  issue('invoices', 3, [{ item: 'mug', quantity: '5', price: '30' }]);
  const freight = issue('bills', 10, [{ price: '40', addsToCostOf: order }]);
  const note = credit(freight, 11, { line: 0, amount: '10' });
  post(`credit-notes/${note}/void`, 12);
  receive(5);
  // The five that are left bear half of it.
  expect([await stock(9), await stock(10), await stock(11), await stock(12)]).toEqual([
    '50.00',
    '70.00',
    '65.00',
    '70.00',
  ]);
  post(`bills/${freight}/void`, 13);
  expect(await stock(13)).toBe('50.00');
});

it("shares an order's freight with the goods of its own day, whenever they are entered", async () => {
  const { book, issue, post, stock } = company();
  const order = issue('orders', 1, [{ item: 'mug', quantity: '3', unitCost: '10' }], { title: 'More mugs' });
  book.request(`orders/${order}/mark`, { status: 'ordered' });
  const receive = (on) => post(`orders/${order}/receive`, on, { lines: [{ line: 0, quantity: '1' }] });
  receive(2);
  issue('invoices', 3, [{ item: 'mug', price: '30' }]);
  issue('bills', 10, [{ price: '6', addsToCostOf: order }]);
  receive(10);
  receive(5);
  // Each mug bears 2.00, and the first is sold.
  expect(await stock(10)).toBe('24.00');
});

it("takes a vendor's credit off what is billed only for goods that had not come by its date", async () => {
  const { book, issue, post, credit, stock } = company();
  const order = issue('orders', 1, [{ item: 'mug', quantity: '4', unitCost: '10' }], { title: 'More mugs' });
  book.request(`orders/${order}/mark`, { status: 'ordered' });
  const note = credit(post(`orders/${order}/bill`, 2, { approve: true }), 10, { line: 0, quantity: '1' });
  expect(book.get(order).lines[0]).toMatchObject({ billed: '3', billedAmount: '30.00' });
  post(`orders/${order}/receive`, 5);
  // All four had come, so the credit lowers their cost.
  expect([await stock(9), await stock(10)]).toEqual(['40.00', '30.00']);
  expect(book.get(order).lines[0]).toMatchObject({ billed: '4', billedAmount: '40.00' });
  post(`credit-notes/${note}/void`, 11);
  expect([await stock(11), book.get(order).lines[0].billed]).toEqual(['40.00', '4']);
});

it('leaves the shares of a payment from before a reversal, when later ones are shared again', () => {
  const enter = (days) => {
    const { issue, post, on } = company();
    const invoice = issue('invoices', 1, [{ price: '3' }], { currency: 'USD', rate: '0.3333333' });
    const pay = (own) => post(`invoices/${invoice}/pay`, own, { amount: '1', rate: '0.4' });
    const first = pay(2);
    pay(3);
    post(`payments/${first}/void`, 4);
    days.forEach(pay);
    return [4, 10, 20].map((own) => on(own).Receivables);
  };
  // The second payment keeps its half of 0.67, which is 0.34. Alone it would have taken 0.33, and then 0.34 would follow.
  expect(enter([10, 20])).toEqual(['0.66', '0.33', undefined]);
  expect(enter([20, 10])).toEqual(['0.66', '0.33', undefined]);
});

it('counts neither the return nor the tax of a credit note without an invoice under the cash method, until it is refunded', () => {
  const { issue, post, on } = company('cash');
  const note = issue('credit-notes', 1, [{ price: '100', taxCodes: ['H'] }], { side: 'sale' });
  expect(on(1)).toEqual({
    'Deferred Revenue': '100.00',
    'Output Tax Not Yet Due': '20.00',
    'Customer Credits': '-120.00',
  });
  post(`credit-notes/${note}/refund`, 2, { account: 'Assets:Bank' });
  expect(on(2)).toEqual({ Returns: '100.00', 'Output Tax': '20.00', Bank: '-120.00' });
});
