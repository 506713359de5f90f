import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join, resolve } from 'node:path';
import { BookClient } from '@counterfoil/client';
import { verifyLog } from '@counterfoil/event-store';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { eventsOf, textOf, totalsOf, transfer, usd, wholeRegister } from '../support/books';
import { cloudEvent } from '../support/cloud-events';
import { describeIf } from '../support/oracles';
import { useProgram } from '../support/program';
import { expectAnswersOfAFold } from '../support/random-histories';
import { many } from '../support/replica';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';
import { logOf, metric, readiness, token, useCluster } from './support/cluster';
import { balancesFrom, hasKcat, logFrom } from './support/kcat';
import { startKurrentStandIn } from './support/kurrent-stand-in';
import { containers, hasDocker } from './support/servers';

const cluster = useCluster();
const { run, serve } = useProgram();
const projected = (book) => eventually(() => book.settings({ minPosition: 'latest' }));
const ok = { status: 0, stderr: '' };

const samplesFolder = resolve(process.env.COUNTERFOIL_SHARED ?? '../shared', 'samples/journals');
const samples = existsSync(samplesFolder)
  ? JSON.parse(readFileSync(join(samplesFolder, 'expected.json'), 'utf8'))
  : [];

describeIf(samples.length > 0, 'it needs the sample journals', 'the sample journals', () => {
  let embedded;
  beforeAll(async () => void (embedded = await serve([], { COUNTERFOIL_ADMIN_TOKEN: token })));

  /** Ids are random, so they are all that may differ. */
  async function reportsOf(book) {
    const asOf = Math.ceil((await book.settings()).position * 0.7);
    const reports = {
      accounts: await book.accounts(),
      budget: await book.budget({ begin: '2000', end: '2020', interval: 'yearly' }),
      prices: (await book.prices({ limit: 10_000 })).prices,
      journal: await textOf(book.journal()),
      register: await wholeRegister(book, { limit: 700 }),
      assets: await wholeRegister(book, { query: 'assets', order: 'recorded', asOf }),
    };
    const balances = [
      {},
      { value: 'cost' },
      { value: 'market' },
      { interval: 'yearly' },
      { asOf },
      { begin: '2004-02-10', end: '2014-08-20' },
    ];
    for (const parameters of balances) reports[JSON.stringify(parameters)] = await book.balance(parameters);
    for (const command of ['bal', 'bal -V', 'reg -M'])
      reports[command] = await textOf(book.run('ledger', command.split(' ')));
    return JSON.parse(JSON.stringify(reports).replace(/([\da-f]{8}-[\da-f]{4})-8[\da-f-]{21}/g, '$1'));
  }

  it.each(samples)(
    '$file gives the same reports as embedded, from either report replica',
    async ({ file, transactions }) => {
      const name = file.replace(/\W/g, '-');
      for (const { url } of [embedded, cluster]) {
        const env = { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: token };
        expect(await run(['import', join(samplesFolder, file), '--book', name], { env })).toMatchObject(ok);
      }
      const expected = await reportsOf(new BookClient({ url: embedded.url, token }, name));
      expect(new Set(expected.register.map(({ entryId }) => entryId)).size).toBeGreaterThan(transactions / 2);
      for (const replica of cluster.of('report'))
        expect(await reportsOf(cluster.book(name, replica))).toEqual(expected);
    },
  );
});

it('answers as a fold of the log does, before and after a rebuild', async () => {
  const rebuild = async () =>
    expect(await run(['rebuild', '--cluster'], { env: cluster.environment })).toMatchObject(ok);
  await expectAnswersOfAFold({ openBook: cluster.openBook, rebuild, numRuns: 8 });
});

it('shares the books out among the projectors, which take their events from Kafka', async () => {
  const projectors = [...cluster.of('balance-projector'), ...cluster.of('price-projector')];
  const counts = () =>
    Promise.all(projectors.map((replica) => metric(replica, 'projected_events_total{source="broker"}')));
  await eventually(async () => {
    const before = await counts();
    const books = await Promise.all(Array.from({ length: 12 }, () => cluster.openBook()));
    await Promise.all(books.map(projected));
    const [a, b, c, d] = (await counts()).map((count, index) => count - before[index]);
    expect([a + b, c + d, Math.min(a, b, c, d) > 0]).toEqual([12, 12, true]);
  });
});

