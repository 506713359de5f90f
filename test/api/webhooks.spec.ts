import { createHmac } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeDatabase } from '@counterfoil/sqlite';
import { eventsOf, transfer } from '../support/books';
import { useReceiver } from '../support/receiver';
import { useServer } from '../support/server';
import { eventually } from '../support/waiting';

const receiver = useReceiver();
const destinations = { origins: [], networks: [] };
beforeAll(() => void destinations.origins.push(receiver.origin));
const server = useServer({ destinations, deliveryTimes: { pollMs: 20, firstRetryMs: 40, timeoutMs: 1_500 } });

async function subscribed(path, more = {}, book?) {
  const { book: name } = book ?? (await server.openBook());
  const current = () => server.book(name);
  const { id, secret } = await current().access.createWebhook({ url: receiver.origin + path, ...more });
  const standing = async () => (await current().access.webhooks()).webhooks.find((other) => other.id === id);
  const reaches = (state) => eventually(async () => expect(await standing()).toMatchObject(state), 20_000);
  return { current, id, secret, standing, reaches };
}

async function restart(meanwhile) {
  await server.stop();
  meanwhile();
  await server.start();
}

it('sends the lines of the log in order, signed, and only to their own book', async () => {
  const { current, secret, standing, reaches } = await subscribed('/signed', { after: 0 });
  await (await server.openBook()).post(transfer('1'));
  await Promise.all(
    Array.from({ length: 30 }, () => current().post({ ...transfer('2'), description: 'Café 東京' })),
  );
  await reaches({ position: 31, failures: 0 });
  expect(receiver.at('/signed').map(({ body }) => JSON.parse(body))).toEqual(await eventsOf(current()));
  for (const { headers, body } of receiver.at('/signed')) {
    const signed = `${JSON.parse(body).id}.${headers['webhook-timestamp']}.${body}`;
    const signature = createHmac('sha256', Buffer.from(secret.slice(6), 'base64'))
      .update(signed)
      .digest('base64');
    expect([headers['webhook-id'], headers['webhook-signature']]).toEqual([
      JSON.parse(body).id,
      `v1,${signature}`,
    ]);
  }
  expect(await standing()).not.toHaveProperty('secret');
});

it('sends only the kinds of record that were asked for', async () => {
  const { current, reaches } = await subscribed('/customers', { kinds: ['customer'] });
  const add = async (list) =>
    (await server.request('POST', `/v1/books/${current().book}/${list}`, { name: 'Northwind' })).body;
  await current().post(transfer('1'));
  const [{ id }, { position }] = [await add('customers'), await add('vendors')];
  await reaches({ position });
  expect(receiver.at('/customers').map(({ body }) => JSON.parse(body))).toMatchObject([
    { type: 'RecordChanged', data: { kind: 'customer', id, record: { name: 'Northwind' } } },
  ]);
});

it('tells what happened to documents, by the numbers and ids of their sender', async () => {
  const book = await server.openBook({ currency: 'USD' });
  const all = await subscribed('/documents', { topic: 'documents' }, book);
  const paid = await subscribed('/paid', { types: ['counterfoil.invoice.paid'] }, book);
  const publish = (type, data) =>
    book.business.publish({ source: 'erp', id: `message-${data.number}`, type: `counterfoil.${type}`, data });
  const stated = (number, net) => ({
    number,
    date: '2025-03-02',
    party: { name: 'Harbour Cafe' },
    lines: [{ net }],
    net,
    tax: '0',
    gross: net,
  });
  const pay = (number, amount, document) =>
    publish('payment', { number, amount, date: '2025-03-20', allocations: [{ document }] });
  for (const number of ['A', 'B', 'C']) await publish('invoice', stated(number, '100.00'));
  await pay('P1', '40.00', 'A');
  await pay('P2', '60.00', 'A');
  await publish('credit-note', { ...stated('N1', '100.00'), document: 'B' });
  await book.business.create('invoices', {
    party: (await book.business.get('invoices', 'A', { minPosition: 'latest' })).party,
  });
  const { position } = await book.business.act('invoices', 'C', 'void', { date: '2025-04-01' });
  await Promise.all([all.reaches({ position }), paid.reaches({ position, topic: 'documents' })]);

  const events = receiver.at('/documents').map(({ body }) => JSON.parse(body));
  const told = events.map(({ type, data }) => [
    type.slice('counterfoil.'.length),
    data.number,
    data.open ?? data.amount,
  ]);
  expect(told.filter(([type]) => type.startsWith('invoice'))).toEqual([
    ...['A', 'B', 'C'].map((number) => ['invoice.approved', number, '100.00']),
    ['invoice.partly-paid', 'A', '60.00'],
    ['invoice.paid', 'A', '0.00'],
    ['invoice.credited', 'B', '0.00'],
    ['invoice.voided', 'C', '0.00'],
  ]);
  expect(told.filter(([type]) => !type.startsWith('invoice'))).toEqual([
    ['payment.recorded', 'P1', '40.00'],
    ['payment.recorded', 'P2', '60.00'],
    ['credit-note.approved', 'N1', '100.00'],
  ]);
  const [{ headers, body }, ...more] = receiver.at('/paid');
  expect([more, headers['content-type'], headers['webhook-id']]).toEqual([
    [],
    'application/cloudevents+json',
    JSON.parse(body).id,
  ]);
  expect(JSON.parse(body).data).toMatchObject({
    ...{ source: 'erp', messageId: 'message-A', date: '2025-03-20', by: { number: 'P2' } },
    ...{ gross: '100.00', paid: '100.00', change: '-60.00' },
  });
});

