import { firstOpenDay } from '@counterfoil/records';
import { dollars, givenCompany, stockReconciliation } from '../../../../test/support/given-company';
import { builtInLedger } from './ledgers';
import { stockOnHand, turnover } from './stock-reports';

let book;
beforeEach(() => {
  book = givenCompany();
});

const on = (day) => `2025-${day}`;
const buy = (day, quantity, price, more = {}) =>
  book.bill([{ item: 'mug', quantity, price, ...more }], { date: on(day) });
const sell = (day, quantity, more = {}) =>
  book.invoice([{ item: 'mug', quantity }], { date: on(day), ...more });
const freight = (day, price, more) =>
  book.bill([{ description: 'Freight', price, ...more }], { date: on(day) });
const move = (type, day, line) =>
  book.send('stock-documents', { type, date: on(day), lines: [{ item: 'mug', ...line }] });
const credit = (day, { id }, own) =>
  book.send('credit-notes', { document: id, date: on(day), credits: [{ line: 0, ...own }], approve: true });
const reconciled = (day) =>
  stockReconciliation(
    book.records,
    dollars,
    on(day),
    [],
    () => book.balances({ to: on(day) }).Inventory ?? '0',
    firstOpenDay(book.catalog),
  );

/** The quantity and value on hand, and the cost of sales so far. */
async function standing(day = '12-31') {
  expect((await reconciled(day)).unexplained).toBe('0.00');
  const [{ quantity, value }] = (await stockOnHand(book.records, dollars, on(day))).items;
  return [quantity, value, book.balances({ to: on(day) })['Goods Sold'] ?? '0.00'];
}

function order(quantity, unitCost) {
  const lines = [{ item: 'mug', quantity, unitCost }];
  const { id } = book.send('orders', {
    party: 'mill',
    title: 'More mugs',
    date: on('01-01'),
    lines,
    approve: true,
  });
  book.send(`orders/${id}/mark`, { status: 'ordered' });
  return (action, day, line) =>
    book.send(`orders/${id}/${action}`, { date: on(day), lines: [{ line: 0, ...line }], approve: true });
}

describe('a back-dated purchase', () => {
  it("corrects a later sale by a new entry on the sale's date, and answers with the bill", async () => {
    buy('01-05', '10', '10');
    const sale = sell('03-01', '10');
    const posted = JSON.stringify(book.entries);
    expect(buy('02-01', '10', '30').id).toMatch(/^bill/);
    expect(JSON.stringify(book.entries.slice(0, 2))).toBe(posted);
    expect(await standing('02-28')).toEqual(['20', '400.00', '0.00']);
    expect(await standing('03-01')).toEqual(['10', '200.00', '200.00']);
    expect(book.get(sale.id).lines[0].stock.cost).toBe('200.00');
  });

  it('reaches cost of sales as a cash-method invoice was paid', async () => {
    buy('01-05', '10', '10');
    const { id } = sell('03-01', '10', { method: 'cash' });
    book.send(`invoices/${id}/pay`, { date: on('04-01'), amount: '25' });
    buy('02-01', '10', '30');
    expect(await standing('03-31')).toEqual(['10', '200.00', '0.00']);
    expect(await standing('04-01')).toEqual(['10', '200.00', '50.00']);
    book.send(`invoices/${id}/settle`, { date: on('05-01') });
    expect(await standing()).toEqual(['10', '200.00', '200.00']);
  });
});

it('a sale entered behind a count explains part of its shortage', async () => {
  buy('01-05', '10', '10');
  book.send(`stock-documents/${move('count', '03-01', { quantity: '7' }).id}/accept`);
  expect(sell('02-01', '2').lines[0].stock.cost).toBe('20.00');
  expect(await standing()).toEqual(['7', '70.00', '20.00']);
  expect(book.balances()['Stock Adjustments']).toBe('10.00');
});

it.each([
  ['dearer', 1, ['5', '50.00', '50.00']],
  ['cheaper', 0, ['5', '150.00', '150.00']],
])('voiding the %s of two purchases leaves the rest at the cost of the other', async (_, index, expected) => {
  const bills = [buy('01-05', '10', '10'), buy('01-06', '10', '30')];
  sell('02-01', '5');
  book.send(`bills/${bills[index].id}/void`, { date: on('03-01') });
  expect(await standing()).toEqual(expected);
});

it('an empty warehouse is worth nothing', async () => {
  buy('01-05', '10', '10');
  buy('01-06', '10', '30', { warehouse: 'shop' });
  sell('02-01', '10');
  expect((await turnover(book.records, builtInLedger, {})).map(({ closing }) => closing)).toEqual([
    { quantity: '0', value: '0.00' },
    { quantity: '10', value: '200.00' },
  ]);
});