async function expectARaceToHold(name) {
  const book = await cluster.openBook(name);
  await book.declareAccount('Assets:Bank', { floor: usd('-150') });
  const replicas = cluster.of('command').map((replica) => cluster.book(name, replica));
  // Both replicas get each of 200 keys at once.
  const outcomes = await many(400, (index) => replicas[index % 2].post(transfer('1'), `key${index >> 1}`));
  const answers = outcomes.map(({ value, reason }) => value?.position ?? reason.problem.code);
  const [first, second] = [0, 1].map((side) => answers.filter((_, index) => index % 2 === side));
  expect(second).toEqual(first);
  expect(first.filter((answer) => answer === 'below_floor')).toHaveLength(50);
  expect(new Set(first).size).toBe(151);
  expect(await verifyLog((await textOf(book.events())).split('\n'))).toMatchObject({
    ok: true,
    position: 152,
  });
  await projected(book);
  expect(totalsOf(await book.balance())['Assets:Bank']).toBe('-150 USD');
}

it('never forks the chain, breaks a floor or uses a key twice when two replicas race on one book', () =>
  expectARaceToHold('race'));

it('streams live balances from either report replica, and resumes on the other', async () => {
  const book = await cluster.openBook();
  await projected(book);
  const stopping = new AbortController();
  const watch = (replica, after?) =>
    cluster.book(book.book, replica).watchBalance({}, { after, signal: stopping.signal });
  const next = async (stream) => {
    const { value } = await stream.next();
    return [value.event, value.position, totalsOf(value)['Expenses']];
  };
  const streams = [...cluster.of('report'), cluster].map((replica) => watch(replica));
  for (const stream of streams) expect(await next(stream)).toEqual(['snapshot', 1, undefined]);
  await book.post(transfer('7'));
  for (const stream of streams) expect(await next(stream)).toEqual(['changes', 2, '7 USD']);
  await book.post(transfer('1'));
  expect(await next(watch(cluster.of('report')[1], 2))).toEqual(['changes', 3, '8 USD']);
  stopping.abort();
});

