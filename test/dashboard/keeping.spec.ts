/** Refusals, copies, and the pages that a bookkeeper needs less often. */
import { latest, tradingBook } from '../support/business';
import { entry } from '../support/company';
import { useProgram } from '../support/program';
import { useReceiver } from '../support/receiver';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';
import { drop, fill, follow, press, row, shows, submit, topDialog, useDashboardOf } from './browser';
import { balancesOf, complete, drawer, expectAccessible, fillIn, pick, refusalAt, step } from './forms';

const receiver = useReceiver();
const [program, folder, token] = [useProgram(), scratchFolder(), 'the-administrator-of-these-tests'];
const site = useDashboardOf(token, (port) =>
  program.serve(['--data', folder, '--port', port], {
    COUNTERFOIL_ADMIN_TOKEN: token,
    COUNTERFOIL_WEBHOOK_DESTINATIONS: receiver.origin,
  }),
);
const rent = entry(
  '2025-03-01',
  { 'Expenses:Rent': '900.00', 'Assets:Bank': '-900.00' },
  { description: 'Workshop rent' },
);

async function company() {
  const book = await tradingBook({ openBook: (settings) => site.newBook(settings) });
  await book.business.put('tax-codes', 'S', { name: 'Standard', rates: [{ percent: '20' }] });
  return book;
}

it('shows each refusal at its field, in plain words, with the way on', async () => {
  const book = await company();
  const bill = {
    party: 'mill',
    reference: 'A7',
    date: '2025-04-01',
    lines: [{ description: 'Flour', price: '100' }],
  };
  const { id } = await book.business.create('bills', { ...bill, approve: true });
  await book.lock('2025-03-31');
  const page = await site.open(book, `purchases?record=bills/${id}`);
  const refused = async (values, action, label) => {
    await fillIn(page, values);
    await press(topDialog(page), action);
    return refusalAt(page, label);
  };
  await press(drawer(page), 'Record payment');
  const amount = 'Amount in USD';
  expect(await refused({ [amount]: 'ten' }, 'Record payment', amount)).toMatch(/^"ten" is not an amount/);
  expect(await refused({ [amount]: '10', Date: '2025-03-31' }, 'Record payment', 'Date')).toBe(
    '31 Mar 2025 is in a locked period. Choose 1 Apr 2025 or later, or have the period reopened',
  );
  await fillIn(page, { Date: '2025-04-02' });
  expect(await refused({ [amount]: '150' }, 'Record payment', amount)).toMatch(
    /100\.00 USD open, not 150.*no more/,
  );
  await press(topDialog(page), 'Cancel');

  await press(drawer(page), 'Copy');
  const onThird = { 'Description 2': 'Yeast', 'Price 2': '5', 'Description 3': 'Salt', 'Price 3': '1' };
  await fillIn(page, { ...onThird, 'Account 3': 'Nowhere' });
  expect(await refused({ 'Description 2': '', 'Price 2': '' }, 'Save draft', 'Account 3')).toMatch(
    /no account Nowhere/,
  );
  await expectAccessible(page);
  expect(
    await refused({ 'Account 3': '', 'Vendor’s number': 'A7' }, 'Save draft', 'Vendor’s number'),
  ).toMatch(/is already the bill A7 from Valley Mill$/);
  await expectAccessible(page);
  await submit(page, 'Save anyway');
  await shows(drawer(page), 'Total 101.00 USD');
});

it('completes a description with its lines, copies an entry, and corrects one in a locked period', async () => {
  const book = await company();
  const { id } = await book.post(rent);
  await book.lock('2025-03-31');
  const page = await site.open(book, `register?entry=${id}`);
  await complete(page, 'Copy', { Date: '2025-05-01' }, 'Post entry');
  await shows(drawer(page), '1 May 2025');
  await press(drawer(page), 'Close');
  await press(page, 'New entry');
  await pick(page, 'Description', 'shop', 'Workshop rent');
  await shows(page.getByLabel('Balance of the entry'), 'Balanced');
  await submit(page, 'Post entry');

  await page.goto(`/books/${book.book}/register?entry=${id}`);
  await press(drawer(page), 'Correct');
  await shows(topDialog(page), 'reversed on 1 Apr 2025, the first open day');
  await fillIn(page, { 'Account 1': 'Expenses:Repairs' });
  await expectAccessible(page);
  await submit(page, 'Post correction');
  expect(await balancesOf(book)).toEqual({
    'Assets:Bank': '-2700.00',
    'Expenses:Rent': '1800.00',
    'Expenses:Repairs': '900.00',
  });
});

