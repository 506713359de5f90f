/** The role of an account in a book, and how roles and account types stand in for each other. */
import { accountType, nearestAccountIn, type AccountType } from '../account';
import type { Catalog } from '../catalog';
import { roleSpecs, rootOf, type AccountUse, type Role, type Root } from './roles';

export const usualRetainedEarnings = 'Equity:Retained Earnings';

const usualRoles: Record<AccountType, Role> = {
  ...{ asset: 'other-current-asset', cash: 'cash', liability: 'other-current-liability', equity: 'capital' },
  ...{ conversion: 'equity-adjustments', income: 'operating-income', expense: 'operating-expense' },
};
const typesOfRoots: Record<Root, AccountType> = {
  assets: 'asset',
  liabilities: 'liability',
  equity: 'equity',
  income: 'income',
  'cost-of-sales': 'expense',
  expenses: 'expense',
};

export const typeOfRole = (role: Role): AccountType =>
  role === 'cash' ? 'cash' : typesOfRoots[rootOf(role)];

/**
 * The role of the account or of its nearest parent that has one. If a declared type is nearer, or there is no
 * role, the usual role of the account's type.
 */
export function roleOf(account: string, catalog: Catalog): Role | undefined {
  const described = {
    has: (name: string): boolean =>
      (catalog.get('account', name)?.role ?? catalog.get('account', name)?.type) !== undefined,
  };
  const given = catalog.get('account', nearestAccountIn(described, account) ?? account)?.role;
  const type = given ? undefined : accountType(account, (name) => catalog.get('account', name));
  return (
    given ?? (type && account === usualRetainedEarnings ? 'retained-earnings' : type && usualRoles[type])
  );
}

/**
 * The special use of the account, or of the parent whose role it has. Without a role, `Equity:Opening Balances`
 * and its other spellings in journals hold opening balances.
 */
export function useOf(account: string, catalog: Catalog): AccountUse | undefined {
  const described = {
    has: (name: string): boolean =>
      (catalog.get('account', name)?.use ?? catalog.get('account', name)?.role) !== undefined,
  };
  const nearest = nearestAccountIn(described, account);
  if (nearest !== undefined) return catalog.get('account', nearest)?.use;
  return /^equity:opening/i.test(account) ? 'opening-balances' : undefined;
}

export function isDebitNormal(account: string, catalog: Catalog): boolean {
  const role = roleOf(account, catalog);
  if (role === undefined) return true;
  const isContra = roleSpecs[role].isContra || catalog.get('account', account)?.contraOf !== undefined;
  return ['assets', 'cost-of-sales', 'expenses'].includes(rootOf(role)) !== isContra;
}
