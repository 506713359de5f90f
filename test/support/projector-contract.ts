import { createBalanceProjector } from '@counterfoil/balance-projector';
import { seal } from '@counterfoil/event-store';
import { createPriceProjector } from '@counterfoil/price-projector';
import { sweepLog } from '@counterfoil/read-models';
import { transfer, usd } from './books';
import { replicaOn } from './replica';
import { eventually } from './waiting';

const offerOf = (sealed, announced) => ({
  events: sealed.map(({ event, line }) => ({ position: event.position, line })),
  announced,
});

/** How a projector treats what a broker delivers. `open` gives empty `{log, snapshots, stores}`. */
export function projectorContract(open) {
  let log, stores, writer, projector, events;
  const position = async () => (await stores.balances.checkpoints(['b'])).get('b')?.position;
  const accept = (to, offered, announced) => to.accept(new Map([['b', offerOf(offered, announced)]]));
  const at = (...positions) => positions.map((wanted) => events[wanted - 1]);

  // Positions 1 to 4 are commands of their own, 5 to 7 are one batch, and 8 stands alone.
  beforeEach(async () => {
    const opened = await open();
    ({ log, stores } = opened);
    writer = replicaOn(log, opened.snapshots, { snapshotInterval: 1000 });
    await writer.open();
    for (const quantity of ['1', '2', '3']) await writer.post(transfer(quantity));
    await writer.send({ type: 'PostBatch', entries: Array(3).fill(transfer('10')) });
    await writer.post(transfer('100'));
    events = (await log.read('b', 0, 100)).map((line) => ({ line, event: JSON.parse(line) }));
    projector = createBalanceProjector(log, stores.balances);
  });

  it('applies each event once, however often it comes', async () => {
    await accept(projector, at(1, 2, 1, 2, 3), 3);
    await accept(projector, at(2, 3), 3);
    await accept(projector, at(3, 4), 4);
    expect([await position(), projector.applied]).toEqual([4, { broker: 4, log: 0 }]);
  });

  it('fills a gap from the log', async () => {
    await accept(projector, at(1, 2, 4), 4);
    expect([await position(), projector.applied]).toEqual([8, { broker: 2, log: 6 }]);
  });

  it('never commits part of a command', async () => {
    const commit = jest.spyOn(stores.balances, 'commit');
    await accept(projector, at(1, 2, 3, 4, 5, 6), 6);
    expect(commit.mock.calls.map(([[{ to }]]) => to.position)).toEqual([4, 8]);
  });

  it.each([
    ['changed', (line) => ({ line, event: JSON.parse(line) })],
    ['changed and hashed again', (line) => seal({ ...JSON.parse(line), hash: undefined })],
  ])('takes an event that was %s from the log instead', async (_, finish) => {
    const changed = finish(events[1].line.replace(/(?<="quantity":"-?)1/g, '999'));
    expect(changed.event.data.postings[0].amount.quantity).toBe('999');
    await accept(projector, [events[0], changed], 2);
    expect(await stores.balances.entriesAsOf([{ book: 'b', position: 2, asOf: 2 }])).toEqual([
      events[1].event.data,
    ]);
  });

  it('lets only one of two projectors commit the same events', async () => {
    const other = createBalanceProjector(log, stores.balances);
    await Promise.all([accept(projector, events, 8), other.catchUp('b')]);
    const counts = [projector, other].flatMap(({ applied }) => Object.values(applied));
    expect([await position(), counts.reduce((sum, count) => sum + count)]).toEqual([8, 8]);
  });

  it('keeps its totals when another moves on and is rebuilt while it works out a change of status', async () => {
    for (const status of ['pending', 'cleared'])
      await writer.send({ type: 'ChangeStatus', entryId: events[1].event.id, change: { status } });
    const [line] = await log.read('b', 8, 1);
    await accept(projector, events, 8);
    let totals;
    const slow = createBalanceProjector(log, {
      ...stores.balances,
      async entriesAsOf(wanted) {
        await projector.catchUp('b');
        const entry = await stores.balances.entriesAsOf(wanted);
        await projector.reset('b');
        await accept(projector, events.slice(0, 4), 4);
        expect(await stores.balances.entriesAsOf(wanted)).toEqual([undefined]);
        await accept(projector, events.slice(4), 8);
        return entry;
      },
      commit: (commits) => (({ totals } = commits[0].changes), stores.balances.commit(commits)),
    });
    await accept(slow, [{ line, event: JSON.parse(line) }], 9);
    const [{ series }] = await stores.balances.dictionaries(['b']);
    const moves = totals.map(
      (total) => `${series.find(({ id }) => id === total.series)?.series.status} ${total.count}`,
    );
    expect(new Set(moves)).toEqual(new Set(['unmarked -1', 'pending 1']));
  });

  describe('with many books', () => {
    const books = ['b', 'c', 'd', 'e'];
    const positions = async () => Object.fromEntries(await projector.positions(books));
    const offers = async () => {
      const all = new Map();
      for (const book of books) {
        const offered = (await log.read(book, 0, 100)).map((line) => ({ line, event: JSON.parse(line) }));
        all.set(book, offerOf(offered, offered.length));
      }
      return all;
    };
    beforeEach(async () => {
      for (const book of books.slice(1))
        for (const command of [
          { type: 'OpenBook', settings: {} },
          { type: 'PostEntry', entry: transfer('1') },
        ])
          await writer.commands.execute(book, command, { actor: 'test' });
    });

    it('commits them in one transaction', async () => {
      const commit = jest.spyOn(stores.balances, 'commit');
      await projector.accept(await offers());
      expect([commit.mock.calls.length, await positions()]).toEqual([1, { b: 8, c: 2, d: 2, e: 2 }]);
    });

    it('passes over the one that another has moved on', async () => {
      const raced = createBalanceProjector(log, {
        ...stores.balances,
        commit: (commits) => projector.catchUp('c').then(() => stores.balances.commit(commits)),
      });
      await raced.accept(await offers());
      expect([raced.applied.broker, await positions()]).toEqual([12, { b: 8, c: 2, d: 2, e: 2 }]);
    });

    it('leaves behind only the one whose rows the database refuses', async () => {
      const twice = ({ series, ...rest }) => ({ ...rest, series: [...series, ...series] });
      const faulty = createBalanceProjector(log, {
        ...stores.balances,
        commit: (commits) =>
          stores.balances.commit(
            commits.map((one) => (one.book === 'd' ? { ...one, changes: twice(one.changes) } : one)),
          ),
      });
      expect(String((await faulty.accept(await offers())).get('d').error)).toMatch(/unique/i);
      expect(await positions()).toEqual({ b: 8, c: 2, e: 2 });
    });

    it('sweeps only its share, and again after a reset', async () => {
      const errors = [];
      const stop = sweepLog(projector, { owns: (book) => book !== 'c', gains: 0 }, (error) =>
        errors.push(error),
      );
      try {
        await eventually(async () => expect(await positions()).toEqual({ b: 8, d: 2, e: 2 }));
        await projector.reset('d');
        await eventually(async () => expect(await positions()).toEqual({ b: 8, d: 2, e: 2 }));
      } finally {
        await stop();
      }
      expect(errors).toEqual([]);
    });
  });

  it('is not stopped by a very long commodity', async () => {
    const commodity = Array.from({ length: 3000 }, (_, index) =>
      String.fromCodePoint(0x4e00 + ((index * index) % 20_011)),
    ).join('');
    await writer.send({ type: 'RecordPrice', price: { date: '2026-03-01', commodity, price: usd('2') } });
    await createPriceProjector(log, stores.prices).catchUp('b');
    expect((await stores.prices.checkpoints()).get('b').position).toBe(9);
  });
}
