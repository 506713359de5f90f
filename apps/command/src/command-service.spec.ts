import { join } from 'node:path';
import { AppendTooLarge } from '@counterfoil/event-store';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { transfer } from '../../../test/support/books';
import { many, replicaOn } from '../../../test/support/replica';
import { closedAfterEach, folderForEach } from '../../../test/support/scratch';

const own = closedAfterEach();
const folder = folderForEach();
const connect = (name = 'events') => own(openSqliteEventStore(join(folder(), name)));

function replica({ log = 'events', ...options } = {}) {
  return own(replicaOn(connect(log), own(openSqliteSnapshotStore(join(folder(), 'snapshots'))), options));
}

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

it('checks the chain once when it restarts, and folds only the events since its snapshot', async () => {
  const before = replica();
  await before.open();
  for (let count = 0; count < 100; count++) await before.post(transfer('1'));
  const read = [];
  const intercept = (store) => ({
    read: (...args) => store.read(...args).then((lines) => (read.push(lines), lines)),
  });
  await replica({ intercept }).post(transfer('1'));
  const [checked, ...folded] = read;
  expect(checked).toHaveLength(101);
  expect(folded.flat().length).toBeLessThanOrEqual(8);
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

it('never records a time earlier than the event before', async () => {
  const times = ['2026-05-01T00:00:00.000Z', '2026-04-01T00:00:00.000Z'];
  const service = replica({ now: () => new Date(times.shift()) });
  await service.open();
  expect((await service.post(transfer('1'))).events[0].recordedAt).toBe('2026-05-01T00:00:00.000Z');
});

describe('where the store takes only so much at once', () => {
  const intercept = (store) => ({
    append: (book, at, events) =>
      events.length > 4 ? Promise.reject(new AppendTooLarge('at most 4')) : store.append(book, at, events),
  });
  const batch = (count) => ({ type: 'PostBatch', entries: Array(count).fill(transfer('1')) });

  it('writes a group in parts, in order, and refuses only a command that is too large alone', async () => {
    const service = replica({ intercept });
    await service.open();
    const outcomes = await many(7, (index) => service.send(batch(index === 3 ? 5 : 3)));
    expect(outcomes.map(({ value, reason }) => value?.position ?? reason.code)).toEqual([
      ...[4, 7, 10, 'too_large_for_store', 13, 16, 19],
    ]);
  });

  it('does the same for commands that must keep their order', async () => {
    const service = replica({ intercept });
    await service.open();
    const commands = [3, 5, 3, 1].map((count) => ({ command: batch(count), sender: { actor: 'test' } }));
    const results = await service.commands.executeInOrder('b', commands);
    expect(results.map(({ position, code }) => position ?? code)).toEqual([4, 'too_large_for_store', 7, 8]);
  });
});
