import { randomBytes } from 'node:crypto';
import { openPostgresAttachmentStore } from '@counterfoil/attachment-store/postgres';
import { BookClient } from '@counterfoil/client';
import { openPostgresEventStore } from '@counterfoil/event-store/postgres';
import { Postgres } from '@counterfoil/postgres';
import { eventsOf, textOf, transfer } from '../support/books';
import { useProgram } from '../support/program';
import { eventually } from '../support/waiting';
import { metric, token, useCluster } from './support/cluster';

const cluster = useCluster();
const { run, serve } = useProgram();
const ok = { status: 0, stderr: '' };
const on = ({ url }, line) =>
  run(line.split(' '), { env: { ...cluster.environment, COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: token } });

async function auditReportsOf(book) {
  await eventually(() => book.settings({ minPosition: 'latest' }));
  const events = await eventsOf(book);
  const reports = [
    await book.audit.restatement({ since: events.length >> 1, account: 'Assets', limit: 20 }),
    await book.audit.exceptions({ limit: 1000 }),
    await book.audit.log({ limit: 5 }),
    await book.audit.checkChain(),
  ];
  for (const { type, id, data } of events.slice(-40)) {
    if (type === 'EntryPosted') reports.push(await book.audit.entryHistory(id));
    if (type === 'RecordChanged') reports.push(await book.audit.recordHistory(data.kind, data.id));
  }
  return reports;
}

it('restores a backup into the cluster, answers an auditor alike, and is backed up in turn', async () => {
  const embedded = await serve(['--demo'], { COUNTERFOIL_ADMIN_TOKEN: token });
  const [original, copy] = [new BookClient({ url: embedded.url, token }, 'demo'), cluster.book('demo')];
  const { id } = (await eventsOf(original)).findLast(
    ({ type, data }) => type === 'EntryPosted' && !data.document,
  );
  const content = randomBytes(3_000_000);
  const scan = await original.attachments.upload({ name: 'scan.pdf', content, to: id });
  await original.reverse(id);
  await original.lock((await eventsOf(original)).at(-1).data.date);
  await original.reopen('A late bill');
  expect(await on(embedded, 'backup saved')).toMatchObject(ok);
  expect(await on(cluster, 'restore saved --to cluster')).toMatchObject(ok);
  expect(await auditReportsOf(copy)).toEqual(await auditReportsOf(original));

  expect(content.equals(await copy.attachments.download(scan.id))).toBe(true);

  await copy.recordPrice({
    date: '2020-01-01',
    commodity: 'XAU',
    price: { quantity: '1500', commodity: 'USD' },
  });
  expect(await on(cluster, 'audit --book demo')).toMatchObject(ok);
  expect(await on(cluster, 'backup saved')).toMatchObject({
    ...ok,
    stdout: expect.stringContaining('saved 1 event,'),
  });
  const note = await copy.attachments.upload({ name: 'note.txt', content: Buffer.from('Paid'), to: id });
  expect((await copy.entry(id, { minPosition: note.position })).attachments).toEqual([scan.id, note.id]);
  expect(await on(cluster, 'backup saved')).toMatchObject(ok);
  const url = await cluster.postgres.createDatabase();
  expect(await on(cluster, `restore saved --to ${url}`)).toMatchObject(ok);
  const database = cluster.parts.own(new Postgres(url, 1));
  const files = await openPostgresAttachmentStore(database);
  expect(String(await files.get('demo', { id: note.id, size: 4 }))).toBe('Paid');
  const restored = await openPostgresEventStore(database);
  expect(`${(await restored.read('demo', 0, 100_000)).join('\n')}\n`).toBe(await textOf(copy.events()));
});

it('stops writes to a book whose rows were edited, and to no other', async () => {
  const [sound, edited] = [await cluster.openBook(), cluster.book('edited', cluster.of('command')[0])];
  await edited.open();
  await edited.post(transfer('1'));
  await cluster.parts.own(new Postgres(cluster.environment.COUNTERFOIL_POSTGRES_URL, 1)).query(
    `ALTER TABLE events DISABLE TRIGGER USER;
     UPDATE events SET line = replace(line, 'Rent', 'Fees') WHERE book = 'edited'`,
  );
  await expect(cluster.book('edited', cluster.of('command')[1]).post(transfer('2'))).rejects.toMatchObject({
    problem: { code: 'log_damaged', position: 2 },
  });
  expect(await cluster.book('edited').audit.checkChain()).toMatchObject({
    state: 'broken',
    fault: { position: 2 },
  });
  expect(await metric(cluster.of('command')[1], 'damaged_books')).toBe(1);
  expect((await sound.post(transfer('3'))).position).toBe(2);
});
