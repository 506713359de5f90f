/** One cluster under a steady load, over HTTP and Kafka, through one fault after another. Then the books are checked. */
import { setTimeout as sleep } from 'node:timers/promises';
import { verifyLog } from '@counterfoil/event-store';
import { eventsOf, textOf, totalsOf, transfer } from '../support/books';
import { cloudEvent } from '../support/cloud-events';
import { describeIf } from '../support/oracles';
import { eventually } from '../support/waiting';
import { logOf, metric, readiness, token, useCluster } from './support/cluster';
import { balancesFrom, hasKcat, logFrom } from './support/kcat';

const books = ['a', 'b', 'c', 'd', 'e', 'f'];
const [clients, requestsMax, inboxRunsMax, loadMsMax] = [8, 60_000, 4_000, 900_000];
const [batchSize, inboxRunSize] = [25, 10];

describeIf(hasKcat, 'it needs kcat', 'a cluster under load', () => {
  const cluster = useCluster();
  /** By description: how many entries it should come to, and for HTTP the answer. */
  const sent = new Map();
  const refusals = [];
  const acknowledged = { http: 0, inbox: 0 };
  const stopping = new AbortController();
  let load;

  async function untilDone(attempt) {
    while (!stopping.signal.aborted) {
      try {
        return await attempt();
      } catch (error) {
        if (error.problem?.status < 502) refusals.push(error.problem);
        await sleep(100);
      }
    }
  }

  /** As a careful caller does: the same request with the same key, until it is answered. */
  async function postOverHttp(index) {
    const [book, description] = [books[index % books.length], `http ${index}`];
    const [client, entry] = [cluster.book(book), transfer('1', { description })];
    const count = index % 7 === 0 ? batchSize : 1;
    const send = () =>
      count > 1 ? client.postBatch(Array(count).fill(entry), description) : client.post(entry, description);
    const request = { book, count, send };
    sent.set(description, request);
    request.answer = await untilDone(send);
    acknowledged.http++;
  }

  async function publishToInbox(index) {
    const book = books[index % books.length];
    const ids = Array.from({ length: inboxRunSize }, (_, part) => `inbox ${index}.${part}`);
    for (const id of ids) sent.set(id, { book, count: 1 });
    const messages = ids.map((id) => cloudEvent(id, transfer('1', { description: id })));
    await untilDone(() => cluster.kcat.publish('inbox', book, messages, ['-X', 'message.timeout.ms=3000']));
    acknowledged.inbox++;
  }

  function startLoad() {
    const timer = setTimeout(() => stopping.abort(), loadMsMax);
    let isEnding = false;
    const loop = async (counter, max, pauseMs, send) => {
      while (!isEnding && !stopping.signal.aborted && counter.next < max) {
        await send(counter.next++);
        await sleep(pauseMs);
      }
    };
    const requests = { next: 0 };
    const running = Promise.all([
      ...Array.from({ length: clients }, () => loop(requests, requestsMax, 100, postOverHttp)),
      loop({ next: 0 }, inboxRunsMax, 200, publishToInbox),
    ]);
    return { finish: () => ((isEnding = true), running.finally(() => clearTimeout(timer))) };
  }

  async function whenMore(kind, more) {
    const wanted = acknowledged[kind] + more;
    await eventually(() => expect(acknowledged[kind]).toBeGreaterThanOrEqual(wanted));
  }

  async function whenReportsCatchUp() {
    const { books: heads } = await eventually(async () => {
      const response = await fetch(`${cluster.url}/v1/books`, {
        headers: { authorization: `Bearer ${token}` },
      });
      expect(response.status).toBe(200);
      return response.json();
    });
    for (const { book, position } of heads)
      await eventually(() => cluster.book(book).settings({ minPosition: position }));
  }

  const counted = async (service, series) => {
    const counts = await Promise.all(
      cluster.of(service).map((replica) => metric(replica, series).catch(() => 0)),
    );
    return counts.reduce((sum, count) => sum + count);
  };

  /** Every stage is at work again: posting, the inbox, the relay, both projectors and the reports. */
  async function whenAllFlows() {
    const stages = [
      ['command', 'inbox_outcomes_total{outcome="accepted"}'],
      ['relay', 'relayed_messages_total{topic="events"}'],
      ['relay', 'relayed_messages_total{topic="balances"}'],
      ['balance-projector', 'projected_events_total{source="broker"}'],
      ['price-projector', 'projected_events_total{source="broker"}'],
    ];
    const before = await Promise.all(stages.map((stage) => counted(...stage)));
    await whenMore('http', 50);
    for (const [index, stage] of stages.entries())
      await eventually(async () =>
        expect([stage, (await counted(...stage)) > before[index]]).toEqual([stage, true]),
      );
    await whenReportsCatchUp();
  }

  const expectReadiness = (service, expected) =>
    eventually(async () => {
      for (const replica of cluster.of(service)) expect(await readiness(replica)).toMatchObject(expected);
    });

  beforeAll(async () => {
    for (const book of books) await cluster.openBook(book);
    load = startLoad();
    cluster.parts.onClose(() => (stopping.abort(), load.finish()));
    await whenAllFlows();
  });

  it.each(['command', 'relay', 'balance-projector', 'price-projector', 'document-projector', 'report'])(
    'goes on when one %s is killed, and recovers when both are',
    async (service) => {
      const [first, second] = cluster.of(service).map(({ server }) => server);
      await first.stop('SIGKILL');
      await whenAllFlows();
      await second.stop('SIGKILL');
      await Promise.all([first.start(), second.start()]);
      await whenAllFlows();
    },
  );

  it('goes on posting and reporting while Kafka is down, and says what is wrong', async () => {
    await cluster.kafka.crash();
    await whenMore('http', 200);
    await whenReportsCatchUp();
    await expectReadiness('command', {
      code: 200,
      status: 'degraded',
      checks: { postgres: 'up', kafka: 'down' },
    });
    await expectReadiness('report', { code: 200, status: 'ok' });
    for (const service of ['relay', 'balance-projector', 'price-projector', 'document-projector'])
      await expectReadiness(service, { code: 503, checks: { kafka: 'down' } });
    const [relay] = cluster.of('relay');
    await eventually(async () =>
      expect(await metric(relay, 'projection_lag_events{projection="events_topic"}')).toBeGreaterThan(100),
    );
    expect(await metric(relay, 'dependency_up{dependency="kafka"}')).toBe(0);
  });

  it('can start a command service while Kafka is down', async () => {
    for (const { server } of cluster.of('command')) {
      expect(await server.stop()).toBe(0);
      await server.start();
    }
    await whenMore('http', 50);
  });

  it('recovers when Kafka is back', async () => {
    await cluster.kafka.start();
    await cluster.whenReady();
    await whenAllFlows();
  });

  it('recovers from a crash of PostgreSQL, also a service that starts meanwhile', async () => {
    await cluster.postgres.crash();
    for (const service of [
      'command',
      'report',
      'relay',
      'balance-projector',
      'price-projector',
      'document-projector',
    ])
      await expectReadiness(service, { code: 503, checks: { postgres: 'down' } });
    await expect(cluster.book('a').balance()).rejects.toMatchObject({
      problem: { status: 503, code: 'store_unavailable' },
    });
    // These have to wait in the inbox, and must not be refused.
    await whenMore('inbox', books.length);
    const [late] = cluster.of('report');
    await late.server.stop();
    const starting = late.server.start();
    await eventually(() =>
      expect(logOf(late).at(-1)).toMatchObject({ context: 'starting', dependency: 'PostgreSQL' }),
    );
    await cluster.postgres.start();
    await starting;
    await cluster.whenReady();
    await whenAllFlows();
  });

  it('has every acknowledged entry once, in the log, the reports and the topics', async () => {
    await load.finish();
    expect([stopping.signal.aborted, refusals]).toEqual([false, []]);
    const inboxIds = [...sent.keys()].filter((description) => description.startsWith('inbox'));
    const outcomes = await eventually(async () => {
      const found = (await cluster.kcat.read('outcomes')).map(({ data }) => data);
      expect(new Set(found.map(({ id }) => id)).size).toBe(inboxIds.length);
      return found;
    });

    for (const name of books) {
      const book = cluster.book(name);
      const log = await eventsOf(book);
      const recorded = new Map();
      for (const { id, data } of log.slice(1))
        recorded.set(data.description, [...(recorded.get(data.description) ?? []), id]);
      const requests = [...sent].filter(([, request]) => request.book === name);
      expect(recorded.size).toBe(requests.length);
      for (const [description, { count, answer }] of requests) {
        expect([description, recorded.get(description)?.length]).toEqual([description, count]);
        if (answer) expect(recorded.get(description)).toEqual(answer.ids ?? [answer.id]);
      }
      for (const outcome of outcomes.filter((found) => found.book === name))
        expect(outcome).toMatchObject({ outcome: 'accepted', eventId: recorded.get(outcome.id)[0] });
      const [, { send, answer }] = requests.find(([, request]) => request.answer);
      expect(await send()).toEqual(answer);

      expect(await verifyLog((await textOf(book.events())).split('\n'))).toMatchObject({
        ok: true,
        position: log.length,
      });
      const balance = await eventually(() => book.balance({ minPosition: 'latest' }));
      expect(totalsOf(balance)['Expenses']).toBe(`${log.length - 1} USD`);
      await eventually(async () => {
        expect(logFrom(await cluster.kcat.read('events', name))).toEqual(log);
        expect(totalsOf(balancesFrom(await cluster.kcat.read('balances', name)))).toEqual(totalsOf(balance));
      });
    }
    expect(await metric(cluster.of('report')[0], 'projection_lag_events{projection="reports"}')).toBe(0);
    process.stderr.write(
      `Checked ${acknowledged.http} HTTP requests and ${inboxIds.length} inbox messages\n`,
    );
  });

  it('has logged no secret, and no failure but the outages', () => {
    const lines = cluster.replicas.flatMap(logOf);
    expect(lines.filter(({ level }) => level === 'error')).toEqual([]);
    for (const secret of [token, new URL(cluster.postgres.url).password])
      expect(JSON.stringify(lines).includes(secret)).toBe(false);
  });
});
