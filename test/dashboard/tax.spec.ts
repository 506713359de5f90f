/** The tax page in the browser. */
import { tradingBook } from '../support/business';
import { entry } from '../support/company';
import { fill, press, row, seriousViolations, shows, submit, topDialog, useDashboard } from './browser';

const site = useDashboard();

it('shows uncoded and withheld tax, lists their entries, and files a return that a late entry leaves alone', async () => {
  const book = await tradingBook({ openBook: (settings) => site.newBook(settings) });
  await book.business.put('tax-codes', 'V', { name: 'Standard', rates: [{ percent: '21' }] });
  await book.business.put('tax-codes', 'W', {
    name: 'Retention',
    rates: [{ percent: '15' }],
    treatment: 'withholding',
  });
  const lines = [{ price: '800', taxCodes: ['V', 'W'] }];
  await book.business.create('invoices', { party: 'cafe', date: '2025-02-01', lines, approve: true });
  await book.post(entry('2025-02-10', { 6070: 50, 1460: 10, 1000: -60 }, { description: 'Rail fare' }));
  await book.post(
    entry('2025-04-20', { 2210: 168, 1460: -10, 1000: -158 }, { description: 'First quarter' }),
  );
  const page = await site.open(book, 'tax?period=2025');
  await shows(page.locator('.tiles'), /Tax of the period 158\.00.*Returns paid 158\.00.*Still owed 0\.00/);
  await shows(row(page, 'Retention on sales'), '800.00 120.00');
  await press(page, 'Without a tax code');
  await shows(row(topDialog(page), 'Rail fare'), '10.00');
  await press(topDialog(page), 'Close');

  await press(page, 'File a return');
  await fill(topDialog(page), 'From', '2025-01-01');
  await fill(topDialog(page), 'To', '2025-03-31');
  await submit(page, 'File return');
  await press(page, 'New entry');
  await press(page, 'Add tax codes');
  const typed = { Date: '2025-03-05', Description: 'Till', 'Account 1': 'Assets:Bank', 'Debit 1': '121' };
  for (const [label, value] of Object.entries({ ...typed, 'Account 2': 'Income:Sales', 'Credit 2': '121' }))
    await fill(topDialog(page), label, value);
  await page.getByLabel('Tax code 2').selectOption('V');
  await submit(page, 'Post entry');
  await shows(row(page, '2025 Q2'), 'Standard on sales 100.00 21.00');
  await shows(page.locator('.tiles'), 'Entered late 21.00');
  expect(await seriousViolations(page)).toEqual([]);
});
