/** Which accounts of a table get a row, under what name, and in what order. */
import { accountDepth, parentAccount } from '@counterfoil/ledger';
import { absolute, Balance, compare, divide, isZero, multiply, type Amount } from '@counterfoil/money';
import { compareText, InputError } from '@counterfoil/text';

/** A cell for each period. */
export interface RowFigures {
  cells: Amount[][];
  total: Amount[];
  average: Amount[];
}

export interface TableRow extends RowFigures {
  account: string;
  /** In a tree, the part of the name that the rows above do not show. */
  label: string;
  level: number;
}

export interface AccountCells {
  own: Amount[][];
  /** With sub-accounts. */
  total: Amount[][];
  isPosted?: true;
}

export interface Arrangement {
  tree?: boolean;
  depth?: number;
  /** Leading parts of names to leave out. */
  drop?: number;
  /** Keeps accounts at zero. */
  empty?: boolean;
  /** Gives a parent its own row even if it only has one child. */
  keepsParents?: boolean;
  /** These get a row in any case. */
  kept?: Set<string>;
  /** Without it, declared accounts come first, in their order. */
  byAmount?: 'largest' | 'smallest';
  declaredOrder: string[];
  looksZero(amount: Amount): boolean;
}

export function sumCells(rows: Amount[][][]): Amount[][] {
  return (rows[0] ?? []).map((_, index) => Balance.of(rows.flatMap((cells) => cells[index] ?? [])).amounts());
}

export function averageOf(total: Amount[], count: number): Amount[] {
  return total.map(({ quantity, commodity }) => ({ quantity: divide(quantity, String(count)), commodity }));
}

export function figuresOf(cells: Amount[][]): RowFigures {
  const total = Balance.of(cells.flat()).amounts();
  return { cells, total, average: averageOf(total, cells.length) };
}

export function mapFigures<Row extends RowFigures>(row: Row, change: (cell: Amount[]) => Amount[]): Row {
  return { ...row, cells: row.cells.map(change), total: change(row.total), average: change(row.average) };
}

export function inPercent<Row extends RowFigures>(row: Row, whole: RowFigures): Row {
  const share = (part: Amount[], of: Amount[] = []): Amount[] => {
    const [[first], [all]] = [part, of];
    if (first === undefined || all === undefined) return [];
    if ([...part, ...of].some(({ commodity }) => commodity !== all.commodity))
      throw new InputError(
        'percentages need one commodity; convert with --cost or --value, or choose one with cur:',
      );
    return [{ quantity: divide(multiply(first.quantity, '100'), absolute(all.quantity)), commodity: '%' }];
  };
  return {
    ...row,
    cells: row.cells.map((cell, index) => share(cell, whole.cells[index])),
    total: share(row.total, whole.total),
    average: share(row.average, whole.average),
  };
}

export function dropParts(account: string, count: number): string {
  return count === 0 ? account : account.split(':').slice(count).join(':') || '...';
}

export function arrangeRows(accounts: Map<string, AccountCells>, arrangement: Arrangement): TableRow[] {
  const { tree, depth, drop = 0, empty } = arrangement;
  const isNil = (cells: Amount[][]): boolean =>
    cells.every((cell) => cell.every((amount) => arrangement.looksZero(amount)));
  const parents = new Set([...accounts.keys()].map(parentAccount));
  const shown = new Set<string>();
  const branches = new Map<string | undefined, number>();
  // Children come before their parents, which are worth a row where the tree forks.
  for (const [account, { own }] of [...accounts].sort(([a], [b]) => b.length - a.length)) {
    const below = branches.get(account) ?? 0;
    const isWorthy =
      depth === 0 ||
      arrangement.kept?.has(account) === true ||
      (empty === true && !(tree && parents.has(account))) ||
      !isNil(own);
    const forks =
      tree === true && below >= (arrangement.keepsParents ? 1 : 2) && accountDepth(account) > drop;
    if (isWorthy || forks) shown.add(account);
    if (isWorthy || below > 0)
      branches.set(parentAccount(account), (branches.get(parentAccount(account)) ?? 0) + 1);
  }
  const rows = [...shown].map((account): TableRow => {
    const figures = figuresOf(accounts.get(account)?.total ?? []);
    if (depth === 0) return { account: '...', label: '...', level: 0, ...figures };
    if (!tree) return { account, label: dropParts(account, drop), level: 0, ...figures };
    const parts = account.split(':');
    const above = parts
      .map((_, count) => count)
      .filter((count) => count > drop && shown.has(parts.slice(0, count).join(':')));
    return { account, label: dropParts(account, above.at(-1) ?? drop), level: above.length, ...figures };
  });
  return sortRows(
    rows,
    (account) => Balance.of(accounts.get(account)?.total.flat() ?? []).amounts(),
    arrangement,
  );
}

export function sortRows<Row extends { account: string }>(
  rows: Row[],
  totalOf: (account: string) => Amount[],
  { tree, byAmount, declaredOrder }: Arrangement,
): Row[] {
  const order = accountOrder(declaredOrder);
  if (byAmount === undefined) return rows.sort((a, b) => order(a.account, b.account));
  const bySize = (a: string, b: string): number =>
    compareTotals(totalOf(a), totalOf(b)) * (byAmount === 'largest' ? -1 : 1);
  const sizeOrder = tree
    ? treeOrder((a, b) => bySize(a, b) || compareText(a, b))
    : (a: string, b: string): number => bySize(a, b) || compareText(a, b);
  return rows.sort((a, b) => sizeOrder(a.account, b.account));
}

/** Among siblings, declared accounts come first, in their order, and then the rest by name. */
export function accountOrder(declared: string[]): (left: string, right: string) => number {
  const ranks = new Map(declared.map((account, rank) => [account, rank]));
  return treeOrder(
    (a, b) => (ranks.get(a) ?? ranks.size) - (ranks.get(b) ?? ranks.size) || compareText(a, b),
  );
}

function treeOrder(
  amongSiblings: (left: string, right: string) => number,
): (left: string, right: string) => number {
  return (left, right) => {
    const [a, b] = [left.split(':'), right.split(':')];
    const fork = a.findIndex((part, index) => part !== b[index]);
    if (fork < 0 || fork >= b.length) return a.length - b.length;
    return amongSiblings(a.slice(0, fork + 1).join(':'), b.slice(0, fork + 1).join(':'));
  };
}

/** The first commodity in which they differ decides. */
function compareTotals(left: Amount[], right: Amount[]): number {
  const difference = Balance.of([
    ...left,
    ...right.map((amount) => ({ ...amount, quantity: multiply(amount.quantity, '-1') })),
  ]);
  const [first] = difference.amounts();
  return first === undefined || isZero(first.quantity) ? 0 : compare(first.quantity, '0');
}
