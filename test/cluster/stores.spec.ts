import { join } from 'node:path';
import { createBalanceProjector } from '@counterfoil/balance-projector';
import { writeRecords } from '@counterfoil/document-projector/postgres';
import { batchedLog } from '@counterfoil/event-store';
import { openKurrentEventStore } from '@counterfoil/event-store/kurrentdb';
import { openPostgresEventStore, openPostgresSnapshotStore } from '@counterfoil/event-store/postgres';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { leasesIn, migrate, Postgres, ReplicaShare } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { openPostgresProjectionStores } from '../../apps/cli/src/cluster-projections';
import {
  chain,
  eventStoreContract,
  reconnectionContract,
  snapshotStoreContract,
} from '../../libs/platform/event-store/test/contract';
import { transfer } from '../support/books';
import { describeIf } from '../support/oracles';
import { useProgram } from '../support/program';
import { projectorContract } from '../support/projector-contract';
import { many, replicaOn } from '../support/replica';
import { closedAfterEach, scratchFolder } from '../support/scratch';
import { searchContract } from '../support/search-contract';
import { summaryContract } from '../support/summary-contract';
import { totalsContract } from '../support/totals-contract';
import { eventually } from '../support/waiting';
import { openLink } from './support/faulty-link';
import { startKurrentStandIn } from './support/kurrent-stand-in';
import { closedAfterAll, containers, hasDocker, startPostgres } from './support/servers';

const parts = closedAfterAll();
const own = closedAfterEach();
const { run } = useProgram();

let postgres, url;
beforeAll(async () => void (postgres = await startPostgres(parts)));
beforeEach(async () => void (url = await postgres.createDatabase()));
const database = (at = url) => own(new Postgres(at, 4));
const connectSnapshots = () => openPostgresSnapshotStore(database());

function storeContracts(urlOf, open) {
  const connect = async () => own(await open(urlOf()));
  const connectByLink = async () => {
    const link = own(await openLink(urlOf()));
    return { link, store: own(await open(link.url)) };
  };
  eventStoreContract(connect, connectSnapshots);
  reconnectionContract(connect, connectByLink, connectSnapshots);
}

function kurrentContracts(start) {
  let server;
  let tests = 0;
  beforeAll(async () => void (server = await start()));
  beforeEach(() => void tests++);
  storeContracts(
    () => server.url,
    (at) => openKurrentEventStore(at, `test${tests}`),
  );
}

describe('the PostgreSQL event store', () => {
  storeContracts(
    () => url,
    (at) => openPostgresEventStore(database(at)),
  );

  it.each(["UPDATE events SET line = ''", 'DELETE FROM events', 'TRUNCATE events'])(
    'refuses "%s"',
    async (change) => {
      await (await openPostgresEventStore(database())).append('a', 0, chain('a', 1));
      await expect(database().query(change)).rejects.toThrow('append-only');
    },
  );

  it('finds a book that commits after a later one, and is not held up by it meanwhile', async () => {
    const store = await openPostgresEventStore(database());
    for (const book of ['slow', 'quick']) await store.append(book, 0, chain(book, 1));
    let { cursor } = await store.movedSince(undefined);
    const look = async () => {
      const moves = await store.movedSince(cursor);
      cursor = moves.cursor;
      return Object.fromEntries(moves.heads);
    };
    await database().transaction(async (connection) => {
      const slow = await openPostgresEventStore(
        Object.assign(database(), { query: (...args) => connection.query(...args) }),
      );
      await slow.append('slow', 1, chain('slow', 1, { after: 1 }));
      await store.append('quick', 1, chain('quick', 1, { after: 1 }));
      expect([await look(), await look()]).toEqual([{ quick: 2 }, {}]);
    });
    expect([await look(), await look()]).toEqual([{ slow: 2 }, {}]);
  });

  it('appends to the other books of a batch while one is locked and one is damaged', async () => {
    const log = batchedLog(await openPostgresEventStore(database()));
    const books = ['locked', 'damaged', 'sound', 'also-sound'];
    const next = (book, after) => log.append(book, after, chain(book, 1, { after }));
    await Promise.all(books.map((book) => next(book, 0)));
    let waiting;
    await database().transaction(async (connection) => {
      await connection.query("SELECT FROM streams WHERE book = 'locked' FOR UPDATE");
      waiting = next('locked', 1);
      expect(await Promise.all([next('sound', 1), next('also-sound', 1)])).toEqual(['appended', 'appended']);
    });
    expect(await waiting).toBe('appended');
    await database().query("INSERT INTO events VALUES ('damaged', 2, 'stray')");
    const outcomes = await Promise.allSettled([next('damaged', 1), next('sound', 2)]);
    expect(outcomes).toMatchObject([{ reason: { code: '23505' } }, { value: 'appended' }]);
  });

  it('takes a round of commands to 200 books, with their keys, in a few statements', async () => {
    const pool = database();
    const service = own(
      replicaOn(await openPostgresEventStore(pool), await openPostgresSnapshotStore(pool), {
        withLease: leasesIn(pool),
        snapshotInterval: 3,
      }),
    );
    const round = (command, key) =>
      many(200, (book) =>
        service.commands.execute(`book${book}`, command, {
          actor: 'test',
          idempotency: { key, request: key },
        }),
      );
    const post = { type: 'PostEntry', entry: transfer('1') };
    await round({ type: 'OpenBook', settings: {} }, 'open');
    for (const key of ['one', 'two']) await round(post, key);
    await service.close();
    const connect = jest.spyOn(pool, 'connect');
    expect((await round(post, 'three')).map(({ value }) => value.position)).toEqual(Array(200).fill(4));
    expect(connect.mock.calls.length).toBeLessThan(8);
  });

  it('waits for the disk even where the database is set not to', async () => {
    await database().query(`ALTER DATABASE ${url.split('/').at(-1)} SET synchronous_commit = off`);
    expect((await database().query('SHOW synchronous_commit')).rows).toEqual([{ synchronous_commit: 'on' }]);
  });
});

