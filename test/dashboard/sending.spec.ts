/** From the seller's details to an e-invoice, in the browser. */
import { readFileSync } from 'node:fs';
import { pngUrl } from '../support/seller';
import { fill, follow, press, shows, submit, topDialog, useDashboard } from './browser';

const site = useDashboard();

it("takes the seller's and the customer's details, and downloads an e-invoice", async () => {
  const book = await site.newBook({ name: 'Hafen', strict: true, currency: 'EUR' });
  await book.business.put('customers', 'cafe', { name: 'Quay Cafe', address: '2 quai Vert' });
  const lines = [{ description: 'Menus', price: '100' }];
  await book.business.create('invoices', { party: 'cafe', lines, approve: true });
  const page = await site.open(book, 'settings');
  await press(page, 'Change details');
  await fill(page, 'City', 'Hamburg');
  await topDialog(page).getByLabel('Country', { exact: true }).selectOption('DE');
  await fill(page, 'Tax id', 'DE123456789');
  const buffer = Buffer.from(pngUrl().split(',')[1], 'base64');
  await topDialog(page).getByLabel('Logo').setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer });
  await submit(page, 'Save');
  await page.getByAltText('Your logo').waitFor();

  await follow(page, 'Sales');
  await follow(page, 'Quay Cafe');
  await press(topDialog(page), 'UBL');
  await shows(page.getByRole('dialog', { name: 'The download failed' }), /the buyer's country/);

  const other = await site.open(book, 'sales?record=customers/cafe');
  await press(topDialog(other), 'Edit');
  await topDialog(other).getByLabel('Country', { exact: true }).selectOption('FR');
  await submit(other, 'Save');
  await shows(topDialog(other), '2 quai Vert, France');

  await page.keyboard.press('Escape');
  const [download] = await Promise.all([page.waitForEvent('download'), press(topDialog(page), 'UBL')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/Hamburg.*2 quai Vert.*>FR</s);
});
