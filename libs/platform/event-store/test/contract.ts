import { follow } from '@counterfoil/runtime';
import { transfer } from '../../../../test/support/books';
import { replicaOn } from '../../../../test/support/replica';
import { eventually } from '../../../../test/support/waiting';
import { writerContract } from '../../../../test/support/writer-contract';
import { batchedLog, batchedSnapshots, firstPreviousHash, newEventId, seal } from '../src';

export function chain(book, count, { after = 0, previousHash = firstPreviousHash, data = {} } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const position = after + index + 1;
    const heading = { book, position, id: newEventId(position), type: 'BookUpdated', version: 1 };
    const sealed = seal({
      ...heading,
      recordedAt: '2026-01-01T00:00:00.000Z',
      actor: 'test',
      data,
      previousHash,
    });
    previousHash = sealed.event.hash;
    return sealed;
  });
}

const linesOf = (events) => events.map(({ line }) => line);

/** Follows a book from a position, as projectors and the relay do. */
function subscribe(store, book, after) {
  const lines = [];
  const stop = follow({
    watch: (listener) => store.watch(listener),
    booksToVisit: async () => [book],
    async step() {
      const page = await store.read(book, after + lines.length, 7);
      lines.push(...page);
      return page.length > 0;
    },
    onError: () => undefined,
  });
  return { lines, stop };
}

/** A watch can take a moment to begin, so this appends until one append is heard. */
async function expectToHear(heard, writer, book) {
  await eventually(async () => {
    const after = await writer.head(book);
    await writer.append(book, after, chain(book, 1, { after }));
    expect(heard).toContain(book);
  });
}

