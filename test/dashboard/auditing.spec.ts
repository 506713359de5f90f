import { PNG } from 'pngjs';
import { attachFile, auditFromFigureToReceipt, download } from './auditing';
import {
  fill,
  follow,
  press,
  row,
  seriousViolations,
  settled,
  shows,
  topDialog,
  useDashboard,
} from './browser';

const site = useDashboard();
const days = { from: '2025-01-01', to: '2025-03-31' };
const receipt = {
  name: 'oven.png',
  mimeType: 'image/png',
  buffer: PNG.sync.write(new PNG({ width: 40, height: 60 })),
};
const entry = (description, account, quantity) => ({
  date: '2025-02-03',
  description,
  postings: [{ account, amount: { quantity, commodity: 'USD' } }, { account: 'Assets:Bank' }],
});

let book, oven, token;
beforeAll(async () => {
  book = await site.newBook({ name: 'Bakery' });
  await book.post(entry('Capital', 'Equity:Owner', '-5000.00'));
  oven = await book.post(entry('Oven', 'Assets:Equipment', '1800.00'));
  await book.open({ name: 'Corner Bakery' });
  ({ token } = await book.access.createToken({ name: 'Audit', role: 'auditor' }));
});

it('leads an auditor from a figure to the receipt, and to the general ledger', async () => {
  const keeper = await site.open(book, `register?entry=${oven.id}`);
  await attachFile(keeper, receipt);
  const drawing = '<svg xmlns="http://www.w3.org/2000/svg"><script>document.title = "ran"</script></svg>';
  await attachFile(keeper, { name: 'plan.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(drawing) });
  await keeper.waitForFunction('document.querySelector(\'img[alt="oven.png"]\')?.naturalWidth === 40');
  expect(await topDialog(keeper).locator('img').count()).toBe(1);
  expect(await seriousViolations(keeper)).toEqual([]);

  const page = await site.open(book, '', { token });
  const rows = await auditFromFigureToReceipt(page, { days, figure: 'Equipment', entry: 'Oven', receipt });
  expect(rows.filter((own) => own.row === 'closing').map(({ balance }) => balance)).toEqual([
    '3200.00',
    '1800.00',
    '-5000.00',
  ]);
  await page.goBack();
  await row(page, 'Closing balance').first().waitFor();
  expect(await seriousViolations(page)).toEqual([]);
});

it('lets an auditor take the log and journal, see a change, and draw a sample again', async () => {
  const page = await site.open(book, 'audit', { token });
  expect(String((await download(page, page, 'Event log')).bytes)).toContain('"type":"BookOpened"');
  expect(String((await download(page, page, 'Journal')).bytes)).toContain('Assets:Equipment');
  await fill(page, 'Recorded by', 'Nobody');
  await shows(page.locator('main'), 'No event fits these filters');
  await fill(page, 'Recorded by', 'Administrator');
  await page.getByLabel('Kind').selectOption('Settings');
  await press(page, 'Book updated');
  await shows(row(topDialog(page), 'Bakery'), 'Name Bakery Corner Bakery');
  expect(await seriousViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');

  await follow(page, 'Sample');
  await press(page, 'Draw a sample');
  await shows(page.locator('main'), '2 drawn from 2 entries that come to 6,800.00 USD');
  expect(await seriousViolations(page)).toEqual([]);
  await book.post(entry('Flour', 'Expenses:Food', '20.00'));
  await page.reload();
  await settled(page);
  await shows(page.locator('main'), '2 drawn from 2 entries');
});
