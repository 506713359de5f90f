import { isSame } from '@counterfoil/ledger';
import type { ReadModels } from '@counterfoil/read-models';
import { balanceReport } from '@counterfoil/reports';
import { balanceAnswer, type BalanceAnswer } from './answers';
import { reportQueryOf } from './http/parameters';

/** The accounts that differ. One that has gone to zero comes with empty lists. */
export function changesBetween(before: Pick<BalanceAnswer, 'accounts'>, after: BalanceAnswer): BalanceAnswer {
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
): Promise<BalanceAnswer> {
  const query = reportQueryOf({}, new Date().toISOString().slice(0, 10));
  const balanceAt = async (position: number): Promise<BalanceAnswer> =>
    balanceAnswer(await balanceReport(await models.source(book, position), query));
  return changesBetween(from === 0 ? { accounts: [] } : await balanceAt(from), await balanceAt(to));
}
