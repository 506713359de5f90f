import { stockOnHand } from '@counterfoil/stock';
import { refusalOf } from '../../../../test/support/book-in-memory';
import { date, dollars, givenCompany, line } from '../../../../test/support/given-company';

let book;
beforeEach(() => {
  book = givenCompany();
});

describe('an invoice', () => {
  it('goes from draft to approval through review, and is numbered only then', () => {
    const { id, number, actions } = book.send('invoices', { party: 'cafe', date });
    expect([number, actions]).toEqual([undefined, ['edit', 'add-lines', 'submit', 'cancel']]);
    book.when(`invoices/${id}/submit`).thenRefused('empty_document');
    book.when(`invoices/${id}/approve`).thenRefused('wrong_state');
    book.send(`invoices/${id}/add-lines`, { lines: [{ item: 'hour', taxCodes: ['S'] }] });
    book.send(`invoices/${id}/submit`);
    book.when(`invoices/${id}`, { lines: [line('1')] }).thenRefused('wrong_state');
    book.send(`invoices/${id}/return`);
    book.send(`invoices/${id}`, { terms: 'net-30' });
    book.send(`invoices/${id}/submit`);
    expect(book.send(`invoices/${id}/approve`, { date: '2025-07-02' })).toMatchObject({
      number: 'I-2025-0000000001',
      dueDate: '2025-08-01',
      tax: '20.00',
    });
    book.when(`invoices/${id}/cancel`).thenRefused('wrong_state');
  });

  it('uses up no number when it is refused, and takes the prefix and padding of the book', () => {
    book.when(() => book.invoice([{ item: 'mug' }])).thenRefused('insufficient_stock');
    book.command({ type: 'OpenBook', settings: { numberPrefixes: { invoice: 'INV' }, numberDigits: 3 } });
    expect([book.invoice([line('1')]).number, book.invoice([line('1')]).number]).toEqual([
      'INV-2025-001',
      'INV-2025-002',
    ]);
  });

  it.each([
    ['inactive_record', () => book.send('customers/cafe', { inactive: true }), {}],
    ['period_locked', () => book.command({ type: 'LockPeriod', through: date }), {}],
    ['future_date', () => undefined, { date: '2026-01-02' }],
    ['unknown_record', () => undefined, { party: 'nobody' }],
    ['wrong_role', () => undefined, { accounts: { control: 'Assets:Bank' } }],
    ['cash_method', () => undefined, { method: 'cash', progress: '0.5' }],
    ['too_many_decimals', () => undefined, { discount: '0.001' }],
    ['invalid_quantity', () => undefined, { lines: [{ item: 'MUG-1', quantity: '1.5' }] }],
    ['empty_document', () => undefined, { lines: [line('5'), line('-6')] }],
  ])('is refused as %s', (code, prepare, more) => {
    prepare();
    book.when(() => book.invoice([line('10')], more)).thenRefused(code);
  });
});

describe('a bill', () => {
  it("is refused if the vendor's reference is known, unless it is forced or the first is void", () => {
    const again = (more = {}) => refusalOf(() => book.bill([line('5')], { reference: 'a-1 ', ...more }));
    const { id } = book.bill([line('5')], { reference: 'A-1' });
    expect(again()).toBe('duplicate_document');
    book.send(`bills/${id}/void`);
    expect([again(), again(), again({ force: true })]).toEqual([
      'accepted',
      'duplicate_document',
      'accepted',
    ]);
  });
});

describe('pricing an invoice', () => {
  it('takes discounts off before tax, and tax out of prices that include it', () => {
    const taxed = { taxCodes: ['S'] };
    expect(
      book.invoice([line('100', { ...taxed, discountPercent: '10' }), line('-20', taxed)], { discount: '7' }),
    ).toMatchObject({ net: '63.00', tax: '12.60' });
    expect(
      book.invoice([line('9.99', taxed), line('9.99', taxed)], { pricesIncludeTax: true }),
    ).toMatchObject({
      net: '16.65',
      tax: '3.33',
      gross: '19.98',
    });
    expect(
      book.invoice([line('33.4', { quantity: '3' })], { currency: 'JPY', rate: '0.0067' }),
    ).toMatchObject({
      gross: '100',
      lines: [{ value: '0.67' }],
    });
  });
});