describe('an order', () => {
  it('that is billed lower takes back returns at the billed cost', async () => {
    const act = order('10', '5');
    act('receive', '01-05', {});
    const sale = sell('02-01', '6');
    act('bill', '03-01', { price: '4' });
    credit('04-01', sale, { quantity: '2', returned: true });
    expect(await standing()).toEqual(['6', '24.00', '16.00']);
  });

  it('holds no value before its goods come, though its bill is entered after them', async () => {
    const act = order('10', '5');
    act('receive', '03-01', {});
    act('bill', '02-01', { price: '4' });
    expect(await reconciled('02-15')).toMatchObject({
      stockValue: '0.00',
      billedNotReceived: '40.00',
      receivedNotBilled: '0.00',
    });
    expect(await standing()).toEqual(['10', '40.00', '0.00']);
  });

  it('keeps its unit cost when a short delivery is credited', async () => {
    const act = order('10', '5');
    const bill = act('bill', '01-04', {});
    act('receive', '01-05', { quantity: '8' });
    const note = credit('02-01', bill, { quantity: '2' });
    expect(await reconciled('02-01')).toMatchObject({
      stockValue: '40.00',
      ledgerValue: '40.00',
      billedNotReceived: '0.00',
    });
    book.send(`credit-notes/${note.id}/void`, { date: on('03-01') });
    expect(await reconciled('03-01')).toMatchObject({
      stockValue: '40.00',
      billedNotReceived: '10.00',
      unexplained: '0.00',
    });
  });
});

describe('freight', () => {
  it('on goods that are sold leaves later goods and a locked period alone', async () => {
    const { number } = buy('01-05', '10', '10');
    sell('01-20', '10');
    buy('01-25', '10', '10');
    book.command({ type: 'LockPeriod', through: on('01-31') });
    freight('02-10', '20', { addsToCostOf: number });
    expect(await standing('01-31')).toEqual(['10', '100.00', '100.00']);
    expect(await standing('02-10')).toEqual(['10', '100.00', '120.00']);
  });

  it('waits for goods that come later', async () => {
    freight('01-02', '20', { addsToCostOf: buy('01-05', '10', '10').id });
    expect(await reconciled('01-03')).toMatchObject({
      stockValue: '0.00',
      billedNotReceived: '20.00',
      unexplained: '0.00',
    });
    expect(await standing('01-05')).toEqual(['10', '120.00', '0.00']);
  });

  it.each([
    [undefined, ['110.00', '330.00']],
    ['quantity', ['120.00', '320.00']],
  ])('on the bill of the goods is shared by %s', async (spreadBy, values) => {
    book.send('items/jug', { name: 'Jug', kind: 'product' });
    book.bill([
      { item: 'mug', quantity: '10', price: '10' },
      { item: 'jug', quantity: '10', price: '30' },
      { price: '40', account: 'Assets:Inventory', spreadBy },
    ]);
    expect((await stockOnHand(book.records, dollars)).items.map(({ value }) => value).sort()).toEqual(values);
  });

  it('is refused for what has brought no goods', () => {
    const bill = buy('01-05', '10', '10');
    book.when(() => freight('02-01', '5', { addsToCostOf: 'B-9' })).thenRefused('unknown_record');
    book.when(() => book.invoice([{ price: '5', addsToCostOf: bill.id }])).thenRefused('invalid_request');
    book
      .when(() => freight('02-01', '5', { addsToCostOf: bill.id, account: 'Assets:Bank' }))
      .thenRefused('wrong_role');
    book.send(`bills/${bill.id}/void`, { date: on('01-06') });
    book.when(() => freight('02-01', '5', { addsToCostOf: bill.id })).thenRefused('wrong_state');
  });
});

describe('faults reported of other systems', () => {
  it('freight follows goods to another warehouse (frappe/erpnext#9714)', async () => {
    const { id } = buy('06-01', '10', '1.70');
    move('transfer', '06-02', { quantity: '10', toWarehouse: 'shop' });
    freight('06-03', '3', { addsToCostOf: id });
    book.invoice([{ item: 'mug', quantity: '10', warehouse: 'shop' }], { date: on('06-04') });
    expect(await standing()).toEqual(['0', '0.00', '20.00']);
  });

  it('the sold share of late freight is a cost of sales (odoo/odoo#280044)', async () => {
    const { id } = buy('01-05', '10', '500');
    const sale = sell('01-06', '3');
    freight('01-07', '100', { addsToCostOf: id });
    expect(await standing()).toEqual(['7', '3570.00', '1530.00']);
    book.send(`invoices/${sale.id}/void`, { date: on('01-08') });
    expect(await standing()).toEqual(['10', '5100.00', '0.00']);
  });

  it('a return to the vendor leaves no negative value (frappe/erpnext#37424)', async () => {
    const dear = buy('01-05', '10', '100');
    buy('01-06', '100', '10');
    sell('01-07', '100');
    credit('01-08', dear, { quantity: '8', returned: true });
    expect(await standing()).toEqual(['2', '20.00', '1180.00']);
  });

  it('a return to the vendor goes at its own price (odoo/odoo#99190)', async () => {
    buy('01-05', '2', '100');
    credit('01-07', buy('01-06', '2', '200'), { quantity: '1', returned: true });
    expect(await standing()).toEqual(['3', '400.00', '0.00']);
  });
});