/** What every adapter must do. `connect` opens another connection to the same, initially empty, store. */
export function eventStoreContract(connect, connectSnapshots) {
  describe('under the command service', () => writerContract(connect, connectSnapshots));

  it('returns the lines that were sealed, in order, from any position', async () => {
    const store = await connect();
    const events = chain('a', 5, { data: { name: 'Ünï "code" \\ 🐑', z: 1e21 } });
    expect(await store.append('a', 0, events)).toBe('appended');
    expect(await store.read('a', 0, 100)).toEqual(linesOf(events));
    expect(await store.read('a', 2, 2)).toEqual(linesOf(events.slice(2, 4)));
    expect(await store.read('a', 5, 1)).toEqual([]);
  });

  it('keeps books apart, and knows where each ends', async () => {
    const store = await connect();
    await store.append('a', 0, chain('a', 2));
    await store.append('A', 0, chain('A', 1));
    expect(Object.fromEntries(await store.heads())).toEqual({ a: 2, A: 1 });
    expect([await store.head('a'), await store.head('none')]).toEqual([2, 0]);
    expect(await store.read('none', 0, 1)).toEqual([]);
  });

  it('writes nothing at the wrong position', async () => {
    const store = await connect();
    await store.append('a', 0, chain('a', 2));
    expect(await store.append('a', 1, chain('a', 3, { after: 1 }))).toBe('conflict');
    expect(await store.append('a', 3, chain('a', 1, { after: 3 }))).toBe('conflict');
    expect(await store.head('a')).toBe(2);
  });

  it('lets exactly one of several racing writers through', async () => {
    const stores = [await connect(), await connect(), await connect()];
    const attempts = stores.map(() => chain('a', 3));
    const outcomes = await Promise.all(stores.map((store, index) => store.append('a', 0, attempts[index])));
    expect(outcomes.toSorted()).toEqual(['appended', 'conflict', 'conflict']);
    expect(await stores[0].read('a', 0, 100)).toEqual(linesOf(attempts[outcomes.indexOf('appended')]));
  });

  it('writes all of an append or none of it', async () => {
    const store = await connect();
    await expect(store.append('a', 0, [...chain('a', 2), ...chain('a', 1, { after: 7 })])).rejects.toThrow();
    expect(await store.read('a', 0, 100)).toEqual([]);
  });

  it('gives each of many appends at once its own outcome', async () => {
    const store = await connect();
    for (const book of ['grows', 'stale', 'exists']) await store.append(book, 0, chain(book, 2));
    const log = batchedLog(store);
    const appends = [
      ['new', 0],
      ['grows', 2],
      ['stale', 1],
      ['exists', 0],
      ['missing', 3],
    ];
    const events = appends.map(([book, after]) => chain(book, 2, { after }));
    const outcomes = await Promise.all(
      appends.map(([book, after], at) => log.append(book, after, events[at])),
    );
    expect(outcomes).toEqual(['appended', 'appended', 'conflict', 'conflict', 'conflict']);
    expect(Object.fromEntries(await log.heads(['new', 'grows', 'stale', 'missing']))).toEqual({
      new: 2,
      grows: 4,
      stale: 2,
    });
    expect(
      await Promise.all([log.read('grows', 2, 9), log.read('missing', 0, 9), log.read('new', 0, 1)]),
    ).toEqual([linesOf(events[1]), [], linesOf(events[0].slice(0, 1))]);
  });

  it('lets a faulty append fail alone', async () => {
    const log = batchedLog(await connect());
    const outcomes = await Promise.allSettled([
      log.append('a', 0, chain('a', 1)),
      log.append('gap', 0, chain('gap', 1, { after: 7 })),
      log.append('c', 0, chain('c', 1)),
    ]);
    expect(outcomes.map(({ value, status }) => value ?? status)).toEqual([
      'appended',
      'rejected',
      'appended',
    ]);
  });

  it('gives each book to one of several batches that race in different orders', async () => {
    const logs = [await connect(), await connect(), await connect()].map((store) => batchedLog(store));
    const books = Array.from({ length: 20 }, (_, index) => `book${index}`);
    for (let after = 0; after < 5; after++) {
      const attempts = logs.flatMap((log, index) =>
        (index % 2 ? books : books.toReversed()).map((book) => ({
          log,
          book,
          events: chain(book, 1, { after }),
        })),
      );
      const outcomes = await Promise.all(
        attempts.map(({ log, book, events }) => log.append(book, after, events)),
      );
      const winners = attempts.filter((_, at) => outcomes[at] === 'appended');
      expect(winners.map(({ book }) => book).sort()).toEqual(books.toSorted());
      for (const { book, events } of winners)
        expect(await logs[0].read(book, after, 9)).toEqual(linesOf(events));
    }
  });

  it('says which books have moved, and leaves out the others', async () => {
    const [writer, reader] = [await connect(), await connect()];
    for (const book of ['a', 'quiet']) await writer.append(book, 0, chain(book, 2));
    let { heads, cursor } = await reader.movedSince(undefined);
    expect(Object.fromEntries(heads)).toEqual({ a: 2, quiet: 2 });
    const look = async () => Object.fromEntries(({ heads, cursor } = await reader.movedSince(cursor)).heads);
    await eventually(async () => expect(await look()).toEqual({}));
    await writer.append('a', 2, chain('a', 3, { after: 2 }));
    await writer.append('new', 0, chain('new', 1));
    const moved = {};
    await eventually(async () => expect(Object.assign(moved, await look())).toEqual({ a: 5, new: 1 }));
    expect(await look()).toEqual({});
  });

  it('tells watchers on another connection', async () => {
    const [writer, watcher] = [await connect(), await connect()];
    const heard = [];
    const stop = watcher.watch((book) => heard.push(book));
    await expectToHear(heard, writer, 'a');
    stop();
  });

  it('can be followed in order from any position, while it grows', async () => {
    const [writer, reader] = [await connect(), await connect()];
    const events = chain('a', 60);
    await writer.append('a', 0, events.slice(0, 20));
    const starts = [0, 13, 20, 45];
    const followers = starts.map((after) => subscribe(reader, 'a', after));
    try {
      for (let at = 20; at < 60; at += 4) await writer.append('a', at, events.slice(at, at + 4));
      await eventually(() =>
        expect(followers.map(({ lines }) => lines)).toEqual(
          starts.map((after) => linesOf(events.slice(after))),
        ),
      );
    } finally {
      await Promise.all(followers.map(({ stop }) => stop()));
    }
  });

  it('takes a batch of 10,000 events, and one event of 15 MB', async () => {
    const store = await connect();
    const events = [
      ...chain('a', 10_000, { data: { name: 'x'.repeat(300) } }),
      ...chain('a', 1, { after: 10_000, data: { name: 'x'.repeat(15_000_000) } }),
    ];
    expect(await store.append('a', 0, events.slice(0, -1))).toBe('appended');
    expect(await store.append('a', 10_000, events.slice(-1))).toBe('appended');
    expect((await store.read('a', 0, 20_000)).join() === linesOf(events).join()).toBe(true);
  });
}

