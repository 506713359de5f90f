/** What changed in a balance, as live streams and the balances topic both send it. */
import type { BalanceUpdate } from '@counterfoil/contract';
import { isSame } from '@counterfoil/ledger';

/** The accounts that differ. One that has gone to zero comes with empty lists. */
export function changesBetween(before: Pick<BalanceUpdate, 'accounts'>, after: BalanceUpdate): BalanceUpdate {
  const earlier = new Map(before.accounts.map((row) => [row.account, row]));
  const changed = after.accounts.filter((row) => !isSame(row, earlier.get(row.account)));
  for (const { account } of after.accounts) earlier.delete(account);
  const accounts = [...changed, ...[...earlier.keys()].map((account) => ({ account, own: [], total: [] }))];
  return { position: after.position, accounts, total: after.total };
}
