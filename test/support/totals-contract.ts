import { createBalanceProjector } from '@counterfoil/balance-projector';
import { SeriesTally } from '@counterfoil/reports';
import { usd } from './books';
import { randomFrom } from './random';
import { replicaOn } from './replica';

const ranges = [{ end: '2026-01-01' }, { begin: '2026-01-01', end: '2026-03-01' }, { begin: '2026-03-01' }];
const described = (totals) =>
  totals.map((inRange) =>
    inRange
      .map(
        ({ series, count, quantity }) => `${series.account} ${series.status} ${count} ${quantity.quantity}`,
      )
      .sort(),
  );

/** What the stored totals owe on any database. `open` gives its log, snapshots, projection stores and read models. */
export function totalsContract(open) {
  it('keeps the totals in memory equal to the postings while the book changes', async () => {
    const { log, snapshots, stores, models } = await open();
    const { below, pick, chance } = randomFrom(3);
    const entry = () => ({
      date: pick(['2025-06-10', '2026-01-05', '2026-02-20', '2026-07-01']),
      description: 'Supplies',
      postings: [
        { account: `Expenses:Site${below(40)}`, amount: usd(`${1 + below(99)}.25`) },
        { account: `Assets:Till${below(10)}` },
      ],
    });
    const writer = replicaOn(log, snapshots, { snapshotInterval: 1_000 });
    const projector = createBalanceProjector(log, stores.balances);
    await writer.open();
    const batch = await writer.send({ type: 'PostBatch', entries: Array.from({ length: 120 }, entry) });
    const ids = batch.events.map(({ id }) => id);
    let { position } = batch;
    for (let step = 0; step < 40; step++) {
      await projector.catchUp('b');
      const source = await models.source('b', position);
      const tally = new SeriesTally(ranges);
      for await (const page of source.postings({ range: {}, order: 'recorded', wanted: () => true }))
        for (const item of page) tally.add(item.entry, item.posting);
      expect(described(await source.totals(ranges, () => true))).toEqual(described(tally.result()));
      do {
        const change = { status: pick(['cleared', 'pending']) };
        const command = chance(0.5)
          ? { type: 'PostEntry', entry: entry() }
          : { type: 'ChangeStatus', entryId: pick(ids), change };
        ({ position } = await writer.send(command));
      } while (chance(0.4));
    }
    await writer.close();
  });
}