/** For a store across a network. `connectByLink` gives `{store, link}`, where the link can be made to fail. */
export function reconnectionContract(connect, connectByLink, connectSnapshots) {
  it('fails while it is cut off, then reads, appends and watches again by itself', async () => {
    const [direct, { store, link }] = [await connect(), await connectByLink()];
    const events = chain('a', 9);
    const heard = [];
    const stopWatching = store.watch((book) => heard.push(book));
    const follower = subscribe(store, 'a', 0);
    try {
      await store.append('a', 0, events.slice(0, 3));
      await expectToHear(heard, direct, 'before');
      link.cut();
      await expect(store.append('a', 3, events.slice(3))).rejects.toMatchObject({ name: 'Unavailable' });
      await expect(store.head('a')).rejects.toMatchObject({ name: 'Unavailable' });
      expect(await direct.append('a', 3, events.slice(3, 6))).toBe('appended');
      link.mend();
      await eventually(async () => expect(await store.head('a')).toBe(6));
      await eventually(() => store.append('a', 6, events.slice(6)));
      await eventually(() => expect(follower.lines).toEqual(linesOf(events)));
      await expectToHear(heard, direct, 'after');
    } finally {
      stopWatching();
      await follower.stop();
    }
  });

  it('misses no book that moved while it was cut off', async () => {
    const [direct, { store, link }] = [await connect(), await connectByLink()];
    let cursor;
    const moved = {};
    const look = async () => {
      const moves = await store.movedSince(cursor);
      cursor = moves.cursor;
      return Object.assign(moved, Object.fromEntries(moves.heads));
    };
    await direct.append('a', 0, chain('a', 1));
    await eventually(async () => expect(await look()).toEqual({ a: 1 }));
    link.cut();
    await direct.append('b', 0, chain('b', 2));
    link.mend();
    await eventually(async () => expect(await look()).toEqual({ a: 1, b: 2 }));
  });

  it('records a command once when the answer to its append is lost on the wire', async () => {
    const [direct, { store, link }] = [await connect(), await connectByLink()];
    const failures = [];
    const intercept = () => ({
      async append(book, after, events) {
        if (after !== 1) return store.append(book, after, events);
        link.dropAnswers();
        const appending = store.append(book, after, events);
        appending.catch((error) => failures.push(error.name));
        await eventually(async () => expect(await direct.head(book)).toBe(2));
        link.cut();
        link.mend();
        return appending;
      },
    });
    const service = replicaOn(store, await connectSnapshots(), { intercept });
    await service.open();
    expect((await eventually(() => service.post(transfer('1'), 'once'))).position).toBe(2);
    expect([failures, await direct.head('b')]).toEqual([['Unavailable'], 2]);
  });
}

export function snapshotStoreContract(connect) {
  const at = (position) => ({ position, hash: `h${position}`, state: `s${position}` });

  it('keeps the latest snapshot and every segment of a fact list', async () => {
    const store = await connect();
    await store.save('a', 0, at(5), new Map([['t', 'one']]));
    await store.save('a', 5, at(9), new Map(Object.entries({ t: 'two', u: 'other' })));
    expect(await store.load('a')).toEqual(at(9));
    expect(await store.factList('a', 't', 9)).toEqual(['one', 'two']);
  });

  it('serves nobody who stands on another snapshot', async () => {
    const store = await connect();
    await store.save('a', 0, at(5), new Map([['t', 'one']]));
    expect(await store.save('a', 0, at(6), new Map([['t', 'again']]))).toBe(false);
    expect(await store.factList('a', 't', 4)).toBeUndefined();
    expect(await store.factList('a', 't', 5)).toEqual(['one']);
  });

  it('serves many books at once, each from its own snapshot', async () => {
    const store = batchedSnapshots(await connect());
    for (const book of ['a', 'b']) await store.save(book, 0, at(5), new Map([['t', `of ${book}`]]));
    expect(await Promise.all(['b', 'none'].map((book) => store.load(book)))).toEqual([at(5), undefined]);
    const asked = [
      ['a', ['t', 'u'], 5],
      ['b', ['t'], 5],
      ['b', ['t'], 4],
      ['none', ['t'], 0],
    ];
    expect(await Promise.all(asked.map((request) => store.factLists(...request)))).toEqual([
      [['of a'], []],
      [['of b']],
      undefined,
      [[]],
    ]);
  });

  it('takes a topic of any length', async () => {
    const store = await connect();
    const topic = `imported:${Array.from({ length: 2000 }, (_, at) => String.fromCodePoint(0x4e00 + ((at * at) % 20_011))).join('')}`;
    await store.save('a', 0, at(5), new Map([[topic, 'one']]));
    expect(await store.factList('a', topic, 5)).toEqual(['one']);
  });

  it('forgets a book that is discarded', async () => {
    const store = await connect();
    await store.save('a', 0, at(5), new Map([['t', 'one']]));
    await store.discard('a');
    await store.save('a', 0, at(5), new Map());
    expect(await store.factList('a', 't', 5)).toEqual([]);
  });
}
