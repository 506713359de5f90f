// The dashboard's overview in Chromium, on a large book and on the demo.
import { ok, strictEqual } from 'node:assert';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { inTurn, startServer, using } from '../harness.mjs';
import { printRow, time } from '../table.mjs';

const runs = 5;

const chromiumPath = () =>
  process.env.COUNTERFOIL_TEST_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** Runs in the page, whose clock starts with the navigation. */
function whenAllShows() {
  const { document } = globalThis;
  const isDrawn = document.querySelector('.tile') && document.querySelectorAll('.chart svg').length >= 2;
  return isDrawn && !document.querySelector('[aria-busy=true]') && performance.now();
}

/** In a browser that has nothing cached, just after a write. */
async function openOverview(browser, server, book) {
  const { rows } = await server.call(
    'GET',
    `${book}/register?query=Expenses&order=newest&noTotal=true&limit=1`,
  );
  const [{ date, account, amount }] = rows;
  const postings = [{ account, amount }, { account }];
  await server.call('POST', `${book}/entries`, { date, description: 'Bench', postings });
  const context = await browser.newContext({ reducedMotion: 'reduce' });
  try {
    const page = await context.newPage();
    await page.goto(`${server.url}/books/${book}/#code=${server.token}`, { waitUntil: 'commit' });
    const ms = await (await page.waitForFunction(whenAllShows)).jsonValue();
    strictEqual(await page.getByRole('alert').count(), 0);
    return { ms, netIncome: await page.locator('.tile', { hasText: 'Net income' }).innerText() };
  } finally {
    await context.close();
  }
}

/** Of the journal's last year, in cents. */
function netIncomeOf(journal) {
  const text = readFileSync(journal, 'latin1');
  let cents = 0;
  for (const [, digits] of text.slice(text.indexOf('\n2024-')).matchAll(/:(?:Item|Product)\d+ {2}\$(\S+)/g))
    cents -= Number(digits.replace('.', ''));
  return cents;
}

export async function overviewRows(inputs, { server, journal }) {
  const executablePath = chromiumPath();
  if (executablePath === undefined) return console.log('Skipped the overview: it needs Chromium');
  const browser = await chromium.launch({ executablePath });
  try {
    const [demo, large] = await using(startServer(inputs.newFolder(), '--demo'), (demoServer) =>
      inTurn(
        runs,
        () => openOverview(browser, demoServer, 'demo'),
        () => openOverview(browser, server, 'main'),
      ),
    );
    const [, sign, digits] = /([-−(]?)([\d,]+\.\d\d)/.exec(large.netIncome) ?? [];
    ok(digits, `The overview shows no net income: ${large.netIncome}`);
    strictEqual(Number(digits.replace(/\D/g, '')) * (sign ? -1 : 1), netIncomeOf(journal));
    printRow(
      'Overview in a browser: ten times the entries / the demo',
      large.ms / demo.ms,
      `${time(large.ms)}; ${time(demo.ms)}`,
      { atMost: 2 },
    );
  } finally {
    await browser.close();
  }
}
