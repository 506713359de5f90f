/** Documents and bank statements in the browser. */
import { eInvoiceExample } from '../../libs/api/contract/src/inbox/examples';
import { entry } from '../support/company';
import { drop, fill, follow, press, row, shows, submit, topDialog, useDashboard } from './browser';
import { balancesOf, drawer, pick, step } from './forms';

const site = useDashboard();
const today = new Date().toISOString().slice(0, 10);
const company = () => site.newBook({ strict: true, method: 'accrual' });

it('takes an invoice from a new customer to its payment', async () => {
  const book = await company();
  const page = await site.open(book, 'tax');
  await press(page, 'New tax code');
  await fill(page, 'Name', 'Standard rate');
  await fill(page, 'Rate, in percent', '20');
  await submit(page, 'Add tax code');
  await follow(page, 'Items and stock');
  await press(page, 'New item');
  await fill(page, 'Name', 'Bicycle service');
  await topDialog(page).getByLabel('Kind').selectOption('service');
  await fill(page, 'Price', '19.99');
  await submit(page, 'Add item');

  await follow(page, 'Sales');
  await press(page, 'New invoice');
  await pick(page, 'Customer', 'Northside Couriers', 'New customer');
  await pick(page, 'Item 1', 'bic', 'Bicycle service');
  await page.getByLabel('Tax 1').selectOption({ label: 'Standard rate' });
  await submit(page, 'Save draft');
  await press(drawer(page), 'Edit');
  await fill(page, 'Quantity 1', '3');
  await shows(topDialog(page), 'Net 59.97 Tax 11.99 Total 71.96 USD');
  await submit(page, 'Save draft');
  await shows(drawer(page), 'Tax 11.99 USD Total 71.96 USD');

  await step(page, 'Approve');
  await step(page, 'Record payment', { 'Amount in USD': '50' });
  await shows(drawer(page), 'Still open 21.96 USD');
  await press(drawer(page), 'Close');
  await follow(page, 'Aging');
  await shows(row(page, 'Northside Couriers'), '21.96 21.96');
  await follow(page, 'Invoices');
  await follow(page, 'Northside Couriers');
  await step(page, 'Record payment');
  await shows(drawer(page), /Paid .*Still open 0\.00 USD/);
  expect(await balancesOf(book)).toEqual({
    'Assets:Bank': '71.96',
    'Income:Sales': '-59.97',
    'Liabilities:Output Tax': '-11.99',
  });
});

it('orders goods, receives and bills them, and voids the bill', async () => {
  const book = await company();
  await book.business.create('vendors', { name: 'Tube Works' });
  await book.business.create('items', { name: 'Inner tube', kind: 'product' });
  const page = await site.open(book, 'purchases/orders');
  await press(page, 'New order');
  await pick(page, 'Vendor', 'tube', 'Tube Works');
  await pick(page, 'Item 1', 'inner', 'Inner tube');
  for (const [label, value] of Object.entries({
    Title: 'Spring stock',
    'Quantity 1': '10',
    'Unit cost 1': '4.00',
  }))
    await fill(page, label, value);
  await submit(page, 'Save draft');
  await step(page, 'Approve');
  await step(page, 'Receive goods', { 'Inner tube': '6' });
  await shows(drawer(page), 'Received 24.00 USD');
  await step(page, 'Make bill', { 'Inner tube': '6' });
  await shows(drawer(page), /^Bill B-/);
  await step(page, 'Approve');
  expect(await balancesOf(book)).toEqual({ 'Assets:Inventory': '24.00', 'Liabilities:Payables': '-24.00' });
  await step(page, 'Void', { Reason: 'Billed twice' });
  expect(await balancesOf(book)).toEqual({});
  await page.goto(`/books/${book.book}/items/stock`);
  await shows(page.getByRole('group', { name: 'Stock on hand' }), 'Inner tube 6 4.00 24.00');
});

it('turns an estimate into an invoice, and credits part of that', async () => {
  const book = await company();
  await book.business.create('customers', { name: 'Harbour Hotel' });
  await book.business.create('items', { name: 'Fitting', kind: 'service', price: '100.00' });
  const page = await site.open(book, 'sales/estimates');
  await press(page, 'New estimate');
  await pick(page, 'Customer', 'har', 'Harbour Hotel');
  await pick(page, 'Item 1', 'fit', 'Fitting');
  for (const [label, value] of Object.entries({
    Title: 'Bicycle racks',
    'Quantity 1': '4',
    'Unit cost 1': '60',
  }))
    await fill(page, label, value);
  await submit(page, 'Save draft');
  await shows(drawer(page), 'Margin 40.0%');
  await step(page, 'Approve');
  await press(drawer(page), 'Make invoice');
  await submit(page, 'Save draft');
  await shows(drawer(page), /^Invoice/);
  await step(page, 'Approve');
  await step(page, 'Credit', { Fitting: '1' });
  await shows(drawer(page), /^Credit note/);
  await step(page, 'Approve');
  expect((await balancesOf(book))['Assets:Receivables']).toBe('300.00');
});