describe('the PostgreSQL snapshot store', () => snapshotStoreContract(connectSnapshots));

describe('projectors on PostgreSQL', () =>
  projectorContract(async () => ({
    log: await openPostgresEventStore(database()),
    snapshots: await connectSnapshots(),
    stores: await openPostgresProjectionStores(database()),
  })));

describe('read models on PostgreSQL', () => {
  const open = async () => ({
    log: await openPostgresEventStore(database()),
    snapshots: await connectSnapshots(),
    stores: await openPostgresProjectionStores(database()),
    models: own(await openPostgresReadModels(database())),
  });
  searchContract(open);
  totalsContract(open);
});

describe('summaries on PostgreSQL', () =>
  summaryContract(async () => ({
    log: await openPostgresEventStore(database()),
    stores: await openPostgresProjectionStores(database()),
    readModels: await openPostgresReadModels(database()),
  })));

it('PostgreSQL gives postings newest first, over several pages', async () => {
  const log = await openPostgresEventStore(database());
  const writer = replicaOn(log, await connectSnapshots());
  await writer.open();
  const entries = Array.from({ length: 200 }, (_, at) => transfer('1', { date: `2026-03-0${1 + (at % 7)}` }));
  await writer.send({ type: 'PostBatch', entries });
  const stores = await openPostgresProjectionStores(database());
  await createBalanceProjector(log, stores.balances).catchUp('b');
  const source = await (await openPostgresReadModels(database())).source('b', 201);
  const keys = async (order, range) => {
    const found = [];
    for await (const page of source.postings({ order, range, wanted: () => true }))
      found.push(...page.map(({ when, position, index }) => [when, position, index]));
    return found;
  };
  for (const range of [{}, { begin: '2026-03-02', end: '2026-03-06' }]) {
    const byDate = await keys('date', range);
    expect(byDate.length).toBeGreaterThan(200);
    expect(await keys('newest', range)).toEqual(byDate.reverse());
  }
});

it("PostgreSQL ends a record's last version without reading the book's other records", async () => {
  await openPostgresProjectionStores(database());
  const versions = (from, count, since) =>
    Array.from({ length: count }, (_, at) => ({
      ...{ kind: 'invoice', id: `invoice-${from + at}`, sort: `${1_000_000 + from + at}`, since },
      ...{ action: 'edit', recordedAt: '', actor: '', text: '', record: { note: 'x'.repeat(1_400) } },
    }));
  // In one transaction the table has no statistics, as when a book grows faster than they are gathered.
  await database().transaction(async (connection) => {
    const pagesRead = `SELECT sum(pg_stat_get_xact_blocks_fetched(oid))::bigint AS pages FROM pg_class WHERE relname LIKE 'records%'`;
    const pages = async () => (await connection.query(pagesRead)).rows[0].pages;
    await writeRecords(connection, [{ book: 'a', changes: versions(4_900, 200, 1) }]);
    await writeRecords(connection, [{ book: 'b', changes: versions(0, 5_000, 1) }]);
    const before = await pages();
    await writeRecords(connection, [{ book: 'b', changes: versions(4_900, 200, 2) }]);
    expect(((await pages()) - before) / 200).toBeLessThan(25);
    const { rows } = await connection.query(
      'SELECT book, since, until, count(*) FROM records GROUP BY 1, 2, 3 ORDER BY 1, 2, 3',
    );
    expect(rows.map(Object.values)).toEqual([
      ['a', 1, null, 200],
      ['b', 1, 2, 100],
      ['b', 1, null, 4_900],
      ['b', 2, null, 200],
    ]);
  });
});

