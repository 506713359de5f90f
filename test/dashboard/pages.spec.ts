/** Every page that the menu and the tabs lead to, on the demo book. */
import { phone, press, seriousViolations, settled, topDialog, useDashboard } from './browser';

const site = useDashboard('--demo');
const pagesAtLeast = 30;

async function eachPage(page, openMenu, visit) {
  const go = async (link) => {
    const path = await link.getAttribute('href');
    await link.click();
    await page.locator(`nav [aria-current][href="${path}"]`).first().waitFor({ state: 'attached' });
    await settled(page);
    expect([path, await page.getByRole('alert').allInnerTexts()]).toEqual([path, []]);
    await visit(path);
    return path;
  };
  const visited = [];
  for (let at = 0, count = await page.locator('aside nav a').count(); at < count; at++) {
    visited.push(await go((await openMenu()).locator('nav a').nth(at)));
    for (const tab of (await page.locator('.tabs a').all()).slice(1)) visited.push(await go(tab));
  }
  expect(new Set(visited).size).toBeGreaterThanOrEqual(pagesAtLeast);
}

const expectAccessible = async (page, what) =>
  expect([what, await seriousViolations(page)]).toEqual([what, []]);

it('axe finds no serious violation on any page', async () => {
  const page = await site.open(site.book('demo'));
  await eachPage(
    page,
    () => page.locator('aside'),
    (path) => expectAccessible(page, path),
  );
});

it('no page is wider than a phone', async () => {
  const page = await site.open(site.book('demo'), '', phone);
  const openMenu = async () => (await press(page, 'Menu'), topDialog(page));
  await eachPage(page, openMenu, async (path) =>
    expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
      path,
      phone.viewport.width,
    ]),
  );
});

it('axe finds none in the dark theme, in forms and drawers, or when signing in', async () => {
  const page = await site.open(site.book('demo'), '', { colorScheme: 'dark' });
  await expectAccessible(page, 'the overview');
  for (const [path, opener] of [
    ['sales', 'button:text("New invoice")'],
    ['sales?state=paid', '.row-link'],
    ['register', 'button:has-text("New entry")'],
    ['register', '.row-link'],
    ['statements?asOf=500', '.row-link'],
  ]) {
    await page.goto(`/books/demo/${path}`);
    await page.locator(opener).first().click();
    await topDialog(page).waitFor();
    await settled(page);
    await expectAccessible(page, `${path} ${opener}`);
  }
  const stranger = await site.stranger();
  await stranger.goto('/');
  await settled(stranger);
  await expectAccessible(stranger, 'signing in');
});
