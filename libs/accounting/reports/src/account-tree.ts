import { clipAccount, parentAccount } from '@counterfoil/ledger';
import { Balance } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { addTotal, type Measure } from './measure';
import type { SeriesTotal } from './series';

export interface AccountNode {
  account: string;
  /** The postings to the account itself. */
  postings: number;
  own: Balance;
  /** The same object as `own` where there are no sub-accounts. */
  total: Balance;
}

export interface AccountTree {
  /** Every account with postings and every ancestor of one, in tree order. */
  nodes: Map<string, AccountNode>;
  total: Balance;
}

interface Branch extends AccountNode {
  children: Branch[];
}

function branchOf(account: string): Branch {
  const own = new Balance();
  return { account, postings: 0, own, total: own, children: [] };
}

export function buildTree(totals: SeriesTotal[], measure: Measure, depth: number | undefined): AccountTree {
  const root = branchOf('');
  const found = new Map<string, Branch>();
  const branchFor = (account: string): Branch => {
    let branch = found.get(account);
    if (branch === undefined) {
      found.set(account, (branch = branchOf(account)));
      const parent = parentAccount(account);
      (parent === undefined ? root : branchFor(parent)).children.push(branch);
    }
    return branch;
  };
  for (const total of totals) {
    const branch = branchFor(clipAccount(total.series.account, depth));
    branch.postings += total.count;
    addTotal(branch.own, total, measure);
  }

  const nodes = new Map<string, AccountNode>();
  const addUp = (branch: Branch): Balance => {
    if (branch.children.length > 0) branch.total = new Balance().addBalance(branch.own);
    for (const child of branch.children.sort((a, b) => compareText(a.account, b.account))) {
      nodes.set(child.account, child);
      branch.total.addBalance(addUp(child));
    }
    return branch.total;
  };
  return { nodes, total: addUp(root) };
}
