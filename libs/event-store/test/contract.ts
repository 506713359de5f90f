import { firstPreviousHash, newEventId, seal } from '../src';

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

/** What every adapter must do. `connect` opens another connection to the same, initially empty, store. */
export function eventStoreContract(connect) {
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

  it('tells watchers on another connection', async () => {
    const [writer, watcher] = [await connect(), await connect()];
    const heard = new Promise((resolve) => watcher.watch(resolve));
    await writer.append('a', 0, chain('a', 1));
    expect(await heard).toBe('a');
  });
}

export function snapshotStoreContract(connect) {
  const at = (position) => ({ position, hash: `h${position}`, state: `s${position}` });

  it('keeps the latest snapshot and every segment of a trail', async () => {
    const store = await connect();
    await store.save('a', 0, at(5), new Map([['t', 'one']]));
    await store.save('a', 5, at(9), new Map(Object.entries({ t: 'two', u: 'other' })));
    expect(await store.load('a')).toEqual(at(9));
    expect(await store.trail('a', 't', 9)).toEqual(['one', 'two']);
  });

  it('serves nobody who stands on another snapshot', async () => {
    const store = await connect();
    await store.save('a', 0, at(5), new Map([['t', 'one']]));
    expect(await store.save('a', 0, at(6), new Map([['t', 'again']]))).toBe(false);
    expect(await store.trail('a', 't', 4)).toBeUndefined();
    expect(await store.trail('a', 't', 5)).toEqual(['one']);
  });

  it('forgets a book that is discarded', async () => {
    const store = await connect();
    await store.save('a', 0, at(5), new Map([['t', 'one']]));
    await store.discard('a');
    await store.save('a', 0, at(5), new Map());
    expect(await store.trail('a', 't', 5)).toEqual([]);
  });
}
