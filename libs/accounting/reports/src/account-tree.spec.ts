import { isSameOrUnder, sortAccounts } from '@counterfoil/ledger';
import { Balance, Sum } from '@counterfoil/money';
import fc from 'fast-check';
import { buildTree } from './account-tree';

const accounts = fc.array(fc.constantFrom('A', 'A B', 'A1', 'a', 'É'), { minLength: 1, maxLength: 3 });
const postings = fc.record({
  account: accounts.map((parts) => parts.join(':')),
  commodity: fc.constantFrom('', 'EUR', 'USD'),
  quantity: fc.integer({ min: -2, max: 2 }).map(String),
});
const measure = { holdingOf: ({ commodity }) => ({ name: commodity, atCost: false }) };

it('lists accounts in tree order, each with its own postings and with all that is under it', () => {
  fc.assert(
    fc.property(fc.array(postings), (all) => {
      const totals = all.map((series) => ({ series, count: 1, quantity: new Sum().add(series.quantity) }));
      const { nodes, total } = buildTree(totals as never, measure as never, undefined);
      const sumOf = (wanted) => Balance.of(all.filter(({ account }) => wanted(account))).amounts();
      expect([...nodes.keys()]).toEqual(sortAccounts(nodes.keys()));
      expect(total.amounts()).toEqual(sumOf(() => true));
      for (const [name, node] of nodes) {
        expect(node.own.amounts()).toEqual(sumOf((account) => account === name));
        expect(node.total.amounts()).toEqual(sumOf((account) => isSameOrUnder(account, name)));
      }
    }),
    { seed: 1 },
  );
});