it('gives discounts, repeats an invoice, shows what a lock held back, and credits without an invoice', async () => {
  const book = await company();
  await book.lock('2025-02-28');
  const page = await site.open(book, 'sales');
  await press(page, 'New invoice');
  await press(page, 'Add discounts');
  await fillIn(page, {
    ...{ Customer: 'Harbour Cafe', Date: '2025-01-15', 'Description 1': 'Upkeep', 'Price 1': '250' },
    ...{ 'Discount 1': '50', 'Tax 1': 'Standard', 'Discount on the whole': '10%' },
  });
  await shows(page.getByLabel('Totals'), 'Net 180.00 Tax 36.00 Total 216.00 USD');
  await submit(page, 'Save draft');
  await press(drawer(page), 'Repeat');
  await fillIn(page, { Times: '2', 'Approve each one, instead of leaving it as a draft': true });
  await shows(topDialog(page), '2 dates up to today will be posted');
  await expectAccessible(page);
  await submit(page, 'Save schedule');
  await complete(page, 'Edit', { Name: 'Monthly upkeep' }, 'Save schedule');
  await press(drawer(page), 'Close');
  await follow(page, 'Sales');
  await shows(page.getByRole('banner'), 'Upkeep of 15 Feb 2025 could not be posted');
  await follow(page, 'See what is waiting');
  await shows(row(page, 'Upkeep, 15 Feb 2025'), 'locked period');
  await expectAccessible(page);
  await complete(page, 'Post', {}, 'Post');

  await page.goto(`/books/${book.book}/sales/credits`);
  const goodwill = {
    Customer: 'Harbour Cafe',
    'Description 1': 'Goodwill',
    'Price 1': '10',
    'Tax 1': 'Standard',
  };
  await complete(page, 'New credit note', goodwill, 'Save draft');
  await complete(page, 'Edit', { 'Prices include tax': true, 'Price 1': '24' }, 'Save draft');
  await step(page, 'Approve');
  expect(await balancesOf(book)).toMatchObject({
    'Income:Sales': '-360.00',
    'Income:Returns': '20.00',
    'Liabilities:Output Tax': '-68.00',
  });
});

it('copies a payment and a receipt, and takes a discount for paying early', async () => {
  const book = await company();
  const invoice = await book.business.create('invoices', {
    party: 'cafe',
    lines: [{ price: '100' }],
    approve: true,
  });
  const payment = await book.business.create('payments', { side: 'purchase', party: 'mill', amount: '7' });
  const receipt = await book.business.create('receipts', {
    type: 'expense',
    party: 'mill',
    amount: '12',
    taxCode: 'S',
  });
  const page = await site.open(book, `sales?record=invoices/${invoice.id}`);
  await step(page, 'Record payment', { 'Amount in USD': '98', 'Discount for paying early': '2' });
  await page.goto(`/books/${book.book}/sales?record=payments/${payment.id}`);
  await complete(page, 'Copy', {}, 'Record payment');
  await page.goto(`/books/${book.book}/sales?record=receipts/${receipt.id}`);
  await complete(page, 'Copy', {}, 'Record receipt');
  expect(await balancesOf(book)).toMatchObject({
    ...{ 'Assets:Bank': '60.00', 'Income:Discounts Given': '2.00', 'Assets:Advances to Vendors': '14.00' },
    ...{ 'Expenses:General': '20.00', 'Assets:Input Tax': '4.00' },
  });
});

