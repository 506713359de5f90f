/** Keeping a book in the browser. */
import { readFileSync } from 'node:fs';
import { eventually } from '../support/waiting';
import { drop, fill, follow, press, row, settled, shows, submit, topDialog, useDashboard } from './browser';

const site = useDashboard();
const today = new Date().toISOString().slice(0, 10);
const entry = (description, account, quantity, more = {}) => ({
  ...{ date: today, description, ...more },
  postings: [{ account, amount: { quantity, commodity: 'USD' } }, { account: 'Assets:Bank' }],
});
const descriptionsIn = async (book) =>
  (await book.register({ query: 'bank', minPosition: 'latest' })).rows.map(({ description }) => description);
const tile = (page, label) => page.locator('.tile').filter({ hasText: label });

async function shop() {
  const book = await site.newBook();
  await book.postBatch([
    entry('Capital', 'Equity:Capital', '-5000.00'),
    entry('Rent', 'Expenses:Rent', '1200.00'),
  ]);
  return book;
}

it('signs in by the printed link, once, and leaves the code nowhere', async () => {
  const link = await eventually(() => /http\S+#code=\S+/.exec(site.server.output.stdout)[0]);
  const page = await site.stranger();
  await page.goto(link);
  await fill(page, 'Name', 'Café Nord');
  await press(page, 'Create book');
  await shows(page.getByRole('main'), 'This book has no entries');
  expect(page.url()).toBe(`${site.url}/books/cafe-nord`);
  const { entries } = await (await page.context().newCDPSession(page)).send('Page.getNavigationHistory');
  expect(entries.map(({ url }) => url).join()).not.toContain('code');

  const other = await site.stranger();
  await other.goto(link);
  await shows(other.getByRole('alert'), 'used already');

  await press(page, 'Sign out');
  await page.reload();
  await shows(page.locator('h1'), 'Sign in');
});

it('previews a journal, imports it, and explains one that it cannot read', async () => {
  const book = await site.newBook();
  const page = await site.open(book, 'import');
  const journal =
    '2019-03-01 Rent\n  Expenses:Rent  1200.00 USD\n  Assets:Bank\n\n2019-03-02 Tea\n  Expenses:Tea  3.50 USD\n  Assets:Bank\n';
  await drop(page, 'home.journal', journal.replace('Assets:Bank', 'Assets:Bank  -1 USD'));
  await shows(page.getByRole('alert'), /home\.journal:1.*balance/);

  const dataTransfer = await page.evaluateHandle((text) => {
    const dragged = new DataTransfer();
    dragged.items.add(new File([text], 'home.journal'));
    return dragged;
  }, journal);
  await page.locator('h1').dispatchEvent('drop', { dataTransfer });
  await shows(row(page, 'Entries'), 'Entries 2 0');
  expect(await descriptionsIn(book)).toEqual([]);
  await press(page, 'Import');
  await shows(page.getByRole('main'), '2 entries added');

  await drop(page, 'home.journal', journal.replace('3.50', '4.50'));
  await shows(page.getByRole('alert'), /Edited: .*Tea/);
  await page.getByLabel('Reverse what was edited').check();
  await press(page, 'Import');
  await shows(page.getByRole('main'), 'Imported');
  await follow(page, 'Overview');
  await shows(tile(page, 'Cash'), '−1,204.50');
});

it('posts and reverses from the keyboard, and a second tab follows', async () => {
  const book = await shop();
  const page = await site.open(book, 'register');
  const second = await page.context().newPage();
  await second.goto(`/books/${book.book}`);
  await shows(tile(second, 'Cash'), '3,800.00');

  await page.keyboard.press('n');
  await page.keyboard.type('Storage unit');
  await page.keyboard.press('Tab');
  const typeAccount = async (text) => {
    await page.keyboard.type(text);
    await page
      .getByRole('option', { selected: true })
      .filter({ hasText: new RegExp(text, 'i') })
      .waitFor();
    await page.keyboard.press('Tab');
  };
  await typeAccount('ren');
  await page.keyboard.type('1,000.10');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await typeAccount('ban');
  await page.keyboard.press('Tab');
  await page.keyboard.type('1000');
  await shows(page.getByLabel('Balance of the entry'), 'Out of balance: needs 0.10 USD credit');
  await page.keyboard.press('Enter');
  await shows(topDialog(page).getByRole('alert'), /balance/);
  await page.keyboard.type('.1');
  await shows(page.getByLabel('Balance of the entry'), 'Balanced');
  await page.keyboard.press('Enter');
  await shows(tile(second, 'Cash'), '2,799.90');
  await shows(row(second, 'Storage unit'), '1,000.10');

  await page.getByRole('link', { name: 'Storage unit' }).first().press('Enter');
  await page.getByRole('button', { name: 'Reverse' }).waitFor();
  await page.keyboard.type('rWrong month');
  await page.keyboard.press('Enter');
  await shows(page.locator('.drawer'), 'This entry has been reversed');
  await shows(tile(second, 'Cash'), '3,800.00');
});

describe('an entry is posted once', () => {
  async function filledIn() {
    const book = await shop();
    const page = await site.open(book);
    await press(page, 'New entry');
    for (const [label, value] of Object.entries({
      Description: 'Tea',
      'Account 1': 'Expenses:Tea',
      'Debit 1': '3.50',
      'Account 2': 'Assets:Bank',
    }))
      await fill(page, label, value);
    await fill(page, 'Note', '');
    return { book, page };
  }
  const loseAnswers = (page, options) =>
    page.route('**/entries', (route) => route.fetch().then(() => route.abort()), options);

  it('after a double click, and a lost answer', async () => {
    const { book, page } = await filledIn();
    await loseAnswers(page, { times: 2 });
    await page.getByRole('button', { name: 'Post entry' }).dblclick();
    await page.getByText('Entry posted').waitFor();
    expect(await descriptionsIn(book)).toEqual(['Capital', 'Rent', 'Tea']);
  });

  it('when it is edited and sent again after every answer was lost', async () => {
    const { book, page } = await filledIn();
    await loseAnswers(page, {});
    await press(page, 'Post entry');
    await shows(topDialog(page).getByRole('alert'), 'did not answer');
    await page.unrouteAll();
    await fill(page, 'Description', 'More tea');
    await press(page, 'Post entry');
    await shows(topDialog(page).getByRole('alert'), 'An earlier attempt was recorded');
    expect(await descriptionsIn(book)).toEqual(['Capital', 'Rent', 'Tea']);
  });
});

it('names the line at fault, and keeps what was typed', async () => {
  const page = await site.open(await site.newBook({ strict: true }));
  await press(page, 'New entry');
  for (const [label, value] of Object.entries({
    Description: 'Tea',
    'Account 1': 'Assets:Bank',
    'Account 2': 'Nowhere',
    'Debit 2': '3,5,0',
  }))
    await fill(page, label, value);
  await shows(page.getByLabel('Balance of the entry'), /^Line 2: /);
  await fill(page, 'Debit 2', '3.50');
  await press(page, 'Post entry');
  await shows(topDialog(page).getByRole('alert'), /^There is no account Nowhere\. Choose one/);
  expect(await page.getByLabel('Debit 2').inputValue()).toBe('3.50');
});

it('shows amounts that no float can hold, in an account whose name is full of pattern signs', async () => {
  const book = await site.newBook();
  const account = "Expenses:R&D (a/b) 'x' [1]+";
  await book.postBatch([
    entry('Vast', account, '12345678901234567890.12'),
    entry('Other', `${account}2`, '1.00'),
  ]);
  const page = await site.open(book, 'accounts');
  await follow(page, account.slice('Expenses:'.length));
  await shows(
    page.getByRole('table', { name: 'Postings' }).getByRole('rowgroup'),
    /^[^,]* Vast [^,]* 12,345,678,901,234,567,890\.12 12,345,678,901,234,567,890\.12$/,
  );
});

it('scrolls through a long register with few rows in the page, and keeps its query in the address', async () => {
  const book = await site.newBook();
  await book.postBatch(
    Array.from({ length: 900 }, (_, at) => entry(`Sale ${at + 1}.`, 'Income:Sales', '-1.00')),
  );
  const page = await site.open(book, 'register?account=Assets:Bank');
  await shows(row(page, 'Sale 900.'), '1.00 900.00');
  await eventually(async () => {
    await page.evaluate('scrollTo(0, document.body.scrollHeight)');
    expect(await row(page, 'Sale 1.').count()).toBe(1);
  });
  await shows(row(page, 'Sale 1.'), '1.00 1.00');
  expect(await page.getByRole('row').count()).toBeLessThan(60);

  await book.post(entry('Late sale', 'Income:Sales', '-1.00'));
  await press(page, 'Show the latest');
  await page.evaluate('scrollTo(0, 0)');
  await shows(row(page, 'Late sale'), '901.00');

  await fill(page, 'Query', '@late');
  await page.waitForURL(/q=%40late/);
  await page.reload();
  await shows(page.getByRole('rowgroup'), /^\S+ \S+ \S+ Late sale Assets:Bank 1\.00$/);
  await fill(page, 'Query', "expr 'amount >'");
  await shows(page.getByRole('alert'), /query/i);
});

it('drills from a statement to an entry, and downloads the statement', async () => {
  const book = await shop();
  await book.post(entry('Repair job', 'Income:Repairs', '-2000.00'));
  const page = await site.open(book, 'statements/income');
  await follow(row(page, 'Net income'), '800.00');
  await shows(
    topDialog(page).getByRole('table'),
    /Repair job Income:Repairs 2,000\.00 .* Rent Expenses:Rent −1,200\.00$/,
  );
  await page.reload();
  await follow(topDialog(page), 'Rent');
  await shows(row(topDialog(page), 'Assets:Bank'), '1,200.00');
  await page.keyboard.press('Escape');
  await press(page.getByRole('dialog', { name: 'Net income' }), 'Close');

  for (const [label, start] of [
    ['PDF', '%PDF'],
    ['Excel', 'PK'],
  ]) {
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, label)]);
    expect(readFileSync(await download.path(), 'latin1').slice(0, start.length)).toBe(start);
  }
});

