/** A small company's first quarter and its audit, all in the browser. The test makes no API call of its own. */
import { addDays, addMonths, startOf } from '@counterfoil/calendar';
import { eventually } from '../support/waiting';
import { attachFile, auditFromFigureToReceipt } from './auditing';
import { drop, follow, press, row, shows, submit, useDashboard } from './browser';
import { complete, drawer, expectAccessible, fillIn, pick, step } from './forms';

const site = useDashboard();
const first = addMonths(startOf(new Date().toISOString().slice(0, 10), { unit: 'quarter' }), -3);
const day = (month, date) => addDays(addMonths(first, month - 1), date - 1);
const last = day(4, 0);
const receipt = {
  name: 'timber.txt',
  mimeType: 'text/plain',
  buffer: Buffer.from('Valley Timber: oak, 1,800.00'),
};
const close = (page) => press(drawer(page), 'Close');

async function setUp(page) {
  await fillIn(page, { Name: 'Quay Joinery', Currency: 'EUR' });
  await page.getByLabel('A company').check();
  await press(page, 'Create book');
  await shows(page.getByRole('main'), 'Step 1 of 5');
  await fillIn(page, { City: 'Cork', Country: 'Ireland', 'Tax id': 'IE1234567T' });
  await press(page, 'Save and go on');
  await shows(page.getByRole('main'), 'Step 2 of 5');
  await fillIn(page, { 'Invoice numbers start with': 'QJ' });
  await expectAccessible(page);
  await press(page, 'Save and go on');
  await complete(page, 'New tax code', { Name: 'Standard', 'Rate, in percent': '20' }, 'Add tax code');
  await press(page, 'Go on');
  await complete(page, 'New bank account', { Name: 'Current account' }, 'Add bank account');
  await press(page, 'Go on');
  await fillIn(page, {
    'At the end of': day(1, 0),
    ...{
      'Account 1': 'Assets:Bank',
      'Debit 1': '10,000',
      'Account 2': 'Assets:Equipment',
      'Debit 2': '3,000',
    },
    ...{ 'Account 3': 'Equity:Capital', 'Credit 3': '12,500' },
  });
  await shows(page.getByRole('main'), 'The difference of 500.00 EUR goes to Equity:Opening Balances');
  await expectAccessible(page);
  await press(page, 'Post opening balances');
  await press(page, 'Finish');
}

async function schedule(page) {
  await follow(page, 'Schedules');
  const rent = { 'Account 1': 'Expenses:Rent', 'Debit 1': '800', 'Account 2': 'Assets:Bank' };
  await complete(
    page,
    'Repeat an entry',
    { Name: 'Rent', 'First date': first, Times: '3', ...rent },
    'Save schedule',
  );
  await shows(drawer(page), /(Posted.*){3}/);
  await close(page);
  await press(page, 'Spread an amount');
  await fillIn(page, {
    Name: 'Saw',
    'First date': first,
    Periods: '36',
    For: 'Depreciation',
    'Whole amount in EUR': '3000',
  });
  await shows(page.getByLabel('Shares'), '83.33 each period, and 83.45 in the last');
  await expectAccessible(page);
  await submit(page, 'Save schedule');
  await shows(page.getByRole('group', { name: 'To come' }), /83\.45 0\.00$/);
  await expectAccessible(page);
  await close(page);
}

async function trade(page) {
  await follow(page, 'Sales');
  await press(page, 'New invoice');
  await pick(page, 'Customer', 'Harbour Hotel', 'New customer');
  await fillIn(page, {
    Date: day(1, 10),
    'Description 1': 'Staircase',
    'Price 1': '5000',
    'Tax 1': 'Standard',
  });
  await shows(page.getByLabel('Totals'), 'Net 5,000.00 Tax 1,000.00 Total 6,000.00 EUR');
  await submit(page, 'Save draft');
  await step(page, 'Approve');
  await shows(drawer(page), /^Invoice QJ-\d{4}-0001 /);
  await close(page);

  await follow(page, 'Purchases');
  await press(page, 'New bill');
  await pick(page, 'Vendor', 'Valley Timber', 'New vendor');
  await fillIn(page, { Date: day(2, 3), 'Description 1': 'Oak', 'Price 1': '1500', 'Tax 1': 'Standard' });
  await pick(page, 'Account 1', 'Timber', 'New account');
  await submit(page, 'Add account');
  await submit(page, 'Save draft');
  await step(page, 'Approve');
  await shows(drawer(page), 'Expenses:Timber');
  await attachFile(page, receipt);
  await close(page);
}