it('stages a statement, then matches one line, pays an invoice with one and splits a third', async () => {
  const book = await company();
  await book.post(
    entry(
      '2025-03-02',
      { 'Expenses:Rent': '1200.00', 'Assets:Bank': '-1200.00' },
      { description: 'March rent' },
    ),
  );
  const { id: party } = await book.business.create('customers', { name: 'Harbour Hotel' });
  const invoice = await book.business.create('invoices', {
    party,
    date: '2025-02-20',
    lines: [{ description: 'Repairs', price: '500.00' }],
    approve: true,
  });
  const page = await site.open(book, 'import');
  const lines = [
    'Date,Description,Amount',
    '04/03/2025,STANDING ORDER,-1200.00',
    '05/03/2025,HARBOUR HOTEL,500.00',
    '06/03/2025,CORNER SHOP,-120.00',
  ];
  await drop(page, 'march.csv', lines.join('\n'));
  await press(page, 'Day first');
  await shows(row(page, 'CORNER SHOP'), '6 Mar 2025 CORNER SHOP −120.00');
  await press(page, 'Stage 3 lines for matching');

  await follow(page, 'STANDING ORDER');
  await press(row(drawer(page), 'March rent'), 'Match');
  await shows(row(page, 'STANDING ORDER'), 'Matched');
  await follow(page, 'HARBOUR HOTEL');
  await press(row(drawer(page), invoice.number), 'Pay');
  await follow(page, 'CORNER SHOP');
  await press(drawer(page), 'Split');
  await fill(page, 'Amount 1', '100');
  await pick(page, 'Account 1', 'suppl', 'Supplies');
  await pick(page, 'Account 2', 'travel', 'Travel');
  await press(drawer(page), 'Post entry');
  await shows(page.getByRole('main'), 'Every line is done');
  expect(await balancesOf(book)).toEqual({
    ...{ 'Assets:Bank': '-820.00', 'Income:Sales': '-500.00' },
    ...{ 'Expenses:Rent': '1200.00', 'Expenses:Supplies': '100.00', 'Expenses:Travel': '20.00' },
  });
});

it('asks about the fees and the signs of a table', async () => {
  const page = await site.open(await site.newBook({}), 'import');
  await drop(page, 'card.csv', 'Date,Card No.,Text,Amount,Fee\n2025-03-06,1234,CORNER SHOP,4.50,0.50');
  await press(page, 'Fees in “Fee” come on top');
  await press(page, 'Money going out is positive');
  await shows(row(page, 'CORNER SHOP'), '6 Mar 2025 CORNER SHOP −5.00');
});

it('records a dropped e-invoice as a bill, once', async () => {
  const { currency } = (
    await site.book('none').bank.previewFile({ name: 'bill.xml', content: eInvoiceExample })
  ).invoice;
  const book = await site.newBook({ currency, method: 'accrual' });
  const page = await site.open(book, 'import');
  await drop(page, 'bill.xml', eInvoiceExample);
  await press(page, 'Record as a purchase');
  await shows(drawer(page), /^Bill .*Still open/);
  await press(drawer(page), 'Close');
  await Promise.all([page.waitForResponse('**/inbox'), press(page, 'Record as a purchase')]);
  expect((await book.business.list('bills', { minPosition: 'latest' })).records).toHaveLength(1);
});

it('shows markup as text, wherever it comes from', async () => {
  const markup = (name) => `<img src=x onerror=alert(1)><b>${name}</b>`;
  const book = await site.newBook({ name: markup('book') });
  const account = `Expenses:${markup('account')}`;
  const { id } = await book.post(
    entry(
      today,
      { [account]: '5.00', 'Assets:Bank': '-5.00' },
      { description: markup('payee'), note: markup('note') },
    ),
  );
  const { id: party } = await book.business.create('customers', { name: markup('customer') });
  const invoice = await book.business.create('invoices', {
    party,
    notes: markup('notes'),
    lines: [{ description: markup('line'), price: '1' }],
  });
  const refused = {
    source: 'shop',
    id: markup('id'),
    type: 'counterfoil.entry',
    data: { date: markup('date') },
  };
  await expect(book.business.publish(refused)).rejects.toThrow();

  const page = await site.open(book);
  const expected = {
    '': ['book', 'payee', 'account'],
    [`register?entry=${id}`]: ['payee', 'account', 'note'],
    'statements/income?figure=Net income': ['payee', 'account'],
    [`sales?record=invoices/${invoice.id}`]: ['customer', 'line', 'notes'],
    audit: ['payee', 'customer'],
    refused: ['id'],
  };
  for (const [path, names] of Object.entries(expected)) {
    const answer = await page.goto(`/books/${book.book}/${path}`);
    for (const name of names) await shows(page.locator('body'), markup(name));
    expect(await page.locator('b, img[onerror]').count()).toBe(0);
    expect(answer.headers()['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
  }
  await shows(row(page, 'shop'), /Invalid request Date/);
});

it('pays a euro invoice into the dollar bank, with both amounts', async () => {
  const book = await company();
  await book.business.put('customers', 'cafe', { name: 'Harbour Cafe' });
  const invoice = { party: 'cafe', currency: 'EUR', rate: '1.10', lines: [{ price: '1000' }], approve: true };
  const { id } = await book.business.create('invoices', invoice);
  const page = await site.open(book, `sales?record=invoices/${id}`);
  await step(page, 'Record payment', { 'At the bank, in USD': '1131.27' });
  expect(await balancesOf(book)).toMatchObject({
    'Assets:Bank': '1131.27',
    'Income:Realised Exchange Differences': '-31.27',
  });
});