it('goes back in time on every page, and lists what was restated since', async () => {
  const book = await shop();
  const { position } = await book.settings({ minPosition: 'latest' });
  await book.post(entry('Forgotten repair', 'Expenses:Repairs', '300.00'));
  const page = await site.open(book);
  await shows(tile(page, 'Cash'), '3,500.00');
  await press(page, 'As of…');
  await fill(page, 'Or after event number', String(position));
  await submit(page, 'Show the book');
  await shows(tile(page, 'Cash'), '3,800.00');
  expect(await page.getByRole('button', { name: 'New entry' }).count()).toBe(0);
  await follow(page, 'Statements');
  await shows(row(page, 'Total assets'), '3,800.00');
  await follow(page, 'What has changed since');
  await shows(row(page, 'Assets:Bank'), '3,800.00 3,500.00 −300.00');
  await shows(page.getByRole('main'), 'Forgotten repair');

  await follow(page, 'Overview');
  await press(page, 'As of…');
  await press(page, 'A day ago');
  await shows(page.locator('body'), /It had not been opened yet.*This book has no entries/);
  await follow(page, 'Back to now');
  await shows(tile(page, 'Cash'), '3,500.00');
});

it('closes a year, after which an entry in it is refused', async () => {
  const book = await site.newBook();
  await book.post(entry('Sale', 'Income:Sales', '-700.00', { date: '2020-06-01' }));
  const page = await site.open(book, 'closing');
  await press(page, 'Close 2020');
  await shows(topDialog(page), '700.00 USD');
  await submit(page, 'Close the year');
  await shows(page.getByRole('main'), 'Locked through 31 Dec 2020');
  await expect(
    book.post(entry('Late', 'Income:Sales', '-1.00', { date: '2020-12-31' })),
  ).rejects.toMatchObject({ problem: { code: 'period_locked' } });
  await press(page, 'Reopen');
  await fill(page, 'Reason', 'A late sale');
  await submit(page, 'Reopen');
  await shows(page.getByRole('main'), 'No period is locked');
});

