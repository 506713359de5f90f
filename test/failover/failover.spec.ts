/**
 * Two of every service, on three brokers and PostgreSQL with a synchronous standby, under load over 100 books,
 * through one failure after another. Then the books are checked. The second replicas are "far": they reach the
 * servers over wires that can be stalled. FAILOVER_STANDBY=async makes the promotion lose entries, and the run fail.
 * FAILOVER_BOOKS sets the number of books, and the load with it.
 */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { BookClient } from '@counterfoil/client';
import { verifyLog } from '@counterfoil/event-store';
import { replicaOf } from '../../apps/cli/src/local-cluster/replicas';
import { serviceNames } from '../../apps/cli/src/service-names';
import { metric, readiness, token } from '../cluster/support/cluster';
import { balancesFrom, kcatOn, logFrom } from '../cluster/support/kcat';
import { closedAfterAll } from '../cluster/support/servers';
import { textOf, totalsOf, wholeRegister } from '../support/books';
import { connectionsOf } from '../support/connections';
import { program } from '../support/program';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';
import { books, nameIn, startLoad } from './load';
import { ask, startBrokers, startDatabases, withPort } from './servers';
import { followTopics, partitionsOn } from './topics';

const parts = closedAfterAll();

const [sessionMs, poolSize, recoveryMsMax] = [6_000, 3, 240_000];
const replicas = { near: [], far: [] };
const everyReplica = () => [...replicas.near, ...replicas.far];
const urlOf = (side, name) => replicas[side].find(({ service }) => service === name).url;
const bookAt = (side, service, book) => new BookClient({ url: urlOf(side, service), token }, book);
const say = (text) => process.stderr.write(`${text}\n`);
let kafka, database, load, messagesOf;

async function startReplicas() {
  const folder = scratchFolder();
  for (const side of ['near', 'far']) {
    for (const service of serviceNames) {
      const name = `${service}-${side}`;
      const environment = {
        COUNTERFOIL_ADMIN_TOKEN: token,
        COUNTERFOIL_POSTGRES_URL: `${withPort(database.url, database[side].port)}?application_name=${name}`,
        COUNTERFOIL_POSTGRES_CONNECTIONS: String(poolSize),
        COUNTERFOIL_KAFKA_BROKERS: kafka[side],
        COUNTERFOIL_KAFKA_PARTITIONS: '6',
        COUNTERFOIL_KAFKA_SESSION_MS: String(sessionMs),
      };
      const replica = await replicaOf(service, name, { program, folder, environment });
      replica.server.launch.givesWay = false;
      replicas[side].push(replica);
    }
  }
  parts.onClose(() => Promise.all(everyReplica().map(({ server }) => server.stop('SIGKILL'))));
  await Promise.all(everyReplica().map(({ server }) => server.start()));
}

const whenReady = () =>
  eventually(async () => {
    for (const replica of everyReplica())
      expect([replica.server.launch.name, (await readiness(replica)).status]).toEqual([
        replica.server.launch.name,
        'ok',
      ]);
  }, recoveryMsMax);

/** Every book takes a new write over HTTP and one from the inbox, which reach the reports and the topics. */
async function whenAllFlows(what) {
  const since = performance.now();
  const [waiting, reached] = [new Set(books), new Map()];
  await eventually(async () => {
    const recent = load.writes.filter(({ sentAt }) => sentAt > since);
    for (const book of waiting) {
      const own = recent.filter((write) => write.book === book);
      const posted = own.find(({ answer }) => answer)?.answer;
      const outcome = messagesOf('outcomes', book).find(({ data }) =>
        own.some(({ name }) => name === data.id),
      )?.data;
      if (!posted || !outcome)
        throw new Error(`${book} has had no new ${posted ? 'inbox outcome' : 'HTTP answer'}`);
      const position = Math.max(posted.position, outcome.position);
      for (const topic of ['events', 'balances'])
        if (!messagesOf(topic, book).some(({ subject }) => Number(subject) >= position))
          throw new Error(`The ${topic} topic has not reached ${position} of ${book}`);
      reached.set(book, position);
      waiting.delete(book);
    }
  }, recoveryMsMax);
  const whenReported = ([book, minPosition]) =>
    eventually(() => bookAt('near', 'report', book).settings({ minPosition }));
  await Promise.all([...reached].map(whenReported));
  say(`${((performance.now() - since) / 1000).toFixed(0).padStart(4)} s until every book had moved, ${what}`);
}

