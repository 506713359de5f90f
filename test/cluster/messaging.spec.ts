import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createBalanceProjector } from '@counterfoil/balance-projector';
import { InboxConsumer } from '@counterfoil/command';
import { createDocumentProjector } from '@counterfoil/document-projector';
import { openPostgresEventStore, openPostgresSnapshotStore } from '@counterfoil/event-store/postgres';
import { openKafkaBroker } from '@counterfoil/messaging/kafka';
import { openPublishedPositions, openRefusalMemory } from '@counterfoil/messaging/postgres';
import { Postgres } from '@counterfoil/postgres';
import { createPriceProjector } from '@counterfoil/price-projector';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Relay } from '@counterfoil/relay';
import { Kafka, logLevel } from 'kafkajs';
import { openPostgresProjectionStores } from '../../apps/cli/src/cluster-projections';
import { freePort } from '../../apps/cli/src/local-cluster/processes';
import { replicaOf } from '../../apps/cli/src/local-cluster/replicas';
import { totalsOf, transfer } from '../support/books';
import { cloudEvent } from '../support/cloud-events';
import { describeIf } from '../support/oracles';
import { program } from '../support/program';
import { replicaOn } from '../support/replica';
import { closedAfterEach, scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';
import { logOf, readiness, token } from './support/cluster';
import { balancesFrom, hasKcat, kcatOn } from './support/kcat';
import { closedAfterAll, hasDocker, startKafka, startPostgres } from './support/servers';

const parts = closedAfterAll();
const own = closedAfterEach();
const folder = scratchFolder();
const [certificate, key] = [join(folder, 'certificate.pem'), join(folder, 'key.pem')];
const password = 'only-for-this-test';
const listeners = {};
let postgres, kafka;

/** One self-signed certificate stands for the broker, its client and their authority. */
async function secureListeners() {
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
    { stdio: 'ignore' },
  );
  writeFileSync(join(folder, 'both.pem'), readFileSync(key, 'utf8') + readFileSync(certificate, 'utf8'));
  Object.assign(listeners, { SASL_SSL: await freePort(), SSL: await freePort() });
  const scram = 'org.apache.kafka.common.security.scram.ScramLoginModule required;';
  const settings = {
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': join(folder, 'both.pem'),
    'ssl.truststore.type': 'PEM',
    'ssl.truststore.location': certificate,
    'listener.name.ssl.ssl.client.auth': 'required',
    'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
    'listener.name.sasl_ssl.plain.sasl.jaas.config': `org.apache.kafka.common.security.plain.PlainLoginModule required user_books="${password}";`,
    'listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config': scram,
    'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config': scram,
  };
  const formatOptions = [256, 512].flatMap((bits) => [
    '--add-scram',
    `SCRAM-SHA-${bits}=[name=books,password=${password}]`,
  ]);
  return { listeners, settings, formatOptions };
}

beforeAll(async () => {
  postgres = await startPostgres(parts);
  kafka = await startKafka(parts, hasDocker ? undefined : await secureListeners());
}, 600_000);