describeIf(hasKcat, 'it needs kcat', 'kcat, a client that is not ours', () => {
  const outcomesOf = (book, count) =>
    eventually(async () => {
      // An outcome may come twice, and then has the same id.
      const outcomes = [
        ...new Map(
          (await cluster.kcat.read('outcomes', book)).map((message) => [message.id, message]),
        ).values(),
      ];
      expect(outcomes).toHaveLength(count);
      return outcomes.map(({ data }) => data);
    });
  const expectTopicsToMatch = (book) =>
    eventually(async () => {
      expect(logFrom(await cluster.kcat.read('events', book.book))).toEqual(await eventsOf(book));
      const published = balancesFrom(await cluster.kcat.read('balances', book.book));
      const balance = await book.balance({ minPosition: 'latest' });
      expect([published.position, totalsOf(published)]).toEqual([balance.position, totalsOf(balance)]);
    });

  it.each(['gzip', 'snappy', 'lz4', 'zstd'])(
    'publishes with %s, and reads the outcomes, events and balances',
    async (codec) => {
      const book = await cluster.openBook(codec);
      const messages = Array.from({ length: 500 }, (_, index) =>
        cloudEvent(`n${index}`, transfer(`${index + 1}.25`)),
      );
      const { stderr } = await cluster.kcat.publish('inbox', codec, messages, ['-z', codec, '-d', 'msg']);
      // librdkafka quietly sends it plain if it doubts that the broker has the codec.
      expect(stderr).toMatch(new RegExp(`Produce MessageSet .*, ${codec}\\)`));
      expect(await outcomesOf(codec, 500)).toMatchObject(
        messages.map(({ id }, index) => ({
          outcome: 'accepted',
          book: codec,
          source: 'erp',
          id,
          position: index + 2,
        })),
      );
      await expectTopicsToMatch(book);
      expect(totalsOf(await book.balance())['Expenses']).toBe('125375.00 USD');
    },
  );

  it('sends in binary mode, and a repeat in any mode or over HTTP gets the first answer', async () => {
    await cluster.openBook('modes');
    const price = { date: '2026-03-01', commodity: 'EUR', price: usd('1.08') };
    const event = cloudEvent('rate', price, 'counterfoil.price');
    const headers = [
      'content-type=application/json',
      'ce_specversion=1.0',
      'ce_source=erp',
      'ce_id=rate',
      `ce_type=${event.type}`,
    ];
    await cluster.kcat.publish(
      'inbox',
      'modes',
      [price],
      headers.flatMap((header) => ['-H', header]),
    );
    await cluster.kcat.publish(
      'inbox',
      'modes',
      [event],
      ['-H', 'Content-Type=Application/CloudEvents+json; charset=UTF-8'],
    );
    const [{ message, ...first }, second] = await outcomesOf('modes', 2);
    expect([first, second, message.topic]).toMatchObject([
      { outcome: 'accepted', position: 2 },
      first,
      'counterfoil.inbox',
    ]);
    const response = await fetch(`${cluster.url}/v1/books/modes/inbox`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/cloudevents+json' },
      body: JSON.stringify(event),
    });
    expect(await response.json()).toEqual(first);
  });

  it('gets an answer to each bad message, and what follows it is not held up', async () => {
    const book = await cluster.openBook('bad');
    const unbalanced = {
      ...transfer('1'),
      postings: ['A', 'B'].map((account) => ({ account, amount: usd('1') })),
    };
    const cases = [
      [cloudEvent('good', transfer('1')), 'accepted'],
      ['{"cut short', 'malformed_json'],
      ['[]', 'invalid_request'],
      [
        JSON.stringify(cloudEvent('deep', { tags: 'here' })).replace(
          '"here"',
          '['.repeat(100_000) + ']'.repeat(100_000),
        ),
        'too_many_items',
      ],
      [cloudEvent('nul', transfer('1', { description: 'a\0b' })), 'invalid_request'],
      [cloudEvent('half \ud83d', transfer('1')), 'invalid_request'],
      [cloudEvent('unknown', {}, 'counterfoil.wish'), 'invalid_request'],
      [cloudEvent('unbalanced', unbalanced), 'unbalanced'],
      [cloudEvent('good', transfer('2')), 'idempotency_key_reused'],
      ['"'.repeat(800_000), 'malformed_json'],
      [Buffer.from([0xff, 0xfe, 0x00, 0x0a]), 'malformed_json'],
      [cloudEvent('unbalanced', transfer('5')), 'accepted'],
    ];
    for (const [message] of cases)
      await cluster.kcat.publish('inbox', 'bad', Buffer.isBuffer(message) ? message : [message]);
    const outcomes = await outcomesOf('bad', cases.length);
    expect(outcomes.map(({ outcome, problem }) => problem?.code ?? outcome)).toEqual(
      cases.map(([, code]) => code),
    );
    expect([1, 7, 9, 10].map((index) => outcomes[index].original)).toEqual([
      { key: 'bad', headers: {}, value: '{"cut short' },
      { key: 'bad', headers: {}, value: JSON.stringify(cases[7][0]) },
      undefined,
      { key: 'bad', headers: {}, valueBase64: '//4A' },
    ]);
    await projected(book);
    expect(totalsOf(await book.balance())['Expenses']).toBe('6 USD');

    const oddHeaders = ['__proto__=1', 'constructor', 'twice=1', 'twice=2'].flatMap((header) => [
      '-H',
      header,
    ]);
    await cluster.kcat.publish('inbox', undefined, [cloudEvent('keyless', transfer('1'))], oddHeaders);
    await cluster.kcat.publish('inbox', 'nowhere', [cloudEvent('lost', transfer('1'))]);
    await cluster.kcat.publish('inbox', 'empty', ['empty:'], ['-K:', '-Z']);
    expect(
      [await outcomesOf('', 1), await outcomesOf('nowhere', 1), await outcomesOf('empty', 1)].flat(),
    ).toMatchObject([
      { id: 'keyless', problem: { field: 'key' } },
      { id: 'lost', problem: { code: 'book_not_found' } },
      { problem: { code: 'malformed_json' } },
    ]);
  });

  it('is referred to the API for an event too large for the broker, and gets many balances in parts', async () => {
    const book = await cluster.openBook('large');
    const postings = Array.from({ length: 5000 }, (_, index) => ({
      account: `${'Long'.repeat(40)}${index}`,
      amount: usd('1'),
    }));
    await book.post({ date: '2026-03-01', postings: [...postings, { account: 'Equity' }] });
    await eventually(async () => {
      const [, { data, dataref }] = await cluster.kcat.read('events', 'large');
      expect([data, dataref]).toEqual([undefined, '/v1/books/large/events?after=1&limit=1']);
      const messages = await cluster.kcat.read('balances', 'large');
      expect([messages.at(-1).data.parts > 1, balancesFrom(messages).accounts.length]).toEqual([true, 5001]);
    });
  });

  it('reads only messages that the AsyncAPI document describes', async () => {
    const { channels } = await (await fetch(`${cluster.url}/asyncapi.json`)).json();
    for (const topic of ['outcomes', 'events', 'balances']) {
      const isValid = addFormats(new Ajv()).compile({
        oneOf: Object.values(channels[topic].messages).map(({ payload }) => payload),
      });
      const messages = await cluster.kcat.read(topic);
      expect([topic, messages.length > 0, messages.filter((message) => !isValid(message))]).toEqual([
        topic,
        true,
        [],
      ]);
    }
  });

  it('cannot change a report by writing to the events topic', async () => {
    const book = await cluster.openBook('forged');
    await book.post(transfer('1'));
    const last = await eventually(async () => (await cluster.kcat.read('events', 'forged'))[1].data);
    const forged = { subject: '3', data: { ...last, position: 3, previousHash: last.hash } };
    await cluster.kcat.publish('events', 'forged', ['null', '{', forged, { subject: '999999' }]);
    await book.post(transfer('2'));
    await projected(book);
    expect(totalsOf(await book.balance())['Expenses']).toBe('3 USD');
  });
});

