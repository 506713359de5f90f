import { join } from 'node:path';
import { verifyLog } from '@counterfoil/event-store';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { transfer, usd } from '../../../test/support/books';
import { closedAfterEach, folderForEach } from '../../../test/support/scratch';
import { CommandService } from '.';

const own = closedAfterEach();
const folder = folderForEach();
const connect = (name = 'events') => own(openSqliteEventStore(join(folder(), name)));

/** A replica of the service. `intercept` replaces methods of its event store. */
function replica({ intercept = () => ({}), log = 'events', snapshots = 'snapshots', ...options } = {}) {
  const store = connect(log);
  const snapshotStore = own(openSqliteSnapshotStore(join(folder(), snapshots)));
  const eventStore = { ...store, ...intercept(store) };
  const service = own(
    new CommandService({ eventStore, snapshotStore, snapshotInterval: 7, log: () => undefined, ...options }),
  );
  const send = (command, key?) =>
    service.execute('b', command, {
      actor: 'test',
      idempotency: key && { key, request: JSON.stringify(command) },
    });
  return {
    send,
    open: () => send({ type: 'OpenBook', settings: {} }),
    post: (entry, key?) => send({ type: 'PostEntry', entry }, key),
    setFloor: (quantity) =>
      send({ type: 'DeclareAccount', account: 'Assets:Bank', attributes: { floor: usd(quantity) } }),
  };
}

const many = (count, make) => Promise.allSettled(Array.from({ length: count }, (_, index) => make(index)));

it('commits commands that arrive together in one append', async () => {
  const sizes = [];
  const service = replica({
    intercept: (store) => ({
      append: (book, at, events) => (sizes.push(events.length), store.append(book, at, events)),
    }),
  });
  await service.open();
  await many(50, () => service.post(transfer('1')));
  expect(sizes).toEqual([1, 50]);
});

it('never lets racing replicas break a floor, fork the chain or use a key twice', async () => {
  const replicas = [replica(), replica(), replica()];
  await replicas[0].open();
  await replicas[1].setFloor('-40');
  const accepted = new Map();
  for (let round = 0; round < 15; round++) {
    const keys = Array.from({ length: 12 }, (_, index) => `${round}-${index % 4}`);
    const outcomes = await many(12, (index) =>
      replicas[index % 3].post(transfer('1', { date: `2026-01-${28 - round}` }), keys[index]),
    );
    for (const [index, { value, reason }] of outcomes.entries()) {
      if (reason) expect(reason.code).toBe('below_floor');
      else accepted.set(keys[index], new Set([...(accepted.get(keys[index]) ?? []), value.position]));
    }
  }
  expect([...accepted.values()].map((positions) => positions.size)).toEqual(Array(40).fill(1));
  expect(await verifyLog(await connect().read('b', 0, 1000))).toMatchObject({ ok: true, position: 42 });
});

it.each([
  ['its snapshot', 'snapshots'],
  ['the log alone', 'lost'],
])('remembers keys, reversals and balances when restored from %s', async (_, snapshots) => {
  const before = replica();
  await before.open();
  const first = await before.post(transfer('5'), 'first');
  const reversal = { type: 'ReverseEntry', entryId: first.events[0].id, today: '2026-03-02' };
  await before.send(reversal);
  for (let count = 0; count < 20; count++) await before.post(transfer('1'));

  const after = replica({ snapshots });
  expect((await after.post(transfer('5'), 'first')).events).toEqual(first.events);
  await expect(after.post(transfer('6'), 'first')).rejects.toMatchObject({ status: 409 });
  await expect(after.send(reversal)).rejects.toMatchObject({ code: 'already_reversed' });
  await expect(after.setFloor('-19')).rejects.toMatchObject({ code: 'below_floor' });
  expect((await after.setFloor('-20')).position).toBe(24);
});

it('reads only the events since its snapshot when it restarts', async () => {
  const before = replica();
  await before.open();
  for (let count = 0; count < 100; count++) await before.post(transfer('1'));
  const read = [];
  const intercept = (store) => ({
    read: (...args) => store.read(...args).then((lines) => (read.push(...lines), lines)),
  });
  await replica({ intercept }).post(transfer('1'));
  expect(read.length).toBeLessThanOrEqual(8);
});

it('ignores a snapshot that was taken of another log', async () => {
  const first = replica();
  await first.open();
  await first.setFloor('-10');
  await many(10, () => first.post(transfer('1')));
  await first.open();
  const second = replica({ log: 'restored' });
  await second.open();
  expect((await second.post(transfer('99'))).position).toBe(2);
});

describe('when an append fails', () => {
  const failing = (isWritten) => {
    let appends = 0;
    const intercept = (store) => ({
      async append(...args) {
        if (++appends !== 3) return store.append(...args);
        if (isWritten) await store.append(...args);
        throw new Error('connection lost');
      },
    });
    return replica({ intercept });
  };

  it('answers as usual if the events were written after all', async () => {
    const service = failing(true);
    await service.open();
    await service.setFloor('-10');
    expect((await service.post(transfer('10'))).position).toBe(3);
  });

  it('fails the whole group, refusals included, and forgets what it had staged', async () => {
    const service = failing(false);
    await service.open();
    await service.setFloor('-10');
    const outcomes = await many(2, (index) => service.post(transfer('10'), `key${index}`));
    expect(outcomes.map(({ reason }) => reason.status)).toEqual([503, 503]);
    expect((await service.post(transfer('10'), 'key1')).position).toBe(3);
  });
});

it('never records a time earlier than the event before', async () => {
  const times = ['2026-05-01T00:00:00.000Z', '2026-04-01T00:00:00.000Z'];
  const service = replica({ now: () => new Date(times.shift()) });
  await service.open();
  expect((await service.post(transfer('1'))).events[0].recordedAt).toBe('2026-05-01T00:00:00.000Z');
});
