import { parentAccount } from '@counterfoil/ledger';

export interface TreeRow {
  account: string;
  /** The account itself has postings. */
  hasOwn: boolean;
  /** Its figures are worth a line. */
  isNotable: boolean;
}

/**
 * Chooses the rows of an account tree to print, and labels them. A parent without postings that has a single
 * line under it gets no line of its own: its name goes in front of the child's.
 */
export function labelAccounts<Row extends TreeRow>(
  rows: Row[],
  isFlat: boolean,
): (Row & { label: string })[] {
  if (isFlat)
    return rows
      .filter(({ hasOwn, isNotable }) => hasOwn && isNotable)
      .map((row) => ({ ...row, label: row.account }));

  const branchesUnder = new Map<string, number>();
  const printed = new Set<string>();
  for (const { account, hasOwn, isNotable } of rows.toReversed()) {
    const branches = branchesUnder.get(account) ?? 0;
    if (branches > 1 || (isNotable && (hasOwn || branches === 0))) printed.add(account);
    const parent = parentAccount(account);
    if (parent !== undefined && (branches > 0 || printed.has(account)))
      branchesUnder.set(parent, (branchesUnder.get(parent) ?? 0) + 1);
  }
  return rows
    .filter(({ account }) => printed.has(account))
    .map((row) => {
      const above: string[] = [];
      for (let name = parentAccount(row.account); name !== undefined; name = parentAccount(name)) {
        if (printed.has(name)) above.push(name);
      }
      const [nearest] = above;
      return {
        ...row,
        label: '  '.repeat(above.length) + row.account.slice(nearest === undefined ? 0 : nearest.length + 1),
      };
    });
}
