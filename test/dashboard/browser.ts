/** The built program, and the system's Chromium in front of it. */
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import { chromium } from 'playwright-core';
import { useProgram } from '../support/program';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';

const administratorToken = 'the-administrator-of-the-browser-tests';
const waitMs = 30_000;
export const phone = { viewport: { width: 390, height: 844 } };

export function chromiumPath() {
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const found = process.env.COUNTERFOIL_TEST_CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or name it in COUNTERFOIL_TEST_CHROMIUM');
  return found;
}

export function useDashboard(...serveArguments) {
  const program = useProgram();
  const folder = scratchFolder();
  return useDashboardOf(administratorToken, (port) =>
    program.serve(['--data', folder, '--port', port, ...serveArguments], {
      COUNTERFOIL_ADMIN_TOKEN: administratorToken,
    }),
  );
}

/** Every test also fails on a script error, a breach of the content security policy or a request to another host. */
export function useDashboardOf(adminToken, serve) {
  const faults = [];
  const contexts = [];
  let browser;
  let books = 0;
  const site = {
    server: undefined,
    url: '',
    async start() {
      site.server = await serve(site.url ? new URL(site.url).port : '0');
      site.url = site.server.url;
    },
    book: (name) => new BookClient({ url: site.url, token: adminToken }, name),
    async newBook(settings = {}) {
      const book = site.book(`book${++books}`);
      await book.open({ currency: 'USD', ...settings });
      if (settings.strict) await book.loadChart('standard', { standard: true });
      return book;
    },
    /** A browser in which nobody is signed in. */
    async stranger(options = {}) {
      const context = await browser.newContext({ baseURL: site.url, reducedMotion: 'reduce', ...options });
      contexts.push(context);
      context.setDefaultTimeout(waitMs);
      context.on('weberror', (fault) => faults.push(fault.error().message));
      context.on(
        'request',
        (request) =>
          request.url().includes(site.url) || /^data:/.test(request.url()) || faults.push(request.url()),
      );
      await context.exposeFunction('reportBreach', (breach) => faults.push(breach));
      await context.addInitScript(
        "addEventListener('securitypolicyviolation', (event) => reportBreach(event.violatedDirective + ' ' + event.blockedURI))",
      );
      return context.newPage();
    },
    async open(book, path = '', { token = adminToken, ...options } = {}) {
      const page = await site.stranger(options);
      await page.goto(`/books/${book.book}/${path}#code=${token}`);
      await settled(page);
      return page;
    },
  };
  beforeAll(async () => {
    [browser] = await Promise.all([chromium.launch({ executablePath: chromiumPath() }), site.start()]);
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return site;
}

export async function settled(page) {
  await page.locator('h1').waitFor();
  await page.locator('body:not(:has([aria-busy=true]))').waitFor();
}

export const topDialog = (page) => page.locator('dialog[open]').last();
export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
export const follow = (scope, name) => scope.getByRole('link', { name, exact: true }).first().click();
export const fill = (scope, label, value) => scope.getByLabel(label, { exact: true }).fill(value);
export const row = (scope, text) => scope.getByRole('row').filter({ hasText: text });

/** Waits until the element's text, with its white space made single, has or matches what is expected. */
export const shows = (locator, expected) =>
  eventually(async () => expect((await locator.innerText()).replace(/\s+/g, ' ')).toMatch(expected), waitMs);

/** Sends the dialog's form, and waits for it to close. */
export async function submit(page, action) {
  const form = page.locator('dialog[open] form').last();
  const sent = await form.elementHandle();
  await press(form, action);
  await sent.waitForElementState('hidden').catch(async () => {
    throw new Error(`The form stayed open: ${await sent.innerText()}`);
  });
}

export const drop = (page, name, text) =>
  page
    .locator('[type=file]')
    .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(text) });

const axeSource = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/** What axe rates as serious or critical. */
export async function seriousViolations(page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axeSource);
  // Over a gradient axe gives no verdict on contrast, and every table has one at its edge.
  await page.evaluate(
    "for (const { style } of document.querySelectorAll('.table')) style.background = 'none'",
  );
  const { violations, passes } = await page.evaluate(
    "axe.run({ resultTypes: ['violations'], preload: false })",
  );
  expect(passes.length).toBeGreaterThan(10);
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}
