import { readFileSync } from 'node:fs';
import { openPostgresTables } from '@counterfoil/access/postgres';
import { BookClient, ServerClient } from '@counterfoil/client';
import { Postgres } from '@counterfoil/postgres';
import { accessContract } from '../../libs/platform/access/test/contract';
import { eventsOf, transfer } from '../support/books';
import { useReceiver } from '../support/receiver';
import { closedAfterEach } from '../support/scratch';
import { eventually } from '../support/waiting';
import { metric, token, useCluster } from './support/cluster';

const receiver = useReceiver();
const cluster = useCluster(() => ({
  COUNTERFOIL_WEBHOOK_DESTINATIONS: receiver.origin,
  COUNTERFOIL_KAFKA_SOURCES: 'erp=acme',
  COUNTERFOIL_LOG_LEVEL: 'debug',
}));
const own = closedAfterEach();
const secrets = [token];

describe('on PostgreSQL', () => {
  let url;
  beforeEach(async () => void (url = await cluster.postgres.createDatabase()));
  accessContract((schema) => openPostgresTables(own(new Postgres(url, 2)), schema));
});

it('revokes a token on every replica, and ends its streams there', async () => {
  const book = await cluster.openBook();
  const made = await book.access.createToken({ name: 'clerk', role: 'bookkeeper' });
  secrets.push(made.token);
  const on = ({ url }) => new BookClient({ url, token: made.token }, book.book);
  const tryAll = () =>
    Promise.allSettled([
      ...cluster.of('command').map((replica) => on(replica).post(transfer('1'))),
      ...cluster.of('report').map((replica) => on(replica).balance()),
    ]);
  const streams = cluster.of('report').map((replica) => on(replica).watchBalance()[Symbol.asyncIterator]());
  for (const stream of streams) await stream.next();
  expect((await tryAll()).map(({ status }) => status)).toEqual(Array(4).fill('fulfilled'));
  await on(cluster).post(transfer('5'));
  for (const stream of streams) while ((await stream.next()).value.position < 4);
  const ends = Promise.allSettled(streams.map((stream) => stream.next()));
  await book.access.revokeToken(made.id);
  expect((await tryAll()).map(({ reason }) => reason?.problem.status)).toEqual([401, 401, 401, 401]);
  expect((await ends).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
});

it('serves the dashboard and signs in through the proxy', async () => {
  expect(await (await fetch(`${cluster.url}/books/acme`)).text()).toBe(
    readFileSync('dist/dashboard/index.html', 'utf8'),
  );
  const as = (secret) => new ServerClient({ url: cluster.url, token: secret });
  const { code } = await as(token).createSignInCode();
  const session = (await as(code).signIn()).token;
  secrets.push(code, session);
  await expect(as(code).signIn()).rejects.toMatchObject({ problem: { status: 401 } });
  expect([(await as(session).me()).actor, (await as(session).me()).actor]).toEqual(['admin', 'admin']);
});

it('lets a Kafka source write only to its books', async () => {
  const [acme, other] = [await cluster.openBook('acme'), await cluster.openBook('other')];
  const message = (source) => ({
    specversion: '1.0',
    source,
    id: '1',
    type: 'counterfoil.entry',
    data: transfer('1'),
  });
  await cluster.kcat.publish('inbox', 'acme', [message('shop'), message('erp')]);
  await cluster.kcat.publish('inbox', 'other', [message('erp')]);
  const outcomes = async (book) =>
    (await cluster.kcat.read('outcomes', book)).map(({ data }) => data.problem?.code ?? data.outcome);
  await eventually(async () =>
    expect([await outcomes('acme'), await outcomes('other')]).toEqual([
      ['forbidden', 'accepted'],
      ['forbidden'],
    ]),
  );
  expect([(await eventsOf(acme)).at(-1).actor, (await eventsOf(other)).length]).toEqual(['kafka:erp', 1]);
});

it('sends a webhook once from two relays, and in order when the sender is killed', async () => {
  const book = await cluster.openBook();
  const { secret } = await book.access.createWebhook({ url: `${receiver.origin}/hook?key=in-the-url` });
  secrets.push(secret, 'in-the-url');
  const sent = () => receiver.positionsAt('/hook?key=in-the-url');
  const upTo = (last) => Array.from({ length: last - 1 }, (_, index) => index + 2);
  const reaches = (position) =>
    eventually(async () => expect((await book.access.webhooks()).webhooks).toMatchObject([{ position }]));
  for (let count = 0; count < 50; count++) await book.post(transfer('1'));
  await reaches(51);
  expect(sent()).toEqual(upTo(51));

  receiver.answers['/hook?key=in-the-url'] = (response) => setTimeout(() => response.end(), 50);
  const relays = cluster.of('relay');
  const counts = () =>
    Promise.all(relays.map((relay) => metric(relay, 'webhook_attempts_total{outcome="delivered"}')));
  const before = await counts();
  await book.postBatch(Array.from({ length: 100 }, () => transfer('1')));
  const sender = await eventually(async () => {
    const busy = (await counts()).findIndex((count, index) => count > before[index]);
    expect(busy).toBeGreaterThanOrEqual(0);
    return relays[busy];
  });
  await sender.server.stop('SIGKILL');
  expect(sent().length).toBeLessThan(150);
  await reaches(151);
  expect([...new Set(sent())]).toEqual(upTo(151));
});

it('has put no secret into a log', () => {
  const logs = cluster.replicas.map(({ server }) => readFileSync(server.launch.logFile, 'utf8')).join('');
  expect(logs).toContain('/v1/sessions');
  expect(secrets.filter((secret) => logs.includes(secret))).toEqual([]);
});
