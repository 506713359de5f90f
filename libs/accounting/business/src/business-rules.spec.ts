import { contractSummary, pipeline, stockReconciliation } from '@counterfoil/orders';
import { Minor } from '@counterfoil/records';
import { stockOnHand } from '@counterfoil/stock';
import { taxReport } from '@counterfoil/tax';
import { BookInMemory, refusalOf } from '../../../../test/support/book-in-memory';

const date = '2025-03-01';
const dollars = new Minor('USD');
let book;

const line = (price, more = {}) => ({ price, ...more });
const invoice = (lines, more = {}) =>
  book.send('invoices', { party: 'cafe', date, lines, approve: true, ...more });
const bill = (lines, more = {}) => book.send('bills', { party: 'mill', date, lines, approve: true, ...more });
const posted = (path, body = {}) => book.posts(() => book.send(path, { date, ...body }));
const refused = (path, body = {}) => refusalOf(() => book.send(path, { date, ...body }));
const reconciled = () =>
  stockReconciliation(book.records, dollars, undefined, [], () => book.balances().Inventory ?? '0');

beforeEach(() => {
  book = new BookInMemory();
  book.send('customers/cafe', { name: 'Harbour Cafe' });
  book.send('vendors/mill', { name: 'Valley Mill' });
  book.send('items/mug', { name: 'Mug', kind: 'product', price: '10', sku: 'MUG-1', wholeUnits: true });
  book.send('items/hour', { name: 'Hour', kind: 'service', price: '80' });
  book.send('tax-codes/S', {
    name: 'Standard',
    rates: [{ percent: '20' }, { from: '2025-07-01', percent: '25' }],
  });
});