it('adds an account, a budget and a price', async () => {
  const book = await site.newBook({ strict: true });
  const page = await site.open(book, 'chart');
  await press(page, 'New account');
  await fill(page, 'Name', 'Expenses:Tea');
  await page.getByLabel('Role').selectOption('operating-expense');
  await submit(page, 'Add account');
  await shows(row(page, 'Expenses:Tea'), /^6\d{3} /);

  await book.post(entry('Tea', 'Expenses:Tea', '30.00'));
  await page.goto(`/books/${book.book}/budget?period=month`);
  await press(page, 'New budget');
  await fill(page, 'Income or expense account', 'Expenses:Tea');
  await fill(page, 'Amount', '120');
  await submit(page, 'Set budget');
  await shows(row(page, '%').last(), 'Tea 25% 30.00 120.00 90.00');

  await follow(page, 'Holdings');
  await press(page, 'Record a price');
  await fill(topDialog(page), 'Commodity', 'EUR');
  await fill(page, 'Price of one, in USD', '1.0825');
  await submit(page, 'Record price');
  await shows(row(page, 'Quote'), '1.0825 USD');
});

it('gives a viewer no actions, and signs them out when their token is revoked', async () => {
  const book = await shop();
  const page = await site.open(book, 'settings/tokens');
  await press(page, 'New token');
  await fill(page, 'Name', 'Board');
  await submit(page, 'Create token');
  const token = await page.locator('.secret').innerText();
  await press(page, 'Done');

  const viewer = await site.stranger();
  await viewer.goto(`/books/${book.book}/register`);
  await viewer.getByLabel('access token').fill(token);
  await press(viewer, 'Sign in');
  await follow(viewer, 'Rent');
  await shows(topDialog(viewer), 'Expenses:Rent');
  await settled(viewer);
  expect(await viewer.locator('body').innerText()).not.toMatch(
    /New entry|Reverse|Import|Audit|Settings|History/,
  );

  await press(page, 'Revoke');
  await submit(page, 'Revoke token');
  await shows(row(page, 'Board'), 'Revoked');
  await book.post(entry('Secret', 'Expenses:Rent', '1.00'));
  await shows(viewer.locator('h1'), 'Sign in');
});

it('says when the server is gone, and recovers when it is back', async () => {
  const book = await shop();
  const page = await site.open(book);
  await shows(page.getByRole('banner'), 'Live');
  await site.server.stop('SIGKILL');
  await shows(page.getByRole('banner'), 'The server cannot be reached');
  await shows(tile(page, 'Cash'), '3,800.00');
  await follow(page, 'Accounts');
  await shows(page.getByRole('main'), 'did not answer');

  await site.start();
  await book.post(entry('Tea', 'Expenses:Tea', '3.50'));
  await shows(row(page, 'Bank'), '3,796.50');
  await shows(page.getByRole('banner'), /^Live/);
  expect(await page.getByRole('alert').count()).toBe(0);
});

it('notices a server that has fallen silent without closing the stream', async () => {
  const page = await site.open(await shop());
  await page.clock.install();
  await page.reload();
  await shows(page.getByRole('banner'), /^Live/);
  void site.server.stop('SIGSTOP');
  try {
    await page.clock.fastForward(45_000);
    await shows(page.getByRole('banner'), 'The server cannot be reached');
  } finally {
    void site.server.stop('SIGCONT');
  }
  await shows(page.getByRole('banner'), /^Live/);
});
