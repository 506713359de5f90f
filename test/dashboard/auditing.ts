/** What an auditor does with a book that someone else has kept. */
import { readFileSync } from 'node:fs';
import { add } from '@counterfoil/money';
import { parse } from 'csv-parse/sync';
import { follow, press, row, settled, topDialog } from './browser';

/** Presses a button, and returns the file that the browser then saves. */
export async function download(page, scope, button) {
  const [saved] = await Promise.all([page.waitForEvent('download'), press(scope, button)]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

/** Attaches a file to the entry, document or bank line that is open. */
export async function attachFile(page, { name, mimeType, buffer }) {
  const attachments = topDialog(page).getByRole('region', { name: 'Attachments' });
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    press(attachments, 'Attach a file'),
  ]);
  await chooser.setFiles({ name, mimeType, buffer });
  await attachments.getByRole('button', { name, exact: true }).waitFor();
}

/**
 * Goes from a balance-sheet figure to a receipt, and downloads the general ledger.
 *
 * - `page` is open on the book, signed in as an auditor.
 * - `days` is `{ from, to }`.
 * - `figure` is the label of a balance-sheet row, and `entry` the description of an entry behind it.
 * - `receipt` is `{ name, buffer }`. It may be on that entry, on its document or on its bank line.
 *
 * Returns the rows of the general ledger's CSV.
 */
export async function auditFromFigureToReceipt(page, { days, figure, entry, receipt }) {
  const book = /^\/books\/[^/]+/.exec(new URL(page.url()).pathname)[0];
  const period = `?from=${days.from}&to=${days.to}`;
  await page.goto(`${book}/statements${period}`);
  await row(page, figure).getByRole('link').first().click();
  await topDialog(page).getByRole('link', { name: entry }).first().click();
  const saved = await download(
    page,
    topDialog(page).getByRole('region', { name: 'Attachments' }),
    receipt.name,
  );
  expect(saved).toEqual({ name: receipt.name, bytes: receipt.buffer });

  await page.goto(`${book}/audit/general-ledger${period}`);
  await settled(page);
  const rows = parse((await download(page, page, 'CSV')).bytes, { columns: true });
  expect(rows).toContainEqual(
    expect.objectContaining({ row: 'posting', description: expect.stringContaining(entry) }),
  );
  const sum = (figures) => figures.reduce((total, own) => add(total, own || '0'), '0');
  expect(sum(rows.map(({ debit }) => debit))).toBe(sum(rows.map(({ credit }) => credit)));

  await follow(page.locator('main'), 'Trial balance');
  await page.getByRole('heading', { name: 'Trial balance' }).waitFor();
  const total = await page
    .getByRole('row', { name: /^Total/ })
    .getByRole('link')
    .first()
    .innerText();
  const debitBalances = rows.map(({ value }) => value).filter((value) => !value.startsWith('-'));
  expect(Number(sum(debitBalances)).toFixed(2)).toBe(total.replaceAll(',', ''));
  return rows;
}