describe('an invoice', () => {
  it('goes from draft to approval through review, and is numbered only then', () => {
    const { id, number, actions } = book.send('invoices', { party: 'cafe', date });
    expect([number, actions]).toEqual([undefined, ['edit', 'add-lines', 'submit', 'cancel']]);
    expect(refused(`invoices/${id}/submit`)).toBe('empty_document');
    expect(refused(`invoices/${id}/approve`)).toBe('wrong_state');
    book.send(`invoices/${id}/add-lines`, { lines: [{ item: 'hour', taxCodes: ['S'] }] });
    book.send(`invoices/${id}/submit`);
    expect(refused(`invoices/${id}`, { lines: [line('1')] })).toBe('wrong_state');
    book.send(`invoices/${id}/return`);
    book.send(`invoices/${id}`, { terms: 'net-30' });
    book.send(`invoices/${id}/submit`);
    expect(book.send(`invoices/${id}/approve`, { date: '2025-07-02' })).toMatchObject({
      number: 'I-2025-0000000001',
      dueDate: '2025-08-01',
      tax: '20.00',
    });
    expect(refused(`invoices/${id}/cancel`)).toBe('wrong_state');
  });

  it('uses up no number when it is refused, and takes the prefix and padding of the book', () => {
    expect(refusalOf(() => invoice([{ item: 'mug' }]))).toBe('insufficient_stock');
    book.command({ type: 'OpenBook', settings: { numberPrefixes: { invoice: 'INV' }, numberDigits: 3 } });
    expect([invoice([line('1')]).number, invoice([line('1')]).number]).toEqual([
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
    ['empty_document', () => undefined, { lines: [line('5'), line('-5')] }],
  ])('is refused as %s', (code, prepare, more) => {
    prepare();
    expect(refusalOf(() => invoice([line('10')], more))).toBe(code);
  });

  it('takes discounts off before tax, and tax out of prices that include it', () => {
    const taxed = { taxCodes: ['S'] };
    expect(
      invoice([line('100', { ...taxed, discountPercent: '10' }), line('-20', taxed)], { discount: '7' }),
    ).toMatchObject({ net: '63.00', tax: '12.60' });
    expect(invoice([line('9.99', taxed), line('9.99', taxed)], { pricesIncludeTax: true })).toMatchObject({
      net: '16.65',
      tax: '3.33',
      gross: '19.98',
    });
    expect(invoice([line('33.4', { quantity: '3' })], { currency: 'JPY', rate: '0.0067' })).toMatchObject({
      gross: '100',
      lines: [{ value: '0.67' }],
    });
  });

  it('makes an entry for each unit', () => {
    const { id } = invoice([line('30', { unit: 'NOR' }), line('10', { unit: 'SOU' })]);
    book.send(`invoices/${id}/pay`, { date, amount: '20' });
    expect(book.balances({ only: ({ unit }) => unit === 'NOR' })).toEqual({
      Bank: '15.00',
      Receivables: '15.00',
      Sales: '-30.00',
    });
    expect(book.entries).toHaveLength(4);
  });

  it('posts an early-payment discount with its tax, a fee, and a write-off', () => {
    const { id } = invoice([line('1000', { taxCodes: ['S'] })]);
    expect(posted(`invoices/${id}/pay`, { amount: '588', discount: '12', fee: '3' })).toEqual({
      ...{ Bank: '585.00', 'Bank Fees': '3.00', 'Discounts Given': '10.00' },
      ...{ 'Output Tax': '2.00', Receivables: '-600.00' },
    });
    expect(refused(`invoices/${id}/pay`, { amount: '600.01' })).toBe('exceeds_open_amount');
    expect(refused(`invoices/${id}/pay`, { date: '2025-02-28' })).toBe('date_too_early');
    expect(posted(`invoices/${id}/write-off`)).toEqual({ 'Bad Debts': '600.00', Receivables: '-600.00' });
    expect(book.get(id).state).toBe('paid');
    expect(posted(`invoices/${id}/reverse-payment`)).toMatchObject({
      Bank: '-585.00',
      Receivables: '600.00',
    });
    expect(book.get(id)).toMatchObject({ state: 'approved', open: '600.00' });
  });

  it('holds tax that is due on payment until it is paid', () => {
    book.send('tax-codes/S', { point: 'payment' });
    const { id } = invoice([line('100', { taxCodes: ['S'] })]);
    expect(book.balances()).toMatchObject({ 'Output Tax Not Yet Due': '-20.00' });
    expect(posted(`invoices/${id}/pay`, { amount: '30' })).toEqual({
      Bank: '30.00',
      Receivables: '-30.00',
      'Output Tax Not Yet Due': '5.00',
      'Output Tax': '-5.00',
    });
  });

  it("under the cash method books income, tax and cost as it is paid, at the payment's rate", () => {
    bill([{ item: 'mug', quantity: '10', price: '4' }]);
    const { id } = invoice([{ item: 'mug', quantity: '10', taxCodes: ['S'] }], {
      method: 'cash',
      currency: 'EUR',
      rate: '1.10',
    });
    expect(posted(`invoices/${id}/pay`, { amount: '30', rate: '1.20' })).toEqual({
      Bank: '36.00',
      Sales: '-30.00',
      'Output Tax': '-6.00',
      'Goods Sold': '10.00',
      Inventory: '-10.00',
    });
  });

  it('is voided on the day that is given, goods and all', async () => {
    bill([{ item: 'mug', quantity: '10', price: '4' }]);
    const { id } = invoice([{ item: 'mug', quantity: '10' }]);
    book.send(`invoices/${id}/void`, { date: '2025-04-01' });
    expect(book.balances({ to: '2025-03-31' })).toMatchObject({ Sales: '-100.00' });
    expect(book.balances({ only: ({ subLedger }) => subLedger === id })).toEqual({});
    expect((await stockOnHand(book.records, dollars)).value).toBe('40.00');
  });
});

describe('a bill', () => {
  it("is refused if the vendor's reference is known, unless it is forced or the first is void", () => {
    const again = (more = {}) => refusalOf(() => bill([line('5')], { reference: 'a-1 ', ...more }));
    const { id } = bill([line('5')], { reference: 'A-1' });
    expect(again()).toBe('duplicate_document');
    book.send(`bills/${id}/void`);
    expect([again(), again(), again({ force: true })]).toEqual([
      'accepted',
      'duplicate_document',
      'accepted',
    ]);
  });

  it('adds tax that is not got back to the cost, and owes tax under reverse charge to the state', async () => {
    book.send('tax-codes/H', { name: 'Half', rates: [{ percent: '20' }], recoverable: '0.5' });
    book.send('tax-codes/R', { name: 'Reversed', rates: [{ percent: '20' }], treatment: 'reverse-charge' });
    expect(book.posts(() => bill([line('100', { taxCodes: ['H'] })]))).toEqual({
      General: '110.00',
      'Input Tax': '10.00',
      Payables: '-120.00',
    });
    expect(book.posts(() => bill([line('50', { taxCodes: ['R'] })]))).toEqual({
      General: '50.00',
      'Input Tax': '10.00',
      'Output Tax': '-10.00',
      Payables: '-50.00',
    });
    expect((await taxReport(book.records, { from: date, to: date }, undefined, {})).totals).toEqual([
      { currency: 'USD', output: '10.00', input: '20.00', payable: '-10.00' },
    ]);
  });

  it('gives its payment the cash-flow activity of its lines', () => {
    const { id } = bill([line('900', { account: 'Assets:Equipment' }), line('100')]);
    book.send(`bills/${id}/settle`, { date });
    expect(book.entries.at(-1).postings.map(({ activity, amount }) => [activity, amount.quantity])).toEqual([
      ['investing-fixed-assets', '900.00'],
      [undefined, '100.00'],
      [undefined, '-1000.00'],
    ]);
  });
});

describe('credits', () => {
  it('owe back what was already paid, and take returned goods in at what they cost', async () => {
    bill([{ item: 'mug', quantity: '3', price: '4' }]);
    const { id } = invoice([{ item: 'mug', quantity: '3' }]);
    bill([{ item: 'mug', quantity: '1', price: '9' }]);
    book.send(`invoices/${id}/pay`, { date, amount: '25' });
    expect(
      posted('credit-notes', {
        document: id,
        credits: [{ line: 0, quantity: '2', returned: true }],
        approve: true,
      }),
    ).toEqual({
      ...{ Returns: '20.00', Receivables: '-5.00', 'Customer Credits': '-15.00' },
      ...{ Inventory: '8.00', 'Goods Sold': '-8.00' },
    });
    const [note] = book.all('credit-note');
    expect(posted(`credit-notes/${note.id}/refund`, { amount: '5' })).toEqual({
      'Customer Credits': '5.00',
      Bank: '-5.00',
    });
    invoice([line('50')]);
    expect(posted(`credit-notes/${note.id}/apply`)).toEqual({
      'Customer Credits': '10.00',
      Receivables: '-10.00',
    });
    expect(await reconciled()).toMatchObject({ stockValue: '17.00', unexplained: '0.00' });
  });

  it.each([{ progress: '0.25' }, { method: 'cash' }])('only lower what is not earned: %j', (terms) => {
    const { id } = invoice([line('1000')], terms);
    expect(
      posted('credit-notes', { document: id, credits: [{ line: 0, amount: '300' }], approve: true }),
    ).toEqual({});
    book.send(`invoices/${id}/settle`, { date });
    expect(book.balances()).toEqual({ Bank: '700.00', Sales: '-700.00' });
  });

  it('can be taken off one document of a payment, and stay received', () => {
    const [first, second] = [invoice([line('10')]), invoice([line('20')])];
    const allocations = [{ document: second.number }, { document: first.id, amount: '5' }];
    expect(refused('payments', { amount: '24', allocations })).toBe('exceeds_funds');
    const { id } = book.send('payments', { date, amount: '25', allocations });
    expect(posted(`payments/${id}/unapply`, { document: second.id })).toEqual({
      Receivables: '20.00',
      'Customer Credits': '-20.00',
    });
    expect([first, second].map((own) => book.get(own.id).open)).toEqual(['5.00', '20.00']);
  });
});

it('a revaluation restates open items and foreign bank accounts for one day', () => {
  book.send('bank-accounts/euro', { name: 'Euro', account: 'Assets:Petty Cash', currency: 'EUR' });
  const { id } = invoice([line('1000')], { currency: 'EUR', rate: '1.10' });
  book.send(`invoices/${id}/pay`, { date, amount: '400', rate: '1.12', bankAccount: 'euro' });
  book.send(`invoices/${id}/pay`, { date: '2025-04-02', rate: '1.10' });
  const before = book.balances();
  expect(refused('revaluations', { date: '2025-03-31' })).toBe('missing_rate');
  book.send('revaluations', { date: '2025-03-31', rates: { EUR: '1.15' } });
  expect(book.balances({ to: '2025-03-31' })).toMatchObject({
    Receivables: '690.00',
    'Petty Cash': '460.00',
    'Unrealised Exchange Differences': '-42.00',
  });
  expect(book.balances()).toEqual(before);
  expect(refused('revaluations', { date: '2025-03-31', rates: { EUR: '1.15' } })).toBe('duplicate_document');
});

it.each([
  ['sale', { party: 'cafe' }, { Bank: '10.00', Sales: '-10.00' }],
  ['customer-refund', { party: 'cafe' }, { Returns: '10.00', Bank: '-10.00' }],
  ['expense', { party: 'mill' }, { General: '10.00', Bank: '-10.00' }],
  ['expense-refund', { party: 'mill' }, { Bank: '10.00', General: '-10.00' }],
  ['transfer', { otherAccount: '1010' }, { 'Petty Cash': '10.00', Bank: '-10.00' }],
  [
    'debt-payment',
    {
      party: 'mill',
      split: [
        { account: '2700', amount: '9' },
        { account: '6510', amount: '1' },
      ],
    },
    { 'Long-Term Loans': '9.00', 'Long-Term Interest': '1.00', Bank: '-10.00' },
  ],
])('a receipt of the type %s posts at once, and is voided', (type, more, expected) => {
  expect(refused('receipts', { type, amount: '10', ...more, party: more.party ? undefined : 'cafe' })).toBe(
    'wrong_party',
  );
  expect(posted('receipts', { type, amount: '10', ...more })).toEqual(expected);
  book.send('receipts/R-2025-0000000001/void');
  expect(book.balances({ to: date })).toEqual({});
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

  it('is fulfilled when all is received, billed and paid', async () => {
    expect(refused(`${path}/bill`)).toBe('wrong_state');
    book.send(`${path}/mark`, { status: 'in-transit' });
    expect(posted(`${path}/receive`, { lines: [{ line: 0, quantity: '4' }] })).toEqual({});
    expect((await pipeline(book.records)).map(({ status, quantity }) => [status, quantity])).toEqual([
      ['in-transit', '6'],
      ['received', '4'],
    ]);
    expect(await reconciled()).toMatchObject({
      stockValue: '20.00',
      receivedNotBilled: '20.00',
      unexplained: '0.00',
    });
    expect(refused(`${path}/bill`, { lines: [{ line: 0, price: '5.01' }] })).toBe('exceeds_order');
    const made = book.send(`${path}/bill`, { date, approve: true });
    expect(await reconciled()).toMatchObject({
      ledgerValue: '50.00',
      billedNotReceived: '30.00',
      unexplained: '0.00',
    });
    book.send(`${path}/receive`, { date });
    expect([refused(`${path}/fulfil`), refused(`${path}/void`)]).toEqual([
      'order_not_done',
      'order_not_done',
    ]);
    book.send(`bills/${made.id}/settle`, { date });
    expect(book.send(`${path}/fulfil`).state).toBe('fulfilled');
  });

  it('revalues what is on hand when its bill differs, and costs the rest', async () => {
    book.send(`${path}/receive`, { date });
    invoice([{ item: 'mug', quantity: '6' }]);
    expect(posted(`${path}/bill`, { lines: [{ line: 0, price: '4' }], approve: true })).toEqual({
      Inventory: '46.00',
      Payables: '-40.00',
      'Goods Sold': '-6.00',
    });
    expect(await reconciled()).toMatchObject({ stockValue: '16.00', ledgerValue: '16.00' });
  });

  it('is voided once its goods have gone back', () => {
    book.send(`${path}/receive`, { date });
    expect(refused(`${path}/void`)).toBe('order_not_done');
    book.send(`${path}/return-goods`, { date });
    expect(book.send(`${path}/void`).state).toBe('void');
  });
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
    expect(posted(`stock-documents/${id}/accept`)).toEqual({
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
    expect((await reconciled()).unexplained).toBe('-7.00');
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
  expect(refusalOf(() => invoice([line('1')], { contract }))).toBe('wrong_state');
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
  expect(refused(`estimates/${contract}/void`)).toBe('contract_in_use');
});

it.each([
  ['items/x', { name: 'X', kind: 'service', costType: 'material' }, 'invalid_item'],
  ['items/x', { name: 'X', kind: 'product', sku: 'MUG-1' }, 'duplicate_record'],
  ['items/mug', { kind: 'service', costType: 'labour' }, 'invalid_item'],
  ['items/item-9', { name: 'X', kind: 'product' }, 'record_not_found'],
  ['tax-codes/Z', { name: 'Zero', treatment: 'exempt', rates: [{ percent: '5' }] }, 'invalid_tax_code'],
  ['stock-ledgers/stock', { name: 'Mine', dimensions: ['a'], resources: ['b'] }, 'invalid_stock_ledger'],
  ['bank-accounts/x', { name: 'X', account: 'Income:Sales' }, 'wrong_role'],
  ['bills', { party: 'mill', lines: [{ item: 'hour' }] }, 'wrong_item_kind'],
])('%s with %j is refused', (path, body, code) => expect(refusalOf(() => book.send(path, body))).toBe(code));
