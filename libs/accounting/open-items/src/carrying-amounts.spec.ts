import { date, givenCompany, line } from '../../../../test/support/given-company';

let book;
beforeEach(() => {
  book = givenCompany();
});

describe('an invoice', () => {
  it('makes an entry for each unit', () => {
    const { id } = book.invoice([line('30', { unit: 'NOR' }), line('10', { unit: 'SOU' })]);
    book.send(`invoices/${id}/pay`, { date, amount: '20' });
    expect(book.balances({ only: ({ unit }) => unit === 'NOR' })).toEqual({
      Bank: '15.00',
      Receivables: '15.00',
      Sales: '-30.00',
    });
    expect(book.entries).toHaveLength(4);
  });

  it('holds tax that is due on payment until it is paid', () => {
    book.send('tax-codes/S', { point: 'payment' });
    const { id } = book.invoice([line('100', { taxCodes: ['S'] })]);
    expect(book.balances()).toMatchObject({ 'Output Tax Not Yet Due': '-20.00' });
    book.when(`invoices/${id}/pay`, { amount: '30' }).thenPosts({
      Bank: '30.00',
      Receivables: '-30.00',
      'Output Tax Not Yet Due': '5.00',
      'Output Tax': '-5.00',
    });
  });

  it("under the cash method books income, tax and cost as it is paid, at the payment's rate", () => {
    book.bill([{ item: 'mug', quantity: '10', price: '4' }]);
    const { id } = book.invoice([{ item: 'mug', quantity: '10', taxCodes: ['S'] }], {
      method: 'cash',
      currency: 'EUR',
      rate: '1.10',
    });
    book.when(`invoices/${id}/pay`, { amount: '30', rate: '1.20' }).thenPosts({
      Bank: '36.00',
      Sales: '-30.00',
      'Output Tax': '-6.00',
      'Goods Sold': '10.00',
      Inventory: '-10.00',
    });
  });
});

describe('a bill', () => {
  it('gives its payment the cash-flow activity of its lines', () => {
    const { id } = book.bill([line('900', { account: 'Assets:Equipment' }), line('100')]);
    book.send(`bills/${id}/settle`, { date });
    expect(book.entries.at(-1).postings.map(({ activity, amount }) => [activity, amount.quantity])).toEqual([
      ['investing-fixed-assets', '900.00'],
      [undefined, '100.00'],
      [undefined, '-1000.00'],
    ]);
  });
});