it.each([['bills', { party: 'mill', lines: [{ item: 'hour' }] }, 'wrong_item_kind']])(
  '%s with %j is refused',
  (path, body, code) => book.when(() => book.send(path, body)).thenRefused(code),
);

describe('an approved invoice', () => {
  it('posts an early-payment discount with its tax, a fee, and a write-off', () => {
    const { id } = book.invoice([line('1000', { taxCodes: ['S'] })]);
    book.when(`invoices/${id}/pay`, { amount: '588', discount: '12', fee: '3' }).thenPosts({
      ...{ Bank: '585.00', 'Bank Fees': '3.00', 'Discounts Given': '10.00' },
      ...{ 'Output Tax': '2.00', Receivables: '-600.00' },
    });
    book.when(`invoices/${id}/pay`, { amount: '600.01' }).thenRefused('exceeds_open_amount');
    book.when(`invoices/${id}/pay`, { date: '2025-02-28' }).thenRefused('date_too_early');
    book.when(`invoices/${id}/write-off`).thenPosts({ 'Bad Debts': '600.00', Receivables: '-600.00' });
    expect(book.get(id).state).toBe('paid');
    expect(book.posts(() => book.send(`invoices/${id}/reverse-payment`, { date }))).toMatchObject({
      Bank: '-585.00',
      Receivables: '600.00',
    });
    expect(book.get(id)).toMatchObject({ state: 'approved', open: '600.00' });
  });

  it('is voided on the day that is given, goods and all', async () => {
    book.bill([{ item: 'mug', quantity: '10', price: '4' }]);
    const { id } = book.invoice([{ item: 'mug', quantity: '10' }]);
    book.send(`invoices/${id}/void`, { date: '2025-04-01' });
    expect(book.balances({ to: '2025-03-31' })).toMatchObject({ Sales: '-100.00' });
    expect(book.balances({ only: ({ subLedger }) => subLedger === id })).toEqual({});
    expect((await stockOnHand(book.records, dollars)).value).toBe('40.00');
  });
});

describe('credits', () => {
  it('owe back what was already paid, and take returned goods in at what they cost', async () => {
    book.bill([{ item: 'mug', quantity: '3', price: '4' }]);
    const { id } = book.invoice([{ item: 'mug', quantity: '3' }]);
    book.bill([{ item: 'mug', quantity: '1', price: '9' }]);
    book.send(`invoices/${id}/pay`, { date, amount: '25' });
    book
      .when('credit-notes', {
        document: id,
        credits: [{ line: 0, quantity: '2', returned: true }],
        approve: true,
      })
      .thenPosts({
        ...{ Returns: '20.00', Receivables: '-5.00', 'Customer Credits': '-15.00' },
        ...{ Inventory: '8.00', 'Goods Sold': '-8.00' },
      });
    const [note] = book.all('credit-note');
    book.when(`credit-notes/${note.id}/refund`, { amount: '5' }).thenPosts({
      'Customer Credits': '5.00',
      Bank: '-5.00',
    });
    book.invoice([line('50')]);
    book.when(`credit-notes/${note.id}/apply`).thenPosts({
      'Customer Credits': '10.00',
      Receivables: '-10.00',
    });
    expect(await book.stockReconciliation()).toMatchObject({ stockValue: '17.00', unexplained: '0.00' });
  });

  it.each([{ progress: '0.25' }, { method: 'cash' }])('only lower what is not earned: %j', (terms) => {
    const { id } = book.invoice([line('1000')], terms);
    book
      .when('credit-notes', { document: id, credits: [{ line: 0, amount: '300' }], approve: true })
      .thenPosts({});
    book.send(`invoices/${id}/settle`, { date });
    expect(book.balances()).toEqual({ Bank: '700.00', Sales: '-700.00' });
  });
});
