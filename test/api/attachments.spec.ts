import { hash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attachmentIn } from '@counterfoil/attachment-store';
import { BookClient } from '@counterfoil/client';
import Database from 'better-sqlite3';
import { requestsTo } from '../support/requests';
import { useServer } from '../support/server';

const server = useServer();
const latest = { minPosition: 'latest' } as const;
const sha256 = (bytes) => hash('sha256', bytes);
const refusal = (code) => ({ problem: expect.objectContaining({ code }) });
const rent = {
  date: '2025-03-01',
  description: 'Rent',
  postings: [
    { account: 'Expenses:Rent', amount: { quantity: '1200.00', commodity: 'USD' } },
    { account: 'Assets:Bank' },
  ],
};
const upload = async (book, name, to?) =>
  (await book.attachments.upload({ name, content: Buffer.from(`The bytes of ${name}`), to })).id;
const namesOn = async (book, id) =>
  (await book.attachments.list(id, latest)).attachments.map(({ name }) => name);

async function company() {
  const book = await server.openBook({ currency: 'USD', method: 'accrual' });
  await book.loadChart('standard', { standard: true });
  return { book, api: requestsTo(server, book.book) };
}

it('keeps a file under its SHA-256, which the log holds, and gives its bytes and type back', async () => {
  const book = await server.openBook();
  const content = randomBytes(2 ** 21 + 17);
  const path = `/v1/books/${book.book}/attachments`;
  const send = (key) =>
    server.request('POST', `${path}?name=Quittung%20M%C3%BCller%20%E2%82%AC.pdf`, content, {
      'content-type': 'application/pdf',
      ...(key && { 'idempotency-key': key }),
    });
  const first = await send('a');
  expect([first.status, first.body]).toEqual([201, { id: sha256(content), position: 2 }]);
  expect([(await send('a')).body, (await send(undefined)).body]).toEqual([first.body, first.body]);
  await expect(book.attachments.upload({ name: 'x', content: Buffer.from('x') }, 'a')).rejects.toMatchObject(
    refusal('idempotency_key_reused'),
  );
  expect((await requestsTo(server, book.book).log())[1].data.record).toEqual({
    ...{ id: sha256(content), name: 'Quittung Müller €.pdf' },
    ...{ mediaType: 'application/pdf', size: content.length },
  });
  expect(sha256(await book.attachments.download(first.body.id))).toBe(first.body.id);
  const { headers } = await server.request('GET', `${path}/${first.body.id}`);
  expect(headers.get('content-type')).toBe('application/pdf');
  expect(headers.get('content-disposition')).toContain(
    "filename*=UTF-8''Quittung%20M%C3%BCller%20%E2%82%AC.pdf",
  );
  await expect((await server.openBook()).attachments.download(first.body.id)).rejects.toMatchObject(
    refusal('attachment_not_found'),
  );
});

it.each(['text/html', 'image/svg+xml'])(
  'serves %s so that a browser runs nothing in it',
  async (mediaType) => {
    const book = await server.openBook();
    const { id } = await book.attachments.upload({
      name: 'a"; b.html',
      mediaType,
      content: Buffer.from('<script/>'),
    });
    const { headers } = await server.request('GET', `/v1/books/${book.book}/attachments/${id}`);
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-disposition': 'attachment; filename="a\\"; b.html"',
      'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
      'x-content-type-options': 'nosniff',
    });
  },
);

it('refuses bad uploads by name, and records nothing of them', async () => {
  const book = await server.openBook();
  const send = async (query, body, type = 'text/plain', name = book.book) => {
    const answer = await server.request('POST', `/v1/books/${name}/attachments?${query}`, body, {
      'content-type': type,
    });
    return [answer.status, answer.body.field ?? answer.body.code];
  };
  expect(await send('name=a', '')).toEqual([400, 'body']);
  expect(await send('name=a', Buffer.alloc(25 * 2 ** 20 + 1))).toEqual([413, 'body']);
  expect(await send('name=a%0D%0Ab', 'x')).toEqual([400, 'name']);
  expect(await send('name=a&colour=red', 'x')).toEqual([400, 'colour']);
  expect(await send('name=a', 'x', 'no type')).toEqual([400, 'Content-Type']);
  expect(await send('name=a', 'x', 'multipart/form-data; boundary=a')).toEqual([400, 'Content-Type']);
  expect(await send('name=a&to=bill-9', 'x')).toEqual([422, 'to']);
  expect(await send('name=a', 'x', 'text/plain', 'nobody')).toEqual([404, 'book_not_found']);
  await expect(book.post({ ...rent, attachments: [sha256('x')] })).rejects.toMatchObject(
    refusal('unknown_attachment'),
  );
  expect((await book.settings(latest)).position).toBe(1);
});

