import { usd } from '../support/books';
import {
  fill,
  phone,
  press,
  row,
  seriousViolations,
  shows,
  submit,
  topDialog,
  useDashboard,
} from './browser';

const site = useDashboard();

it('limits the wallets, reserves, refuses an overdraft, and captures a part', async () => {
  const book = await site.newBook({ currency: 'USD' });
  const wallet = 'Liabilities:Wallets:Ann';
  await book.post({
    date: '2026-03-01',
    postings: [{ account: 'Assets:Bank', amount: usd('100.00') }, { account: wallet }],
  });
  const page = await site.open(book, 'holds');
  await press(page, 'Set a limit');
  await fill(topDialog(page), 'Account', 'Liabilities:Wallets');
  await fill(topDialog(page), 'Amount', '0');
  await page.getByLabel('For each account under it').check();
  await submit(page, 'Save');
  const typeHold = async (Amount) => {
    await press(page, 'New hold');
    for (const [label, value] of Object.entries({
      Description: 'Hotel',
      Debit: wallet,
      Credit: 'Assets:Bank',
      Amount,
    }))
      await fill(topDialog(page), label, value);
  };
  await typeHold('70');
  await submit(page, 'Reserve');
  await shows(row(page.getByRole('group', { name: 'What is available' }), 'Ann'), /100\.00.*70\.00.*30\.00/);
  expect(await seriousViolations(page)).toEqual([]);
  await typeHold('31');
  await press(topDialog(page), 'Reserve');
  await shows(topDialog(page), /above its ceiling/);

  const narrow = await site.open(book, 'holds', phone);
  await shows(row(narrow, 'Hotel'), '70.00');
  expect(await narrow.evaluate('document.documentElement.scrollWidth')).toBe(phone.viewport.width);
  await press(narrow, 'Capture');
  await fill(topDialog(narrow), 'Amount', '45');
  await submit(narrow, 'Capture');
  await narrow.getByLabel('Show').selectOption('captured');
  await shows(row(narrow, 'Hotel'), '70.00 45.00');
});
