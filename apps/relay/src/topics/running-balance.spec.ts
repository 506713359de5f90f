import { allOf } from '@counterfoil/expressions';
import { Catalog, evolve } from '@counterfoil/ledger';
import { changesBetween } from '@counterfoil/read-models';
import { balanceReport, JournalSource } from '@counterfoil/reports';
import { randomFrom } from '../../../../test/support/random';
import { RunningBalance } from './running-balance';

const accounts = ['A', 'A:B', 'A:B:C', 'A:D', 'A B', 'E:F', 'E:G'];

/** Few and small amounts, so that accounts and their parents often come back to zero. */
function randomEvent(random, position) {
  const commodity = random.pick(['USD', 'USD', 'EUR']);
  if (random.chance(0.1))
    return {
      position,
      type: 'CommodityDeclared',
      data: { commodity, attributes: { style: { precision: random.below(4) } } },
    };
  const quantity = random.pick(['1', '1.0', '1.000', '0.5']);
  const postings = [quantity, `-${quantity}`].map((signed) => ({
    account: random.pick(accounts),
    amount: { quantity: signed, commodity },
  }));
  return {
    position,
    id: `${position}`,
    type: 'EntryPosted',
    data: { date: '2026-03-01', description: '', postings },
  };
}

function sourceOf(events) {
  const catalog = new Catalog();
  for (const event of events) for (const change of evolve(catalog, event)) catalog.apply(change);
  const items = events.flatMap(({ type, data }) =>
    type === 'EntryPosted' ? { kind: 'entry', data, file: '', line: 0 } : [],
  );
  return Object.assign(new JournalSource({ items }, catalog), { position: events.length });
}

async function reportOf(events) {
  const {
    position,
    accounts: rows,
    total,
  } = await balanceReport(sourceOf(events), { filter: allOf([]), range: {}, today: '2026-03-01' });
  return {
    position,
    accounts: rows.map(({ account, own, total: all }) => ({ account, own, total: all })),
    total,
  };
}

it('changes as the balance report does, from the start or from a report', async () => {
  for (let seed = 1; seed <= 40; seed++) {
    const random = randomFrom(seed);
    const events = Array.from({ length: 16 }, (_, index) => randomEvent(random, index + 1));
    let balance = new RunningBalance();
    for (let after = 0; after < events.length;) {
      const end = Math.min(events.length, after + 1 + random.below(3));
      const [before, now] = [await reportOf(events.slice(0, after)), await reportOf(events.slice(0, end))];
      if (random.chance(0.2)) balance = await RunningBalance.of(sourceOf(events.slice(0, after)));
      expect([seed, balance.add(events.slice(after, end)), balance.whole()]).toEqual([
        seed,
        changesBetween(before, now),
        now,
      ]);
      after = end;
    }
  }
});