it.each([
  [{ types: ['EntryPosted', 'counterfoil.invoice.paid'] }, 'EntryPosted is not on the topic documents'],
  [{ topic: 'documents', kinds: ['customer'] }, 'no events of the kind customer'],
])('refuses %j, which nothing could pass', (filter, cause) =>
  expect(subscribed('/none', filter)).rejects.toThrow(cause),
);

it('retries ever more slowly, and sends nothing past the event that fails', async () => {
  receiver.answers['/flaky'] = (response, count) =>
    count === 2 ? response.destroy() : response.writeHead(count > 1 && count < 6 ? 500 : 200).end();
  const { current, reaches } = await subscribed('/flaky');
  await current().postBatch(['1', '2', '3'].map((quantity) => transfer(quantity)));
  await reaches({ position: 4, failures: 0 });
  expect(receiver.positionsAt('/flaky')).toEqual([2, 3, 3, 3, 3, 3, 4]);
  const [fourth, fifth] = receiver.at('/flaky').slice(4);
  expect(fifth.time - fourth.time).toBeGreaterThanOrEqual(40 * 8 * 0.75 - 1);
});

it('holds up no command and no other webhook for a receiver that hangs, redirects or never stops', async () => {
  receiver.answers['/hangs'] = () => undefined;
  receiver.answers['/moved'] = (response) =>
    response.writeHead(307, { location: `${receiver.origin}/elsewhere` }).end();
  receiver.answers['/endless'] = (response) => response.writeHead(200).write(Buffer.alloc(1_000_000));
  const hangs = await subscribed('/hangs');
  const moved = await subscribed('/moved', {}, hangs.current());
  const endless = await subscribed('/endless', { types: ['EntryPosted'] }, hangs.current());
  await hangs.current().open({ name: 'Acme' });
  await hangs.current().post(transfer('1'));
  await endless.reaches({ position: 3 });
  await moved.reaches({ position: 1, lastError: 'it answered 307, and redirects are not followed' });
  await hangs.reaches({ position: 1, lastError: 'it did not answer in 1500 ms' });
  expect([receiver.positionsAt('/endless'), receiver.positionsAt('/elsewhere')]).toEqual([[3], []]);
  for (const { id } of [hangs, moved]) await hangs.current().access.removeWebhook(id);
  expect((await hangs.current().access.webhooks()).webhooks).toMatchObject([{ id: endless.id }]);
});

it('goes on after a restart, sends nothing on a rebuild, and repeats on request', async () => {
  const { current, id, reaches } = await subscribed('/durable');
  await current().post(transfer('1'));
  await reaches({ position: 2 });
  await restart(() => removeDatabase(join(server.folder, 'read-models.sqlite')));
  await current().post(transfer('2'));
  await reaches({ position: 3 });
  expect(receiver.positionsAt('/durable')).toEqual([2, 3]);
  await current().access.retryWebhook(id, { after: 1 });
  await reaches({ position: 3 });
  expect(receiver.positionsAt('/durable')).toEqual([2, 3, 2, 3]);
});

it('stops when the log is restored to before its position', async () => {
  const { current, reaches } = await subscribed('/restored');
  const [log, copy] = ['events.sqlite', 'copy'].map((name) => join(server.folder, name));
  await restart(() => copyFileSync(log, copy));
  await current().post(transfer('1'));
  await reaches({ position: 2 });
  await restart(() => (removeDatabase(log), copyFileSync(copy, log)));
  await current().postBatch([transfer('5'), transfer('6')]);
  await reaches({ position: 2, lastError: expect.stringContaining('restore') });
  expect(receiver.positionsAt('/restored')).toEqual([2]);
});

it('refuses a destination that is not allowed, also one that was', async () => {
  const { current, id, reaches } = await subscribed('/withdrawn');
  destinations.origins.pop();
  await expect(subscribed('/new')).rejects.toMatchObject({ problem: { status: 400, field: 'url' } });
  await current().post(transfer('1'));
  await reaches({ position: 1, lastError: expect.stringContaining('has not listed') });
  expect(receiver.at('/withdrawn')).toEqual([]);
  destinations.origins.push(receiver.origin);
  await current().access.retryWebhook(id);
  await reaches({ position: 2, failures: 0 });
});

it("is out of another book's reach, and refuses filters that could never match", async () => {
  const { id } = await subscribed('/own');
  const { access } = await server.openBook();
  for (const call of [access.removeWebhook, access.retryWebhook])
    await expect(call.call(access, id)).rejects.toMatchObject({ problem: { status: 404 } });
  for (const fault of [{ types: ['EntryPost'] }, { kinds: ['invoices'] }, { after: 2 }])
    await expect(subscribed('/own', fault)).rejects.toMatchObject({
      problem: { field: Object.keys(fault)[0] },
    });
});

it.each(['webhooks', 'tokens'])('pays no heed to a body when one of its %s is deleted', async (list) => {
  const { book } = await server.openBook();
  const { body } = await server.request('DELETE', `/v1/books/${book}/${list}/none`, { id: 'none' });
  expect(body.code).toBe(`${list.slice(0, -1)}_not_found`);
});