it('adds a unit, and posts a draft and a blueprint in it', async () => {
  const book = await company();
  const page = await site.open(book, 'chart/units');
  await complete(page, 'New unit', { Name: 'North shop', Code: 'nor' }, 'Save unit');
  await shows(row(page, 'NOR'), 'North shop');
  await expectAccessible(page);
  await follow(page, 'Drafts');
  const lines = {
    'Account 1': 'Expenses:Rent',
    'Debit 1': '10',
    'Account 2': 'Assets:Bank',
    'Credit 2': '9',
  };
  await complete(page, 'New draft', { Description: 'Shed', Unit: 'North shop', ...lines }, 'Save draft');
  await press(page, 'Shed');
  await press(drawer(page), 'Post');
  await shows(drawer(page).getByRole('alert'), 'balance');
  await expectAccessible(page);
  await complete(page, 'Edit', { 'Credit 2': '10' }, 'Save draft');
  await shows(row(drawer(page), 'Bank'), '10.00');
  await press(drawer(page), 'Post');
  await shows(drawer(page), /JE-\d{4}-NOR/);

  await page.goto(`/books/${book.book}/drafts/blueprints`);
  await press(page, 'New blueprint');
  await fillIn(page, {
    ...{ Name: 'Salary', 'Account 1': 'Expenses:Salaries', 'Amount 1': 'gross' },
    ...{ 'Account 2': 'Liabilities:Taxes Owed', 'Side 2': 'Credit', 'Amount 2': 'gross * 0.2' },
    ...{ 'Account 3': 'Liabilities:Wages Owed', 'Side 3': 'Credit', 'Amount 3': 'rest' },
  });
  await expectAccessible(page);
  await submit(page, 'Save blueprint');
  await press(page, 'Use');
  await fill(page, 'Gross', '3,000');
  await shows(row(topDialog(page), 'Wages Owed'), '2,400.00');
  await expectAccessible(page);
  await submit(page, 'Post entry');
  expect(await balancesOf(book)).toMatchObject({
    'Expenses:Rent': '10.00',
    'Liabilities:Taxes Owed': '-600.00',
  });
});

it('revalues an open invoice in euros, and voids that', async () => {
  const book = await company();
  const invoice = {
    party: 'cafe',
    date: '2025-03-01',
    currency: 'EUR',
    rate: '1.10',
    lines: [{ price: '1000' }],
  };
  await book.business.create('invoices', { ...invoice, approve: true });
  const page = await site.open(book, 'closing/revaluations');
  await press(page, 'New revaluation');
  await press(page, 'Revalue');
  expect(await refusalAt(page, 'Currency 1')).toMatch(/no price of EUR/);
  await fillIn(page, { 'Currency 1': 'EUR', 'USD for one EUR': '1.15' });
  await submit(page, 'Revalue');
  await shows(row(drawer(page), 'Receivables'), '1,100.00 50.00');
  await expectAccessible(page);
  await step(page, 'Void');
  expect((await book.business.list('revaluations', latest)).records).toMatchObject([{ state: 'void' }]);
});

it('edits a bank rule in plain words', async () => {
  const book = await company();
  const page = await site.open(book, 'bank/rules');
  await complete(
    page,
    'New rule',
    { 'When the text contains': 'A+B (Ltd.)', 'Code it to': 'Expenses:Rent' },
    'Save rule',
  );
  await press(page, 'A+B (Ltd.)');
  await fillIn(page, { 'Code it to': 'Expenses:Travel' });
  await expectAccessible(page);
  await submit(page, 'Save rule');
  const content = 'Date,Description,Amount\n2025-03-13,PAID a+b  (LTD.) 7,-5.00\n2025-03-14,AAB LtdX,-5.00';
  const { jobs } = await book.bank.stage({ name: 'bank.csv', content, account: 'Assets:Bank' });
  expect(
    (await book.bank.lines({ ...latest, job: jobs[0].id })).records.map(({ parts }) => parts?.[0].account),
  ).toEqual(['Expenses:Travel', undefined]);
});

it('adds a webhook at an address that is allowed, and removes it', async () => {
  const book = await company();
  await book.post(rent);
  const page = await site.open(book, 'settings/webhooks');
  await press(page, 'New webhook');
  await fillIn(page, {
    Address: receiver.origin.replace('http', 'https'),
    Send: 'Posted entries',
    'Also all that has happened so far': true,
  });
  await press(page, 'Add webhook');
  expect(await refusalAt(page, 'Address')).toMatch(/^This server may not send there/);
  await fillIn(page, { Address: `${receiver.origin}/books` });
  await submit(page, 'Add webhook');
  await shows(page.locator('.secret'), /^whsec_/);
  await press(page, 'Done');
  await eventually(() =>
    expect(receiver.at('/books').map(({ body }) => JSON.parse(body).data.description)).toEqual([
      'Workshop rent',
    ]),
  );
  await expectAccessible(page);
  await complete(page, 'Remove', {}, 'Remove');
  await shows(page.getByRole('main'), 'This book has no webhooks');
});

it('offers a button where a statement’s reader advises an option', async () => {
  const page = await site.open(await site.newBook({}), 'import');
  await drop(page, 'bank.csv', 'Date,Description,Amount\n2025-03-13,CORNER SHOP,4.50');
  await shows(page.getByRole('main'), /all are read as money in Read them/);
  await press(page, 'Read them as money out');
  await shows(row(page, 'CORNER SHOP'), '−4.50');
});
