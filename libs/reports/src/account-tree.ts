import { clipAccount, parentAccount, sortAccounts } from '@counterfoil/ledger';
import { Balance } from '@counterfoil/money';
import { addTotal, type Measure } from './measure';
import type { SeriesTotal } from './series';

export interface AccountNode {
  account: string;
  /** The postings to the account itself. */
  postings: number;
  own: Balance;
  total: Balance;
}

export interface AccountTree {
  /** Every account with postings and every ancestor of one, in tree order. */
  nodes: Map<string, AccountNode>;
  total: Balance;
}

export function buildTree(totals: SeriesTotal[], measure: Measure, depth: number | undefined): AccountTree {
  const found = new Map<string, AccountNode>();
  const nodeFor = (account: string): AccountNode => {
    let node = found.get(account);
    if (node === undefined) {
      found.set(account, (node = { account, postings: 0, own: new Balance(), total: new Balance() }));
      const parent = parentAccount(account);
      if (parent !== undefined) nodeFor(parent);
    }
    return node;
  };
  for (const total of totals) {
    const node = nodeFor(clipAccount(total.series.account, depth));
    node.postings += total.count;
    addTotal(node.own, total, measure);
  }
  const ordered = sortAccounts(found.keys()).map(nodeFor);
  const total = new Balance();
  for (const node of ordered.toReversed()) {
    const parent = parentAccount(node.account);
    node.total.addBalance(node.own);
    (parent === undefined ? total : nodeFor(parent).total).addBalance(node.total);
  }
  return { nodes: new Map(ordered.map((node) => [node.account, node])), total };
}