beforeAll(async () => {
  [kafka, database] = await Promise.all([
    startBrokers(parts),
    startDatabases(parts, process.env.FAILOVER_STANDBY !== 'async'),
  ]);
  await startReplicas();
  await whenReady();
  for (const book of books) await bookAt('near', 'command', book).open({ currency: 'USD' });
  messagesOf = followTopics(parts, kafka.near);
  load = startLoad([urlOf('near', 'command'), urlOf('far', 'command')], kcatOn(kafka.near), messagesOf);
  parts.onClose(() => (load.abort(), load.finish()));
  await whenAllFlows('with no fault');
}, 900_000);

it('opens no more PostgreSQL connections than the docs state', async () => {
  // A live stream makes a report service listen on all that it can.
  const stream = await fetch(`${urlOf('near', 'report')}/v1/books/book0/balance/stream`, {
    headers: { authorization: `Bearer ${token}` },
  });
  await whenAllFlows('with no fault');
  const counts = await ask(
    database.url,
    'SELECT application_name AS name, count(*)::int FROM pg_stat_activity GROUP BY 1',
  );
  await stream.body.cancel();
  const open = everyReplica().map(({ service, server }) => ({
    service,
    count: counts.find(({ name }) => name === server.launch.name).count,
  }));
  say(`Connections: ${open.map(({ service, count }) => `${service} ${count}`).join(', ')}`);
  expect(open.filter(({ service, count }) => count > connectionsOf(service, poolSize))).toEqual([]);
});

// Each in turn, so that the groups' coordinators and the controller are among them.
it.each([1, 2, 3])('goes on when broker %d is killed while it leads partitions', async (id) => {
  await eventually(async () => {
    const partitions = await partitionsOn(kafka.near);
    expect(partitions.filter(({ isrs }) => isrs.length < 3)).toEqual([]);
    expect(partitions.filter(({ leader }) => leader === id).map(({ topic }) => topic)).toEqual(
      expect.arrayContaining(
        ['inbox', 'events', 'balances', 'outcomes'].map((topic) => `counterfoil.${topic}`),
      ),
    );
  });
  const { server } = kafka.brokers[id - 1];
  await server.stop('SIGKILL');
  try {
    await whenAllFlows(`after broker ${id} was killed`);
  } finally {
    await server.start();
  }
  await whenReady();
});

async function withoutFarReplicas(what, begin, end) {
  begin();
  try {
    await Promise.all([whenAllFlows(`with the far replicas ${what}`), sleep(3 * sessionMs)]);
  } finally {
    end();
  }
  await whenReady();
  const series = [
    ['command', 'inbox_outcomes_total{outcome="accepted"}'],
    ...serviceNames
      .filter((name) => name.endsWith('projector'))
      .map((name) => [name, 'projected_events_total{source="broker"}']),
  ];
  const counts = () =>
    Promise.all(series.map(([service, name]) => metric({ url: urlOf('far', service) }, name)));
  const before = await counts();
  await whenAllFlows('after they came back');
  await eventually(async () => {
    const after = await counts();
    expect(series.filter((_, index) => !(after[index] > before[index]))).toEqual([]);
  });
}

it('goes on while a replica of each service is frozen past its session, and takes them back', () => {
  const signal = (name) => () => replicas.far.forEach(({ server }) => server.child.kill(name));
  return withoutFarReplicas('frozen', signal('SIGSTOP'), signal('SIGCONT'));
});

it('goes on while they are cut off but still take requests, and when what they sent arrives late', () => {
  const wires = [database.far, ...kafka.brokers.map(({ wire }) => wire)];
  const each = (action) => () => wires.forEach((wire) => wire[action]());
  return withoutFarReplicas('cut off', each('stall'), each('resume'));
});

it('goes on when the primary dies with commits that the standby lacks, and the standby is promoted', async () => {
  database.replication.stall();
  await sleep(2_000);
  const [{ unsent }] = await ask(
    database.url,
    'SELECT pg_current_wal_flush_lsn() - flush_lsn AS unsent FROM pg_stat_replication',
  );
  await database.primary.stop('SIGQUIT');
  expect(await ask(database.standbyUrl, 'SELECT pg_promote()')).toEqual([{ pg_promote: true }]);
  for (const side of ['near', 'far']) database[side].switchTo(database.standbyPort);
  expect(Number(unsent)).toBeGreaterThan(0);
  await whenAllFlows('after the standby was promoted');
  await whenReady();
});

