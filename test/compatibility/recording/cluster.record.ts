import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { closedAfterAll } from '../../cluster/support/servers';
import { useReceiver } from '../../support/receiver';
import { eventually } from '../../support/waiting';
import { fixedTime } from '../release/exchanges';
import { prepareServices, start } from '../release/services';
import { bank } from './bank-script';
import { standardChart } from './company-script';
import { ledger } from './ledger-script';
import { stock } from './order-script';
import { Recorder } from './recorder';
import { releasedProgram, save, saveLines } from './released-program';
import { openShop, payments } from './trade-script';

const parts = closedAfterAll();
const receiver = useReceiver();
const as = (token) => ({ headers: { authorization: `Bearer ${token}` } });

it('records a database whose relay, webhook and projectors are behind, and how they catch up', async () => {
  const { server, replicas, followers, databaseUrl, kcat } = await prepareServices(parts, {
    ...{ program: releasedProgram, startTime: fixedTime, webhookOrigin: receiver.origin },
  });
  await start(replicas);
  const recorder = new Recorder(server, (await server.request('GET', '/openapi.json')).body);
  const part = (book) => recorder.part(`cluster-${book}`, book);
  const chart = await standardChart(part('standard'));
  for (const script of [ledger, payments, stock, bank]) await script(part(script.name), chart);

  const shop = part('shop');
  await openShop(shop, chart);
  const clerk = await shop.post('tokens', { name: 'clerk', role: 'bookkeeper' });
  const auditor = await shop.post('/v1/tokens', { name: 'audit', role: 'auditor', books: ['*'] });
  const session = await shop.post('/v1/sessions', {}, as(clerk.token));
  const revoked = await shop.post('tokens', { name: 'gone', role: 'viewer' });
  await shop.delete(`tokens/${revoked.id}`);
  const { secret } = await shop.post('webhooks', { url: `${receiver.origin}/hook` });
  const lines = [{ description: 'Work', price: '100.00', taxCodes: ['VAT'] }];
  const sell = () =>
    shop.post('invoices', { party: 'cafe', date: '2026-03-01', approve: true, lines }, as(clerk.token));
  const message = async (topic) => (await kcat.read(topic, 'shop')).map(({ data }) => data);
  const caughtUp = (position) =>
    eventually(async () => {
      for (const topic of ['events', 'balances'])
        expect((await message(topic)).at(-1).position).toBe(position);
      expect((await server.request('GET', '/v1/books/shop/webhooks')).body.webhooks[0].position).toBe(
        position,
      );
    });

  const { id, position: reached } = await sell();
  await caughtUp(reached);
  await Promise.all(followers.map((replica) => replica.server.stop()));
  await sell();
  const { position: head } = await shop.post(`invoices/${id}/pay`, { date: '2026-03-10', amount: '50.00' });
  const options = ['--no-owner', '--no-privileges', '--rows-per-insert=1000', databaseUrl];
  // Lines that start with a backslash are for psql, and the test restores without it.
  const dump = execFileSync('pg_dump', options, { encoding: 'utf8', maxBuffer: 2 ** 28 }).replace(
    /^\\(un)?restrict .*$/gm,
    '',
  );

  await start(followers);
  await caughtUp(head);
  await shop.read('invoices', 'payments', 'aging?documents=true', 'journal', 'audit/chain', 'tokens');
  for (const { token } of [clerk, session, auditor]) await shop.get('balance', as(token));
  await shop.refused(401, 'GET', 'balance', undefined, as(revoked.token));
  await shop.refused(403, 'GET', 'tokens', undefined, as(clerk.token));
  expect(recorder.surprises).toEqual([]);

  const events = (await kcat.read('events', 'shop')).filter(({ data }) => data.position > reached);
  const balances = (await message('balances')).filter(({ position }) => position > reached);
  expect(receiver.positionsAt('/hook').slice(-events.length)).toEqual(
    events.map(({ data }) => data.position),
  );
  save('cluster.sql.gz', gzipSync(dump, { level: 9 }));
  saveLines(
    'cluster-answers.jsonl',
    recorder.exchanges.filter(({ step }) => !step.startsWith('cluster-standard/')),
  );
  saveLines('cluster-backlog.jsonl', [
    { book: 'shop', reached, head, token: clerk.token, secret, events, balances },
  ]);
});