async function bank(page) {
  const lines = [
    ...[1, 2, 3].map((month) => `${day(month, 2)},STANDING ORDER RENT,-800.00`),
    ...[1, 2].map((month) => `${day(month, 15)},PHONE CO 00${month}7,-60.00`),
    ...[1, 2, 3].map((month) => `${day(month, 20)},HARDWARE STORE ${month}1,-24.00`),
    `${day(2, 12)},HARBOUR HOTEL QJ-${first.slice(0, 4)}-0001,6000.00`,
  ];
  await follow(page, 'Import');
  await drop(page, 'quarter.csv', ['Date,Description,Amount', ...lines.sort()].join('\n'));
  await press(page, 'Stage 9 lines for matching');
  await press(page, 'Match to entries');
  await shows(page.getByRole('main'), '6 of 9 lines to do');
  await press(page, 'Pay quoted invoices and bills');
  await shows(page.getByRole('main'), '5 of 9 lines to do');

  await follow(page, 'PHONE CO 0017');
  await complete(
    page,
    'Make a rule',
    { 'Code it to': 'Expenses:Utilities', 'With tax code': 'Standard' },
    'Save rule',
  );
  await close(page);
  await press(page, 'Post 2 ready lines');
  for (const text of ['STORE 11', 'STORE 21']) await row(page, text).getByRole('checkbox').check();
  await complete(
    page,
    'Code 2 lines',
    { Account: 'Expenses:Supplies', 'Tax code': 'Standard' },
    'Post 2 lines',
  );
  await shows(row(page, 'STORE 31'), 'Suggested: Expenses:Supplies, with Standard');
  await expectAccessible(page);
  await complete(page, 'Review 1 suggestion', {}, 'Post 1 line');
  await shows(page.getByRole('main'), 'Every line is done');
}

async function correct(page) {
  const fare = { 'Account 1': 'Expenses:Travel', 'Debit 1': '54', 'Account 2': 'Assets:Petty Cash' };
  await complete(page, 'New entry', { Date: day(3, 5), Description: 'Ferry', ...fare }, 'Post entry');
  await page.goto(page.url().replace(/bank.*/, 'register?account=Expenses:Travel'));
  await follow(page, 'Ferry');
  await complete(
    page,
    'Correct',
    { 'Debit 1': '45', 'Credit 2': '45', Reason: 'Digits swapped' },
    'Post correction',
  );
  await shows(row(drawer(page), 'Travel'), '45.00');
  await close(page);
}

it('takes a company from an empty server to a filed return and a lock, and an auditor through it', async () => {
  const page = await site.stranger();
  await page.goto(await eventually(() => /http\S+#code=\S+/.exec(site.server.output.stdout)[0]));
  await setUp(page);
  await schedule(page);
  await trade(page);
  await bank(page);
  await correct(page);

  // Input tax is 300 on the timber, twice 10 on the phone and three times 4 on hardware.
  await follow(page, 'Tax');
  await page.getByLabel('Period').selectOption({ label: 'Last quarter' });
  await shows(page.locator('.tiles'), 'Output tax 1,000.00 Input tax 332.00 Tax of the period 668.00');
  await complete(page, 'File a return', {}, 'File return');
  await shows(page.getByRole('group', { name: 'Returns filed' }), 'Withdraw');
  await follow(page, 'Lock and close');
  await complete(page, 'Lock a period', { 'Lock through': last }, 'Lock');
  await shows(page.getByRole('main'), 'Locked through');

  // 5,000 less rent 2,400, timber 1,500, depreciation 249.99, phone 100, hardware 60 and the ferry 45.
  await page.goto(page.url().replace(/closing.*/, 'statements/income?period=last-quarter'));
  await shows(row(page, 'Net income'), '645.01');

  await follow(page, 'Settings');
  await follow(page, 'Tokens');
  await complete(page, 'New token', { Name: 'Audit', Role: 'Auditor' }, 'Create token');
  const token = await page.locator('.secret').innerText();
  const auditor = await site.open({ book: 'quay-joinery' }, '', { token });
  await auditFromFigureToReceipt(auditor, {
    days: { from: first, to: last },
    figure: 'Payables',
    entry: 'Valley Timber',
    receipt,
  });
}, 180_000);
