import { drop, follow, press, seriousViolations, settled, shows, useDashboard } from './browser';

const site = useDashboard();
const journal = (...more) =>
  ['2024-01-05 Pay', '  Assets:Bank  $2,000.00', '  Income:Salary', '', ...more].join('\n');

it("takes a new book's currency from its journal, and leaves out trade and margins until it has some", async () => {
  const book = await site.newBook();
  const page = await site.open(book, 'import');
  await drop(page, 'home.journal', journal());
  await press(page.locator('main'), 'Import');
  await shows(page.locator('main'), 'currency is now $');
  await follow(page, 'Overview');
  await shows(page.locator('main'), /Net worth 2,000.00.*Return on assets/);
  await settled(page);
  expect(await page.locator('body').innerText()).not.toMatch(/margin|Sales|left out/);
  await press(page, 'Show trade and tax');
  await shows(page.locator('aside'), 'Sales Purchases');
  await book.business.put('customers', 'inn', { name: 'Inn' });
  await shows(page.locator('main'), 'Net margin');
});

it('folds all warnings into one notice, with their remedies', async () => {
  const book = await site.newBook();
  const strays = ['Jar', 'Tin', 'Box'].map((name) => `2024-01-06 Saved\n  ${name}  $1.00\n  Assets:Bank\n`);
  await book.importJournal({ files: [{ path: 'home.journal', text: journal(...strays) }] });
  const page = await site.open(book);
  const notice = page.locator('main .notice');
  await shows(notice, /currency is USD, but its entries are in \$.*3 top-level accounts have no type/);
  expect(await seriousViolations(page)).toEqual([]);
  await press(notice, 'Keep the book in $');
  await shows(page.locator('main'), 'Net worth 1,997.00');
  await shows(notice, /^3 top-level accounts/);
});
