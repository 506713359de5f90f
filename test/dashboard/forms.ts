/** Filling in the dashboard's forms, and checking what came of it. */
import { fill, press, seriousViolations, settled, submit, topDialog } from './browser';

export const drawer = (page) => page.locator('.drawer').last();

export async function pick(page, label, typed, option) {
  await fill(topDialog(page), label, typed);
  await page.getByRole('listbox').getByRole('option', { name: option }).first().click();
}

export async function step(page, action, values = {}) {
  await press(drawer(page), action);
  for (const [label, value] of Object.entries(values)) await fill(topDialog(page), label, value);
  await submit(page, action);
}

export async function balancesOf(book) {
  const { accounts } = await book.balance({ minPosition: 'latest' });
  return Object.fromEntries(
    accounts.flatMap(({ account, own }) => own.map(({ quantity }) => [account, quantity])),
  );
}

/** Types into the fields of the form on top, or chooses in them, by their labels. */
export async function fillIn(page, values) {
  const form = page.locator('form').last();
  for (const [label, value] of Object.entries(values)) {
    const field = form.getByLabel(label, { exact: true });
    if (value === true) await field.check();
    else if (await field.evaluate(({ tagName }) => tagName === 'SELECT'))
      await field.selectOption({ label: value });
    else await field.fill(value);
  }
  // Suggestions that are still open would cover the buttons.
  await page.evaluate('document.activeElement.blur()');
}

/** Opens a form, fills it in and sends it. */
export async function complete(page, opener, values, action) {
  await press((await page.locator('dialog[open]').count()) > 0 ? topDialog(page) : page, opener);
  await fillIn(page, values);
  await submit(page, action);
}

/** What is said at a field that the book has refused. */
export async function refusalAt(page, label) {
  const field = topDialog(page).getByLabel(label, { exact: true }).and(page.locator('[aria-invalid]:focus'));
  return page.locator(`[id="${await field.getAttribute('aria-describedby')}"]`).innerText();
}

export async function expectAccessible(page) {
  await settled(page);
  expect(await seriousViolations(page)).toEqual([]);
}
