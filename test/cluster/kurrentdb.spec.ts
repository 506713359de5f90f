/** The official client against the stand-in, which is NOT KurrentDB, where the adapter works around either. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { openKurrentEventStore } from '@counterfoil/event-store/kurrentdb';
import { urlOfNode } from '../../libs/platform/event-store/src/kurrentdb/client';
import { chain } from '../../libs/platform/event-store/test/contract';
import { closedAfterEach } from '../support/scratch';
import { eventually } from '../support/waiting';
import { openLink } from './support/faulty-link';
import { startKurrentStandIn } from './support/kurrent-stand-in';

const own = closedAfterEach();
const node = async (options?) => own(await startKurrentStandIn(options));
const storeAt = ({ url }) => own(openKurrentEventStore(url));

describe('a URL that names only a follower', () => {
  let leader, follower;
  beforeEach(async () => {
    leader = await node();
    follower = await node({ leaderPort: leader.port });
  });

  it('appends at the leader, also many books at once', async () => {
    const [store, books] = [storeAt(follower), [...'abcdefgh']];
    const outcomes = await Promise.all(books.map((book) => store.append(book, 0, chain(book, 2))));
    expect(outcomes).toEqual(books.map(() => 'appended'));
    for (const book of books) expect(await storeAt(leader).head(book)).toBe(2);
  });

  it('reads from the leader', async () => {
    await storeAt(leader).append('a', 0, chain('a', 3));
    expect(await storeAt(follower).head('a')).toBe(3);
  });

  it('is tried again when the leader is gone', async () => {
    const store = storeAt(follower);
    await store.append('a', 0, chain('a', 1));
    await leader.close();
    follower.role.leaderPort = 0;
    expect(await eventually(() => store.append('b', 0, chain('b', 1)))).toBe('appended');
    expect(await storeAt(follower).head('b')).toBe(1);
  });

  it('gives up while the nodes name each other', async () => {
    leader.role.leaderPort = follower.port;
    await expect(storeAt(follower).append('a', 0, chain('a', 1))).rejects.toMatchObject({
      name: 'Unavailable',
    });
  });
});

it.each([
  ['kurrentdb://one:2113', 'kurrentdb://leader:2114'],
  ['kurrentdb://ann:p%40ss@one,two:2113/?tls=true', 'kurrentdb://ann:p%40ss@leader:2114/?tls=true'],
  ['esdb+discover://all?tlsCAFile=/ca.pem', 'esdb://leader:2114?tlsCAFile=/ca.pem'],
])('keeps the credentials and options of %s for the leader', (url, expected) => {
  expect(urlOfNode(url, { address: 'leader', port: 2114 })).toBe(expected);
});

it("appends 5 MB at once however short the server's WriteTimeoutMs is", async () => {
  const store = storeAt(await node({ writeTimeoutMs: 0 }));
  expect(await store.append('a', 0, chain('a', 5, { data: { name: 'x'.repeat(1e6) } }))).toBe('appended');
  expect(await store.head('a')).toBe(5);
});

// In a process of its own, because Jest does not let a test see an unhandled rejection.
it('fails each pending append when the connection is lost, and the process lives', async () => {
  const link = own(await openLink((await node()).url));
  const script = `
    const { openKurrentEventStore } = require('@counterfoil/event-store/kurrentdb');
    const store = openKurrentEventStore(process.argv[1]);
    const append = (book, line) =>
      store.append(book, 1, [{ line, event: { position: 2, id: require('crypto').randomUUID(), type: 'T' } }]);
    append('first', '').then(async () => {
      const pending = Array.from({ length: 200 }, (_, at) => append('book' + at, 'x'.repeat(200_000)));
      setImmediate(() => console.error('sending'));
      const outcomes = await Promise.allSettled(pending);
      console.log(outcomes.filter(({ reason }) => reason?.name === 'Unavailable').length);
      setTimeout(() => process.exit(0), 100);
    });`;
  const running = promisify(execFile)(process.execPath, ['--require', 'tsx/cjs', '-e', script, link.url], {
    timeout: 100_000,
  });
  running.child.stderr.once('data', () => link.cut());
  expect(Number((await running).stdout)).toBeGreaterThan(16);
});
