/** What changed in a balance, as live streams and the balances topic both send it. */
import type { BalanceUpdate } from '@counterfoil/contract';
import { allOf } from '@counterfoil/expressions';
import { isSame } from '@counterfoil/ledger';
import { balanceReport } from '@counterfoil/reports';
import type { ReadModels } from './read-models';

/** The accounts that differ. One that has gone to zero comes with empty lists. */
export function changesBetween(before: Pick<BalanceUpdate, 'accounts'>, after: BalanceUpdate): BalanceUpdate {
  const earlier = new Map(before.accounts.map((row) => [row.account, row]));
  const changed = after.accounts.filter((row) => !isSame(row, earlier.get(row.account)));
  for (const { account } of after.accounts) earlier.delete(account);
  const accounts = [...changed, ...[...earlier.keys()].map((account) => ({ account, own: [], total: [] }))];
  return { position: after.position, accounts, total: after.total };
}

/** What changed in a book's plain balance between two positions that the projections have reached. */
export async function readBalanceChanges(
  models: ReadModels,
  book: string,
  from: number,
  to: number,
): Promise<BalanceUpdate> {
  const query = { filter: allOf([]), range: {}, today: new Date().toISOString().slice(0, 10) };
  const balanceAt = async (position: number): Promise<BalanceUpdate> => {
    const report = await balanceReport(await models.source(book, position), query);
    const accounts = report.accounts.map(({ account, own, total }) => ({ account, own, total }));
    return { position: report.position, accounts, total: report.total };
  };
  return changesBetween(from === 0 ? { accounts: [] } : await balanceAt(from), await balanceAt(to));
}