describe('operations', () => {
  it('logs each request as JSON, under the id that its answer has', async () => {
    const [replica] = cluster.of('report');
    const given = await fetch(`${replica.url}/v1/books/none`, {
      headers: { authorization: `Bearer ${token}`, 'x-request-id': 'trace-7' },
    });
    const made = await fetch(`${replica.url}/v1/books`);
    await eventually(() =>
      expect(logOf(replica).slice(-2)).toMatchObject([
        { service: 'report', requestId: 'trace-7', route: '/v1/books/:book', book: 'none', status: 404 },
        { requestId: made.headers.get('x-request-id'), status: 401 },
      ]),
    );
    expect(given.headers.get('x-request-id')).toBe('trace-7');
  });

  it('describes the whole API from a report replica', async () => {
    const { paths } = await (await fetch(`${cluster.url}/openapi.json`)).json();
    expect(Object.keys(paths)).toEqual(
      expect.arrayContaining(['/v1/books/{book}/inbox', '/v1/books/{book}/balance']),
    );
  });

  it('has logged no error so far', () => {
    expect(cluster.replicas.flatMap(logOf).filter(({ level }) => level === 'error')).toEqual([]);
  });
});

it('takes over the books of an embedded server, with their hashes and idempotency keys', async () => {
  const data = scratchFolder();
  const embedded = await serve(['--data', data, '--demo'], { COUNTERFOIL_ADMIN_TOKEN: token });
  const before = new BookClient({ url: embedded.url, token }, 'demo');
  const answer = await before.post(transfer('9'), 'kept');
  const expected = [await textOf(before.events()), await before.balance({ minPosition: 'latest' })];
  await embedded.stop();

  expect(
    await run(['migrate', '--from', data, '--to', 'cluster'], { env: cluster.environment }),
  ).toMatchObject(ok);
  const after = cluster.book('demo');
  expect(await after.post(transfer('9'), 'kept')).toEqual(answer);
  await projected(after);
  expect([await textOf(after.events()), await after.balance()]).toEqual(expected);
});

it('stops gracefully, answering a request that is under way', async () => {
  await cluster.openBook('stopping');
  const [replica] = cluster.of('command');
  const headers = { authorization: `Bearer ${token}`, expect: '100-continue' };
  const posting = request(`${replica.url}/v1/books/stopping/entries`, { method: 'POST', headers });
  await once(posting, 'continue');
  const stopped = replica.server.stop();
  await eventually(() => expect(logOf(replica).map(({ msg }) => msg)).toContain('stopping'));
  const [answer] = await once(posting.end(JSON.stringify(transfer('1'))), 'response');
  expect([answer.resume().statusCode, await stopped]).toEqual([201, 0]);
  const others = cluster.replicas.filter((other) => other !== replica);
  expect(await Promise.all(others.map(({ server }) => server.stop()))).toEqual(others.map(() => 0));
});

it(`moves its log to KurrentDB (${hasDocker ? 'the real server' : 'the stand-in'}) by one setting and a migration`, async () => {
  const { url } = hasDocker
    ? await (await containers()).startKurrentContainer(cluster.parts)
    : cluster.parts.own(await startKurrentStandIn());
  const settings = { COUNTERFOIL_KURRENTDB_URL: url };
  const env = { ...cluster.environment, ...settings, COUNTERFOIL_PORT: '0' };
  expect(await run(['service', 'command'], { env })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('keeps its log in PostgreSQL'),
  });
  expect(
    await run(['migrate', '--from', env.COUNTERFOIL_POSTGRES_URL, '--to', 'cluster'], { env }),
  ).toMatchObject(ok);

  await cluster.startServices(settings);
  expect((await readiness(cluster.of('relay')[0])).checks).toEqual({
    postgres: 'up',
    kurrentdb: 'up',
    kafka: 'up',
  });
  expect((await cluster.book('demo').post(transfer('9'), 'kept')).position).toBe(
    (await eventsOf(cluster.book('demo'))).length,
  );
  await expectARaceToHold('race-on-kurrentdb');
  await eventually(async () =>
    expect(await metric(cluster.of('relay')[0], 'projection_lag_events{projection="events_topic"}')).toBe(0),
  );
});
