import { verifyLog } from '@counterfoil/event-store';
import { transfer } from './books';
import { many, replicaOn } from './replica';

/** What the command service promises on every pair of stores. Each `connect` opens another connection. */
export function writerContract(connect, connectSnapshots) {
  const replica = async (options?) => replicaOn(await connect(), await connectSnapshots(), options);

  it('never lets racing replicas break a floor, fork the chain or use a key twice', async () => {
    const replicas = [await replica(), await replica(), await replica()];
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
    expect(await verifyLog(await (await connect()).read('b', 0, 1000))).toMatchObject({
      ok: true,
      position: 42,
    });
  });

  it.each([
    ['its snapshot', false],
    ['the log alone', true],
  ])('remembers keys, reversals and balances when restored from %s', async (_, isLost) => {
    const before = await replica();
    await before.open();
    const first = await before.post(transfer('5'), 'first');
    const reversal = { type: 'ReverseEntry', entryId: first.events[0].id, today: '2026-03-02' };
    await before.send(reversal);
    for (let count = 0; count < 20; count++) await before.post(transfer('1'));

    if (isLost) await (await connectSnapshots()).discard('b');
    const after = await replica();
    expect((await after.post(transfer('5'), 'first')).events).toEqual(first.events);
    await expect(after.post(transfer('6'), 'first')).rejects.toMatchObject({ status: 409 });
    await expect(after.send(reversal)).rejects.toMatchObject({ code: 'already_reversed' });
    await expect(after.setFloor('-19')).rejects.toMatchObject({ code: 'below_floor' });
    expect((await after.setFloor('-20')).position).toBe(24);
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
      const service = await failing(true);
      await service.open();
      await service.setFloor('-10');
      expect((await service.post(transfer('10'))).position).toBe(3);
    });

    it('fails the whole group, refusals included, and forgets what it had staged', async () => {
      const service = await failing(false);
      await service.open();
      await service.setFloor('-10');
      const outcomes = await many(2, (index) => service.post(transfer('10'), `key${index}`));
      expect(outcomes.map(({ reason }) => reason.status)).toEqual([503, 503]);
      expect((await service.post(transfer('10'), 'key1')).position).toBe(3);
    });
  });
}