describe('the Kafka consumer', () => {
  const brokerFor = (prefix) =>
    own(
      openKafkaBroker({ brokers: [kafka.brokers], prefix, partitions: 1, sessionMs: 6000 }, () => undefined),
    );
  const values = Array.from({ length: 3000 }, (_, index) => `${index} ${'é'.repeat(index % 200)}`);
  const messages = values.map((value) => ({ key: 'b', value }));

  // A topic with a codec of its own has the broker compress, with the library that Java producers use.
  it.each(['gzip', 'snappy', 'lz4', 'zstd'])("reads %s as Kafka's Java library writes it", async (codec) => {
    const admin = new Kafka({ brokers: [kafka.brokers], logLevel: logLevel.NOTHING }).admin();
    const topic = { topic: `${codec}.inbox`, configEntries: [{ name: 'compression.type', value: codec }] };
    await admin.createTopics({ topics: [topic], waitForLeaders: false }).finally(() => admin.disconnect());
    const [broker, received] = [brokerFor(`${codec}.`), new Set()];
    await eventually(() => broker.publish('inbox', messages));
    own(
      broker.consume('inbox', 'test', async (run) =>
        run.forEach(({ value }) => received.add(value.toString())),
      ),
    );
    await eventually(() => expect([...received]).toEqual(values));
  });

  (hasKcat ? it : it.skip).each([
    ['150,000 messages', 'zstd', 150_000, 1, { x: 150_000 }],
    ...['gzip', 'lz4', 'zstd'].map((codec) => [
      `140 MB as ${codec}`,
      codec,
      140,
      1_000_000,
      {
        'the messages at the offsets 1 to 140 were not read: their batch unpacks to more than 134217728 bytes': 1,
      },
    ]),
  ])('gets past one batch of %s, which needs kcat', async (name, codec, lines, length, expected) => {
    const prefix = `${name.replace(/\W/g, '')}.`;
    const [broker, received] = [brokerFor(prefix), new Map()];
    await eventually(() => broker.publish('inbox', [{ key: 'b', value: 'before' }]));
    const input = Buffer.from(`${'x'.repeat(length)}\n`.repeat(lines));
    // The batch leaves when it has every line.
    const settings = [
      `batch.num.messages=${lines}`,
      'linger.ms=60000',
      'queue.buffering.max.messages=200000',
      'batch.size=200000000',
      'message.max.bytes=200000000',
    ];
    await kcatOn(kafka.brokers, prefix).publish('inbox', 'b', input, [
      '-z',
      codec,
      ...settings.flatMap((setting) => ['-X', setting]),
    ]);
    await broker.publish('inbox', [{ key: 'b', value: 'after' }]);
    const note = async (run) =>
      run.forEach(({ offset, value, unreadable }) => received.set(offset, unreadable ?? value.toString()));
    own(broker.consume('inbox', 'test', note));
    await eventually(() => expect([...received.values()].at(-1)).toBe('after'));
    const counts = {};
    for (const text of received.values()) counts[text] = (counts[text] ?? 0) + 1;
    expect(counts).toEqual({ before: 1, ...expected, after: 1 });
  });

  it('passes over aborted transactions that overlap', async () => {
    const [broker, received] = [brokerFor('aborted.'), []];
    await eventually(() => broker.publish('inbox', [{ key: 'b', value: 'before' }]));
    const client = new Kafka({
      brokers: [kafka.brokers],
      logLevel: logLevel.NOTHING,
      retry: { retries: 10, initialRetryTime: 200, maxRetryTime: 2000 },
    });
    const transactions = [];
    for (const value of ['first aborted', 'second aborted', 'committed']) {
      const producer = client.producer({ transactionalId: value, idempotent: true, maxInFlightRequests: 1 });
      own({ close: () => producer.disconnect() });
      await producer.connect();
      transactions.push(await producer.transaction());
      await transactions.at(-1).send({ topic: 'aborted.inbox', messages: [{ key: 'b', value }] });
    }
    // The broker lists them as they ended, so the one that began later comes first.
    await transactions[1].abort();
    await new Promise((resolve) => setTimeout(resolve, 500));
    await transactions[0].abort();
    await transactions[2].commit();
    await broker.publish('inbox', [{ key: 'b', value: 'after' }]);
    own(
      broker.consume(
        'inbox',
        'test',
        async (run) => void received.push(...run.map(({ value }) => String(value))),
      ),
    );
    await eventually(() => expect(received).toContain('after'));
    expect(received).toEqual(['before', 'committed', 'after']);
  });

  it('gives a handler that fails the same messages again, whatever it throws', async () => {
    const [broker, received] = [brokerFor('retry.'), new Set()];
    const faults = [
      undefined,
      new TypeError('a bug'),
      new SyntaxError('another'),
      ...Array(6).fill(new Error('an outage')),
    ];
    await eventually(() => broker.publish('inbox', messages));
    const handle = async (run) => {
      const fault = faults.shift();
      if (fault) throw fault;
      for (const { value } of run) received.add(value.toString());
    };
    own(broker.consume('inbox', 'test', handle));
    await eventually(() => expect([faults, [...received]]).toEqual([[], values]));
  });
});

describeIf(
  !hasDocker,
  'the container has no secure listeners; set COUNTERFOIL_TEST_DOCKER=false',
  'a service on a secured broker',
  () => {
    const tls = { COUNTERFOIL_KAFKA_TLS: 'true', COUNTERFOIL_KAFKA_CA_FILE: certificate };
    const sasl = (mechanism, secret = password) => ({
      COUNTERFOIL_KAFKA_SASL_MECHANISM: mechanism,
      COUNTERFOIL_KAFKA_SASL_USERNAME: 'books',
      COUNTERFOIL_KAFKA_SASL_PASSWORD: secret,
    });
    async function start(listener, settings) {
      const environment = {
        COUNTERFOIL_ADMIN_TOKEN: token,
        COUNTERFOIL_POSTGRES_URL: postgres.url,
        COUNTERFOIL_KAFKA_BROKERS: `127.0.0.1:${listeners[listener]}`,
        ...settings,
      };
      const replica = await replicaOf('price-projector', 'secured', {
        program,
        folder: scratchFolder(),
        environment,
      });
      own({ close: () => replica.server.stop() });
      await replica.server.start();
      return replica;
    }

    it.each([
      ...['plain', 'scram-sha-256', 'scram-sha-512'].map((mechanism) => [
        mechanism,
        'SASL_SSL',
        sasl(mechanism),
      ]),
      ['a certificate', 'SSL', { COUNTERFOIL_KAFKA_CERT_FILE: certificate, COUNTERFOIL_KAFKA_KEY_FILE: key }],
    ])('joins its group over TLS with %s', async (_, listener, settings) => {
      const replica = await start(listener, { ...tls, ...settings });
      await eventually(async () => expect((await readiness(replica)).status).toBe('ok'));
    });

    it.each([
      ['a wrong password', { ...tls, ...sasl('plain', 'not-the-password') }, /authentication failed/i],
      [
        'a broker that it cannot trust',
        { COUNTERFOIL_KAFKA_TLS: 'true', ...sasl('plain') },
        /self.signed certificate/,
      ],
    ])('is not ready with %s, and logs why', async (_, settings, cause) => {
      const replica = await start('SASL_SSL', settings);
      await eventually(() => expect(logOf(replica).at(-1).msg).toMatch(cause));
      expect((await readiness(replica)).code).toBe(503);
      expect(JSON.stringify(logOf(replica))).not.toContain(settings.COUNTERFOIL_KAFKA_SASL_PASSWORD);
    });
  },
);