describe('afterwards', () => {
  const logs = new Map();
  const writesTo = (book) => load.writes.filter((write) => write.book === book);
  const eventsOf = (book) => logs.get(book).map((line) => JSON.parse(line));
  const outcomesOf = (book) => messagesOf('outcomes', book).map(({ data }) => data);

  beforeAll(async () => {
    await load.finish();
    for (const book of books) {
      const messages = writesTo(book).filter(({ isMessage }) => isMessage);
      await eventually(() =>
        expect(new Set(outcomesOf(book).map(({ id }) => id)).size).toBe(messages.length),
      );
      logs.set(book, (await textOf(bookAt('near', 'report', book).events())).trimEnd().split('\n'));
    }
    const [messages, events] = [
      load.writes.filter(({ isMessage }) => isMessage).length,
      [...logs.values()].flat().length,
    ];
    say(
      `${load.writes.length - messages} requests with ${load.retries} retries, ${messages} inbox messages, ${events} events`,
    );
  });

  it('every write is in the log once, where its answer or outcome said', async () => {
    expect(load.refusals).toEqual([]);
    for (const book of books) {
      const [writes, events] = [writesTo(book), eventsOf(book)];
      const expected = writes.flatMap(({ name, count }) => Array(count).fill(name));
      expect([
        book,
        events
          .map(nameIn)
          .filter((name) => name !== undefined)
          .sort(),
      ]).toEqual([book, expected.sort()]);
      for (const { name, answer, isMessage } of writes)
        if (!isMessage) expect([book, nameIn(events[answer.position - 1])]).toEqual([book, name]);
      for (const outcome of outcomesOf(book)) {
        const event = events[outcome.position - 1];
        expect(outcome).toMatchObject({ outcome: 'accepted', id: nameIn(event), eventId: event.id });
      }
      const first = writes.find(({ answer }) => answer);
      expect(await load.send(first)).toEqual(first.answer);
    }
  });

  it('every chain is whole, and no event was ever published that is not in it', async () => {
    for (const book of books) {
      const events = eventsOf(book);
      expect(await verifyLog(logs.get(book))).toMatchObject({ ok: true, position: events.length });
      await eventually(() => expect(logFrom(messagesOf('events', book))).toEqual(events));
      for (const { data } of messagesOf('events', book)) expect(data).toEqual(events[data.position - 1]);
    }
  });

  it('the projections and the balances topic equal the log', async () => {
    for (const book of books) {
      const events = eventsOf(book);
      const ofType = (type) => events.filter((event) => event.type === type);
      const postings = ofType('EntryPosted').flatMap(({ data }) => data.postings);
      const sums = {};
      for (const { account, amount } of postings)
        sums[account] = (sums[account] ?? 0n) + BigInt(amount.quantity);
      const balances = Object.fromEntries(
        Object.entries(sums).map(([account, sum]) => [account, `${sum} USD`]),
      );
      const moment = { minPosition: events.length };
      for (const side of ['near', 'far']) {
        const client = bookAt(side, 'report', book);
        expect(totalsOf(await eventually(() => client.balance(moment)), 'own')).toEqual(balances);
        expect(await wholeRegister(client, moment)).toHaveLength(postings.length);
        const { prices } = await client.prices(moment);
        expect(prices.map(({ commodity }) => commodity).sort()).toEqual(
          ofType('PriceRecorded').map(nameIn).sort(),
        );
        const { records } = await client.callRoute('GET /customers', { query: { ...moment, limit: 1_000 } });
        expect(records.map(({ name }) => name).sort()).toEqual(
          ofType('RecordChanged')
            .flatMap((event) => nameIn(event) ?? [])
            .sort(),
        );
      }
      await eventually(() =>
        expect(totalsOf(balancesFrom(messagesOf('balances', book)), 'own')).toEqual(balances),
      );
    }
  });

  it('no service has crashed, or logged a failure but the outages', () => {
    expect(everyReplica().filter(({ server }) => server.child === undefined)).toEqual([]);
    const lines = everyReplica().flatMap(({ server }) =>
      readFileSync(server.launch.logFile, 'utf8').trimEnd().split('\n'),
    );
    // Node's own warnings are not JSON, and count too.
    const faults = new Set(lines.filter((line) => !/^\{"level":"(info|warn)"/.test(line)));
    expect([...faults].slice(0, 10)).toEqual([]);
  });
});
