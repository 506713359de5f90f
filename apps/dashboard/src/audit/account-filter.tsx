import { parentAccount, sortAccounts } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useAccounts } from '../data/book';
import { SelectField } from '../ui/fields';

/** Chooses an account, or a parent of accounts, as the address's `account`. */
export function AccountFilter(): ReactNode {
  const { filters, setFilters } = useFilters();
  const codes = new Map(useAccounts().data?.accounts.map(({ account, code }) => [account, code]));
  const names = new Set(codes.keys());
  for (const name of names) names.add(parentAccount(name) ?? name);
  return (
    <SelectField
      label="Account"
      className="account-filter"
      value={filters.account ?? ''}
      options={[
        ['', 'All accounts'],
        ...sortAccounts(names).map(
          (name) => [name, codes.get(name) ? `${name} (${codes.get(name)})` : name] as const,
        ),
      ]}
      onChange={(account) => setFilters({ account })}
    />
  );
}