it('lists the files of an entry, with those added or removed later, also in a locked period', async () => {
  const { book, api } = await company();
  const lease = await upload(book, 'lease.pdf');
  const { id, position } = await book.post({ ...rent, attachments: [lease] });
  await book.lock('2025-03-31');
  const receipt = await upload(book, 'receipt.png', id);
  expect((await book.entry(id, latest)).attachments).toEqual([lease, receipt]);
  await book.attachments.detach(lease, { to: id, reason: 'Another flat' });
  expect(await namesOn(book, id)).toEqual(['receipt.png']);
  expect((await book.entry(id, { asOf: position })).attachments).toEqual([lease]);
  expect(sha256(await book.attachments.download(lease))).toBe(lease);
  await expect(book.attachments.detach(lease, { to: id })).rejects.toMatchObject(refusal('record_not_found'));
  await book.attachments.attach(lease, id);
  expect(await namesOn(book, id)).toEqual(['lease.pdf', 'receipt.png']);
  expect((await api.get(`audit/entries/${id}`)).steps.map(({ action }) => action)).toEqual([
    ...['posted', 'attach', 'detach', 'attach'],
  ]);
});

it("lists the files of a document, and shows them from the document's entry", async () => {
  const { book, api } = await company();
  await api.put('vendors/mill', { name: 'Mill' });
  const scan = await upload(book, 'scan.pdf');
  const draft = {
    party: 'mill',
    date: '2025-03-01',
    lines: [{ description: 'Flour', price: '80.00' }],
    approve: true,
  };
  await expect(api.post('bills', { ...draft, attachments: [sha256('x')] })).rejects.toMatchObject(
    refusal('unknown_attachment'),
  );
  const bill = await api.post('bills', { ...draft, attachments: [scan] });
  expect(bill.attachments).toEqual([scan]);
  const note = await upload(book, 'delivery.txt', bill.id);
  expect((await api.get(`bills/${bill.id}`)).attachments).toEqual([scan, note]);
  expect((await api.get('bills')).records[0].attachments).toEqual([scan, note]);
  const [{ entryId }] = (await book.register(latest)).rows;
  expect(await namesOn(book, entryId)).toEqual(['scan.pdf', 'delivery.txt']);
});

it("keeps a statement's original, and shows a bank line's receipt from its entry", async () => {
  const { book, api } = await company();
  const text = 'Date,Description,Amount\n2025-03-14,Stationer,-12.50\n';
  const job = await api.post('import-jobs', { name: 'march.csv', text, account: 'Assets:Bank' });
  const [line] = (await api.get('statement-lines')).records;
  await upload(book, 'pens.jpg', line.id);
  expect((await api.get(`import-jobs/${job.id}`)).attachments).toEqual([sha256(text)]);
  expect(Buffer.from(await book.attachments.download(sha256(text))).toString()).toBe(text);
  expect(await namesOn(book, line.id)).toEqual(['pens.jpg', 'march.csv']);
  const { id } = await book.post({
    date: '2025-03-12',
    postings: [
      { account: 'Assets:Bank', amount: { quantity: '-12.50', commodity: 'USD' } },
      { account: 'Expenses:Office' },
    ],
  });
  expect(await namesOn(book, id)).toEqual([]);
  await api.post(`import-jobs/${job.id}/match`);
  expect(await namesOn(book, id)).toEqual(['pens.jpg']);
});

it("keeps an e-invoice's original with its bill", async () => {
  const { book, api } = await company();
  const data = readFileSync(join(__dirname, '../fixtures/einvoices/original.xml'), 'utf8');
  const { document } = await book.business.publish({
    source: 'mail',
    id: '1',
    type: 'counterfoil.einvoice.purchase',
    data,
    rate: '1.1',
  });
  expect(document.kind).toBe('bill');
  expect((await book.attachments.list(document.id, latest)).attachments).toMatchObject([
    { id: sha256(data), mediaType: 'application/xml' },
  ]);
  expect(Buffer.from(await book.attachments.download(sha256(data))).toString()).toBe(data);
  // A backup finds it in the log, and the writer knows it too.
  expect((await api.log()).flatMap((event) => attachmentIn(JSON.stringify(event))?.id ?? [])).toEqual([
    sha256(data),
  ]);
  await book.post({ ...rent, attachments: [sha256(data)] });
});

it('lets a publisher upload but not attach afterwards, and an auditor only read', async () => {
  const book = await server.openBook();
  const as = async (role) =>
    new BookClient(
      { url: server.url, token: (await book.access.createToken({ name: role, role })).token },
      book.book,
    );
  const [publisher, auditor] = [await as('publisher'), await as('auditor')];
  const { id } = await publisher.post({ ...rent, attachments: [await upload(publisher, 'a.txt')] });
  await expect(upload(publisher, 'b.txt', id)).rejects.toMatchObject(refusal('forbidden'));
  await expect(upload(auditor, 'b.txt')).rejects.toMatchObject(refusal('forbidden'));
  expect(await namesOn(auditor, id)).toEqual(['a.txt']);
});

it('never serves a swapped file, and takes the original again', async () => {
  const book = await server.openBook();
  const id = await upload(book, 'receipt.txt');
  const store = new Database(join(server.folder, 'attachments.sqlite'));
  store
    .prepare('UPDATE attachment_parts SET bytes = ? WHERE id = ?')
    .run(Buffer.from('The bytes of another.txt'), id);
  await expect(book.attachments.download(id)).rejects.toMatchObject(refusal('attachment_changed'));
  await upload(book, 'receipt.txt');
  expect(sha256(await book.attachments.download(id))).toBe(id);
  store.prepare('DELETE FROM attachment_parts WHERE id = ?').run(id);
  store.close();
  await expect(book.attachments.download(id)).rejects.toMatchObject(refusal('attachment_missing'));
});
