/** An account is its colon path. `Expenses:Food` covers `Expenses:Food:Fruit` but not `Expenses:Foodbank`. */
import type { Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { AccountUse, Role } from './company/roles';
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
  /** Nor above this. Both are signed like postings, so a wallet, which is a liability, has a ceiling of 0. */
  ceiling?: Amount;
  /** The floor and ceiling of each account under it that has none of its own. */
  subaccountFloor?: Amount;
  subaccountCeiling?: Amount;
  role?: Role;
  chart?: string;
  /** The account that it offsets, on whose opposite side it stands. */
  contraOf?: string;
  /** It is the default account for its role, in its chart. */
  isDefault?: boolean;
  use?: AccountUse;
  inactive?: boolean;
  locked?: boolean;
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

export const accountTypeLetters: Record<AccountType, string> = {
  asset: 'A',
  cash: 'C',
  liability: 'L',
  equity: 'E',
  conversion: 'V',
  income: 'R',
  expense: 'X',
};

const typeByName: [RegExp, AccountType][] = [
  [/^assets?(:.+)?:(cash|bank|che(ck|que?)(ing)?|savings?|current)(:|$)/i, 'cash'],
  [/^assets?(:|$)/i, 'asset'],
  [/^(liabilit(y|ies)|debts?)(:|$)/i, 'liability'],
  [/^equity:(trad(e|ing)|conversion)s?(:|$)/i, 'conversion'],
  [/^equity(:|$)/i, 'equity'],
  [/^(income|revenue)s?(:|$)/i, 'income'],
  [/^expenses?(:|$)/i, 'expense'],
];

/** The nearest declared type, or else the one that the name usually means. */
export function accountType(
  account: string,
  attributesOf: (account: string) => AccountAttributes | undefined,
  { guessesSubtypes = true } = {},
): AccountType | undefined {
  const typed = nearestAccountIn({ has: (name) => attributesOf(name)?.type !== undefined }, account);
  return typed === undefined
    ? typeByName.find(([name]) => name.test(guessesSubtypes ? account : clipAccount(account, 1)))?.[1]
    : attributesOf(typed)?.type;
}
