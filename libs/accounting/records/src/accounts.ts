/** The accounts that documents post to. An open book that lacks one gets that of the standard chart. */
import { defaultChart } from '@counterfoil/company';
import {
  accountNamed,
  refuse,
  typeOfRole,
  type AccountAttributes,
  type AccountUse,
  type Catalog,
  type Role,
} from '@counterfoil/ledger';

const standard = new Map(defaultChart().accounts?.map(({ account, ...attributes }) => [account, attributes]));
const bankFees = 'Expenses:Bank Fees';

/** What money is paid into or out of: cash, cards, loans and clearing accounts. */
export const moneyRoles: Role[] = [
  ...(['cash', 'credit-line', 'short-term-notes', 'long-term-notes', 'mortgage'] as const),
  ...(['other-current-asset', 'other-current-liability'] as const),
];

export function usualAccount(catalog: Catalog, wanted: Role | AccountUse): string {
  const { defaultChart: chart } = catalog;
  let best: { account: string; rank: number } | undefined;
  for (const [account, attributes] of catalog.all('account')) {
    if (attributes.use !== wanted && !servesRole(account, attributes, wanted)) continue;
    const rank =
      4 * Number(attributes.chart === chart) +
      2 * Number(attributes.isDefault === true) +
      Number(!attributes.inactive);
    if (best === undefined || rank > best.rank) best = { account, rank };
  }
  if (best !== undefined) return best.account;
  // A strict book refuses it only if something is posted to it.
  for (const [account, { use, role, isDefault }] of standard)
    if (use === wanted || (role === wanted && isDefault)) return account;
  throw new Error(`The standard chart has no account for ${wanted}`);
}

/**
 * An account with a special use, or a contra account, serves as its role's default only if it is marked as
 * the default.
 */
function servesRole(
  account: string,
  { role, use, contraOf, isDefault }: AccountAttributes,
  wanted: string,
): boolean {
  if (role !== wanted || isDefault) return role === wanted;
  const usual = standard.get(account);
  return use === undefined && contraOf === undefined && (usual === undefined || usual.isDefault === true);
}

export function feeAccount(catalog: Catalog): string {
  const hasIt = !catalog.settings?.strict || catalog.get('account', bankFees) !== undefined;
  return hasIt ? bankFees : usualAccount(catalog, 'operating-expense');
}

/** The account with this name or code. In an open book, one that was never given a role fits any. */
export function namedAccount(catalog: Catalog, name: string, field: string, roles?: Role[]): string {
  const account = accountNamed(name, catalog);
  const role = catalog.get('account', account)?.role;
  if (role === undefined && catalog.settings?.strict)
    refuse('unknown_account', `no chart has an account ${name} that takes postings`, field);
  if (role !== undefined && roles?.includes(role) === false)
    refuse('wrong_role', `${account} has the role ${role}, and this needs ${roles.join(' or ')}`, field);
  return account;
}

/** The named account, which must have the role, or else the role's default. */
export function accountOr(catalog: Catalog, name: string | undefined, field: string, role: Role): string {
  return name === undefined
    ? usualAccount(catalog, role)
    : namedAccount(catalog, name, field, role === 'cash' ? moneyRoles : [role]);
}

export function checkUnit(catalog: Catalog, unit: string | undefined, field: string): void {
  const known = unit === undefined ? {} : catalog.get('unit', unit);
  if (known === undefined || known.inactive)
    refuse('unknown_unit', `the book has no active unit ${unit ?? ''}`, field);
}

/** The declarations that give an open book's account its role, if the account is in the standard chart. */
export function declarationsFor(
  account: string,
  catalog: Catalog,
): { account: string; attributes: AccountAttributes }[] {
  const known = catalog.get('account', account);
  const { role, use, contraOf } = standard.get(account) ?? {};
  if (role === undefined || known?.role !== undefined || catalog.settings?.strict) return [];
  if (known?.type !== undefined && known.type !== typeOfRole(role)) return [];
  return [
    ...(contraOf === undefined ? [] : declarationsFor(contraOf, catalog)),
    { account, attributes: { ...known, role, type: typeOfRole(role), use, contraOf } },
  ];
}
