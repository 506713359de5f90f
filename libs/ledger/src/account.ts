/** An account is its colon path. `Expenses:Food` covers `Expenses:Food:Fruit` but not `Expenses:Foodbank`. */
import type { Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { Tags } from './entry';

export const accountTypes = [
  'asset',
  'cash',
  'liability',
  'equity',
  'conversion',
  'income',
  'expense',
] as const;
export type AccountType = (typeof accountTypes)[number];

export interface AccountAttributes {
  type?: AccountType;
  code?: string;
  note?: string;
  tags?: Tags;
  /** No entry may take the account's own balance below this at the end of any day. */
  floor?: Amount;
}

export function parentAccount(account: string): string | undefined {
  const colon = account.lastIndexOf(':');
  return colon < 0 ? undefined : account.slice(0, colon);
}

export function isSameOrUnder(account: string, ancestor: string): boolean {
  return account === ancestor || (account.startsWith(ancestor) && account[ancestor.length] === ':');
}

/** The account itself or the closest of its ancestors that is among the accounts. */
export function nearestAccountIn(
  accounts: { has(account: string): boolean },
  account: string,
): string | undefined {
  let name: string | undefined = account;
  while (name !== undefined && !accounts.has(name)) name = parentAccount(name);
  return name;
}

export function accountDepth(account: string): number {
  return account.split(':').length;
}

export function clipAccount(account: string, depth: number | undefined): string {
  return depth === undefined ? account : account.split(':', depth).join(':');
}

/** Tree order: a parent comes just before its children. */
export function sortAccounts(accounts: Iterable<string>): string[] {
  const keys = Array.from(accounts, (account) => account.replaceAll(':', '\0'));
  return keys.sort(compareText).map((key) => key.replaceAll('\0', ':'));
}

const typeByTopName: [RegExp, AccountType][] = [
  [/^assets?$/i, 'asset'],
  [/^(liabilit(y|ies)|debts?)$/i, 'liability'],
  [/^equity$/i, 'equity'],
  [/^(income|revenue)s?$/i, 'income'],
  [/^expenses?$/i, 'expense'],
];

/** The nearest declared type, or else the one that the top-level name usually means. */
export function accountType(
  account: string,
  attributesOf: (account: string) => AccountAttributes | undefined,
): AccountType | undefined {
  const declared = attributesOf(account)?.type;
  if (declared !== undefined) return declared;
  const parent = parentAccount(account);
  if (parent !== undefined) return accountType(parent, attributesOf);
  return typeByTopName.find(([name]) => name.test(account))?.[1];
}