describe('PostgreSQL migrations', () => {
  const steps = [
    'CREATE TABLE runs (step integer); INSERT INTO runs VALUES (1)',
    'INSERT INTO runs VALUES (2)',
  ];
  const runs = async () =>
    (await database().query('SELECT step FROM runs ORDER BY step')).rows.map(({ step }) => step);

  it('run once when many replicas start at once', async () => {
    await Promise.all(Array.from({ length: 12 }, () => migrate(database(), { part: 'test', steps })));
    expect(await runs()).toEqual([1, 2]);
  });

  it('leave nothing of an upgrade that fails, and refuse tables from a later release', async () => {
    await migrate(database(), { part: 'test', steps: steps.slice(0, 1) });
    await expect(migrate(database(), { part: 'test', steps: [...steps, 'SELECT 1 / 0'] })).rejects.toThrow(
      'division',
    );
    expect(await runs()).toEqual([1]);
    await expect(migrate(database(), { part: 'test', steps: [] })).rejects.toThrow('later release');
  });

  it('refuse a database that cannot hold every character', async () => {
    const latin = database(await postgres.createDatabase("ENCODING 'LATIN1' LOCALE 'C'"));
    await expect(openPostgresEventStore(latin)).rejects.toThrow('must have the encoding UTF8, not LATIN1');
  });
});

it('replicas share out the books, and take over those of one that has gone', async () => {
  const books = Array.from({ length: 300 }, (_, index) => `book${index}`);
  const shares = [];
  for (let count = 0; count < 3; count++) shares.push(own(await ReplicaShare.join(database(), 'test', 200)));
  const expectShared = () =>
    eventually(() => {
      expect(books.filter((book) => shares.filter((share) => share.owns(book)).length !== 1)).toEqual([]);
      for (const share of shares) expect(books.filter((book) => share.owns(book)).length).toBeGreaterThan(40);
    });
  await expectShared();
  const { gains } = shares[0];
  // As if frozen: it stops beating, and does not sign off.
  shares.pop().stopping.abort();
  await expectShared();
  expect(shares[0].gains).toBeGreaterThan(gains);
});

describe('leases', () => {
  it('let a large batch through while another replica keeps posting', async () => {
    const replica = async () =>
      own(
        replicaOn(await openPostgresEventStore(database()), await connectSnapshots(), {
          withLease: leasesIn(database()),
          snapshotInterval: 5000,
        }),
      );
    const [steady, bulk] = [await replica(), await replica()];
    await steady.open();
    let [isDone, posted] = [false, 0];
    const posting = many(4, async () => {
      for (; !isDone && posted < 50_000; posted++) await steady.post(transfer('1'));
    });
    const batch = bulk.send({ type: 'PostBatch', entries: Array(2000).fill(transfer('1')) });
    expect((await batch.finally(() => (isDone = true))).events).toHaveLength(2000);
    expect((await posting).filter(({ reason }) => reason)).toEqual([]);
  });

  it('are not waited for without end', async () => {
    const [first, second] = [leasesIn(database()), leasesIn(database())];
    expect(await first('book', () => second('book', async () => 'ran'))).toBe('ran');
  });
});

describe('the KurrentDB event store, against a stand-in for the server', () => {
  kurrentContracts(async () => parts.own(await startKurrentStandIn()));

  it('refuses whole what is too large for one append or one event, and takes the rest', async () => {
    const server = own(await startKurrentStandIn({ appendBytesMax: 20_000 }));
    const store = own(openKurrentEventStore(server.url));
    const service = own(replicaOn(store, await connectSnapshots()));
    await service.open();
    await expect(
      service.send({ type: 'PostBatch', entries: Array(100).fill(transfer('1')) }),
    ).rejects.toMatchObject({
      status: 413,
      message: 'KurrentDB takes at most 20000 bytes in one append; send less at once',
    });
    await expect(service.post(transfer('1', { note: 'x'.repeat(16_000_000) }))).rejects.toThrow(
      'in one event',
    );
    expect((await many(100, () => service.post(transfer('1')))).map(({ value }) => value?.position)).toEqual(
      Array.from({ length: 100 }, (_, index) => index + 2),
    );
  });
});

describeIf(hasDocker, 'it needs Docker', 'the KurrentDB event store, against the real server', () =>
  kurrentContracts(async () => (await containers()).startKurrentContainer(parts)),
);

it('migrates a log from SQLite through PostgreSQL and KurrentDB (the stand-in) and back, byte for byte', async () => {
  const [first, last] = [scratchFolder(), join(scratchFolder(), 'new')];
  const original = own(openSqliteEventStore(join(first, 'events.sqlite')));
  const service = replicaOn(original, await connectSnapshots());
  await service.open();
  for (let count = 0; count < 5; count++)
    await service.send({
      type: 'PostBatch',
      entries: Array(450).fill(transfer('1', { description: 'Ünï 🐑' })),
    });
  await service.close();
  // It takes one batch but not the three that the copy would like to send together.
  const kurrent = own(await startKurrentStandIn({ appendBytesMax: 400_000 }));
  const places = [first, url, kurrent.url, last];
  for (const [index, to] of places.slice(1).entries()) {
    expect(await run(['migrate', '--from', places[index], '--to', to])).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^b: copied 2251 events, now at position 2251 with the hash \w{64}\n$/),
      stderr: '',
    });
  }
  const copy = own(openSqliteEventStore(join(last, 'events.sqlite')));
  expect(await copy.read('b', 0, 9999)).toEqual(await original.read('b', 0, 9999));
});
