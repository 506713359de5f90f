/** The dashboard in the system's Firefox. Playwright drives only a Firefox of its own, so Puppeteer does this. */
import { BookClient } from '@counterfoil/client';
import puppeteer from 'puppeteer-core';
import { useProgram } from '../support/program';
import { scratchFolder } from '../support/scratch';

const executablePath = process.env.COUNTERFOIL_TEST_FIREFOX ?? '/usr/bin/firefox-esr';
const token = 'the-administrator';
const program = useProgram();
const folder = scratchFolder();
let browser;
afterAll(() => browser?.close());

it('signs in, posts an entry, and shows one that is posted elsewhere without a reload', async () => {
  const { url } = await program.serve(['--data', folder], { COUNTERFOIL_ADMIN_TOKEN: token });
  const book = new BookClient({ url, token }, 'home');
  await book.open({ currency: 'USD' });
  browser = await puppeteer.launch({ browser: 'firefox', executablePath, timeout: 120_000 });
  const page = await browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.setDefaultTimeout(60_000);
  await page.setViewport({ width: 1280, height: 800 });
  const shown = (text) => page.waitForFunction((own) => document.body.innerText.includes(own), {}, text);
  const type = async (label, text) => {
    const field = await page.waitForSelector(`::-p-xpath(//input[@id = //label[. = "${label}"]/@for])`);
    await field.type(text);
  };

  await page.goto(`${url}/books/home/register`);
  await type('Or paste an access token', token);
  await page.keyboard.press('Enter');
  await shown('Live');

  await page.keyboard.press('n');
  await type('Description', 'Groceries');
  await type('Account 1', 'Expenses:Food');
  await type('Debit 1', '42.50');
  await type('Account 2', 'Assets:Bank');
  await page.click('dialog[open] [type=submit]');
  await page.waitForSelector('dialog[open]', { hidden: true });
  await shown('Groceries');
  const { accounts } = await book.balance({ minPosition: 'latest' });
  expect(accounts.find(({ account }) => account === 'Assets:Bank').own).toEqual([
    { quantity: '-42.50', commodity: 'USD' },
  ]);

  await page.evaluate('window.isSamePage = true');
  await book.post({
    date: new Date().toISOString().slice(0, 10),
    description: 'Posted elsewhere',
    postings: [
      { account: 'Expenses:Rent', amount: { quantity: '900.00', commodity: 'USD' } },
      { account: 'Assets:Bank' },
    ],
  });
  await shown('Posted elsewhere');
  expect([await page.evaluate('window.isSamePage'), faults]).toEqual([true, []]);
});
