import { encode } from 'jpeg-js';
import { buyer, pngUrl, seller } from '../support/seller';
import { useServer } from '../support/server';

const server = useServer();
const send = (method, path, body?) => server.request(method, `/v1/books/shop${path}`, body);
const lines = [{ description: 'Work', price: '10' }];
const logo = pngUrl();

beforeAll(async () => {
  await send('PUT', '', { ...seller, currency: 'EUR', logo, defaultTerms: 'net-14', defaultNote: 'Thanks' });
  await send('PUT', '/charts/standard', { standard: true });
  await send('PUT', '/customers/cafe', { ...buyer, address: 'As text' });
  await send('PUT', '/vendors/mill', { name: 'Mill' });
});

it("keeps the seller's details, and a party's address in both forms", async () => {
  expect((await send('GET', '?minPosition=latest')).body).toMatchObject({ ...seller, logo });
  expect((await send('GET', '/customers/cafe')).body).toMatchObject({ ...buyer, address: 'As text' });
});

it("gives the book's terms and note to an invoice that has none, and never to a bill", async () => {
  const made = async (list, more) =>
    (await send('POST', list, { party: 'cafe', date: '2025-03-01', lines, approve: true, ...more })).body;
  const invoice = await made('/invoices', {});
  expect(invoice).toMatchObject({ dueDate: '2025-03-15', notes: 'Thanks' });
  expect(JSON.stringify(invoice)).not.toContain('base64');
  expect(await made('/invoices', { dueDate: '2025-03-02', notes: 'Own' })).toMatchObject({
    dueDate: '2025-03-02',
    notes: 'Own',
  });
  const bill = await made('/bills', { party: 'mill' });
  expect([bill.dueDate, bill.notes]).toEqual(['2025-03-01', undefined]);
});

it('takes a JPEG logo', async () => {
  const { data } = encode({ width: 8, height: 8, data: Buffer.alloc(256, 90) });
  expect((await send('PUT', '', { logo: `data:image/jpeg;base64,${data.toString('base64')}` })).status).toBe(
    200,
  );
});

it.each([
  ['iban', { iban: 'DE89 3704 0044 0532 0130 01' }],
  ['postalAddress.country', { postalAddress: { country: 'UK' } }],
  ['logo', { logo: 'https://hafen.example/logo.png' }],
  ['logo', { logo: logo.slice(0, -40) }],
  ['logo', { logo: logo.replace('png', 'jpeg') }],
  ['logo', { logo: pngUrl(2001, 1) }],
])('refuses a wrong %s', async (field, settings) => {
  expect((await send('PUT', '', settings)).body).toMatchObject({ status: 400, field });
});