/** These need a failure at one exact step, so they record what is published instead of using the broker. */
describe('after a failure half way', () => {
  let database, eventStore, snapshots, published;
  const recorder = {
    publish: async (topic, messages) =>
      void published.push(...messages.map(({ value }) => ({ topic, ...JSON.parse(value) }))),
  };
  beforeEach(async () => {
    database = own(new Postgres(await postgres.createDatabase(), 8));
    [eventStore, snapshots, published] = [
      await openPostgresEventStore(database),
      await openPostgresSnapshotStore(database),
      [],
    ];
  });

  const deposit = transfer('10', { from: 'Income', to: 'Assets:Bank' });
  const delivered = (...entries) =>
    entries.map((entry, offset) => ({
      ...{ topic: 'inbox', partition: 0, offset: String(offset), key: Buffer.from('b'), headers: {} },
      value: Buffer.from(JSON.stringify(cloudEvent(`m${offset}`, entry))),
    }));
  async function inboxOn(snapshotStore) {
    const service = own(replicaOn(eventStore, snapshotStore, { snapshotInterval: 1 }));
    await service.open();
    await service.setFloor('0');
    return new InboxConsumer(service.commands, await openRefusalMemory(database), recorder);
  }

  it('the inbox refuses again what it has refused, though the book would now take it', async () => {
    const inbox = await inboxOn(snapshots);
    for (let delivery = 0; delivery < 2; delivery++) await inbox.handle(delivered(transfer('10'), deposit));
    expect(published.map(({ data }) => data.problem?.code ?? data.position)).toEqual([
      'below_floor',
      3,
      'below_floor',
      3,
    ]);
    expect(published[2]).toEqual(published[0]);
  });

  it('the inbox answers for a batch that could not be read', async () => {
    const [message] = delivered(deposit);
    await (await inboxOn(snapshots)).handle([{ ...message, key: undefined, unreadable: 'too large' }]);
    expect(published).toMatchObject([{ data: { problem: { status: 413, detail: 'too large' } } }]);
  });

  it('the inbox does not refuse a message for want of an earlier one that met an outage', async () => {
    let outages = 1;
    const factLists = (book, topics, position) =>
      topics.some((topic) => topic.endsWith('m0')) && outages-- > 0
        ? Promise.reject(new Error('an outage'))
        : snapshots.factLists(book, topics, position);
    const inbox = await inboxOn({ ...snapshots, factLists });
    await expect(inbox.handle(delivered(deposit, transfer('10')))).rejects.toThrow('an outage');
    await inbox.handle(delivered(deposit, transfer('10')));
    expect(published.map(({ data }) => data.position)).toEqual([3, 4]);
  });

  it('the relay leaves no consumer with a balance that has since changed back', async () => {
    const service = own(replicaOn(eventStore, snapshots));
    const [stores, readModels] = [
      await openPostgresProjectionStores(database),
      await openPostgresReadModels(database),
    ];
    const post = async (entry) => {
      await service.post(entry);
      await createBalanceProjector(eventStore, stores.balances).catchUp('b');
      await createPriceProjector(eventStore, stores.prices).catchUp('b');
      await createDocumentProjector(eventStore, stores.records).catchUp('b');
    };
    await service.open();
    await post(transfer('5'));
    let losses = 1;
    const publish = async (topic, messages) => {
      await recorder.publish(topic, messages);
      if (topic !== 'balances' || losses-- < 1) return;
      await post(transfer('5', { from: 'Expenses:Rent', to: 'Expenses:Tax' }));
      throw new Error('the acknowledgement was lost');
    };
    const positions = await openPublishedPositions(database);
    own(
      new Relay({
        eventStore,
        readModels,
        broker: { publish },
        published: positions,
        log: () => undefined,
      }).start(),
    );
    await eventually(async () => expect((await positions.get('balances', ['b'])).get('b').position).toBe(3));
    const balances = balancesFrom(published.filter(({ topic }) => topic === 'balances'));
    expect(totalsOf(balances, 'own')).toEqual({ 'Assets:Bank': '-5 USD', 'Expenses:Tax': '5 USD' });
  });
});
