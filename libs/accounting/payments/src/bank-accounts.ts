import type { IsoDate } from '@counterfoil/calendar';
import { refuse, unitHoldings, type Role } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import {
  accountOr,
  activeMaster,
  checkUnique,
  indexName,
  keyIndex,
  masterColumns,
  moneyRoles,
  namedAccount,
  sum,
  usualAccount,
  type IndexEntry,
  type Master,
  type MasterKind,
  type UnitOfWork,
} from '@counterfoil/records';

const rolesByType = {
  ...({
    checking: 'cash',
    savings: 'cash',
    'money-market': 'cash',
    'certificate-of-deposit': 'cash',
  } as const),
  ...({
    'credit-card': 'credit-line',
    'short-term-loan': 'short-term-notes',
    'long-term-loan': 'long-term-notes',
  } as const),
  ...({ mortgage: 'mortgage', other: 'other-current-liability' } as const),
} satisfies Record<string, Role>;
export type BankAccountType = keyof typeof rolesByType;
export const bankAccountTypes = Object.keys(rolesByType) as BankAccountType[];

export interface BankAccount extends Master {
  type: BankAccountType;
  /** The ledger account. */
  account: string;
  /** If it is not the book's. */
  currency?: string;
  institution?: string;
  accountNumber?: string;
  routing?: string;
  aba?: string;
  swift?: string;
}

export const allBankAccounts = indexName('bank-accounts');
export const accountNumberIndex = (accountNumber: string): string =>
  keyIndex('bank-account', 'account-number', accountNumber);
export const linkedIndex = (account: string): string => keyIndex('bank-account', 'account', account);

export const bankAccounts: MasterKind<BankAccount, 'bank-account'> = {
  name: 'bank-account',
  path: 'bank-accounts',
  columns: (bank) => masterColumns(bank, bank.institution, bank.account),
  indexEntries: ({ id, account, accountNumber }) =>
    [
      allBankAccounts,
      linkedIndex(account),
      ...(accountNumber ? [accountNumberIndex(accountNumber)] : []),
    ].map((index): IndexEntry => [index, id, true]),
  complete(work, bank, before) {
    const { catalog } = work;
    bank.type ??= 'checking';
    bank.account =
      bank.account === undefined
        ? usualAccount(catalog, rolesByType[bank.type])
        : namedAccount(catalog, bank.account, 'account', moneyRoles);
    if (before !== undefined && before.account !== bank.account)
      refuse('invalid_bank_account', 'it cannot change', 'account');
    checkUnique(work, bankAccounts, bank, 'account', linkedIndex(bank.account));
    bank.accountNumber &&= bank.accountNumber.replace(/\s/g, '').toUpperCase();
    if (bank.accountNumber)
      checkUnique(work, bankAccounts, bank, 'accountNumber', accountNumberIndex(bank.accountNumber));
  },
};

export function foreignBankAccounts(
  work: UnitOfWork,
  bookCurrency: string,
): { account: string; currency: string }[] {
  return work
    .listed(bankAccounts, allBankAccounts)
    .flatMap(({ account, currency = bookCurrency }) =>
      currency === bookCurrency ? [] : { account, currency },
    );
}

/** What a foreign account holds at the end of a day. An amount that was posted without a price is left out. */
export function carriedOn(
  work: UnitOfWork,
  { account, currency, bookCurrency }: { account: string; currency: string; bookCurrency: string },
  date: IsoDate,
): { amount: Quantity; value: Quantity } {
  const holdings = work
    .timelinesOf(account)
    .flatMap((timeline) => unitHoldings(timeline, date))
    .filter(({ amount, cost }) => amount.commodity === currency && cost?.commodity === bookCurrency);
  return {
    amount: sum(holdings.map(({ amount }) => amount.quantity)),
    value: sum(holdings.map(({ cost }) => cost?.quantity)),
  };
}

export interface MoneyPlace {
  bankAccount?: string;
  /** A ledger account, instead. */
  account?: string;
}

export interface HeldAccount {
  account: string;
  /** The currency that it holds. */
  held: string;
}

/** Where money goes in or out. */
export function heldAccountOf(
  work: UnitOfWork,
  place: MoneyPlace,
  bookCurrency: string,
  usual?: string,
): HeldAccount {
  if (place.bankAccount !== undefined && place.account !== undefined)
    refuse('invalid_request', 'give bankAccount or account, not both', 'account');
  const account =
    place.bankAccount === undefined
      ? accountOr(work.catalog, place.account ?? usual, 'account', 'cash')
      : activeMaster(work, bankAccounts, place.bankAccount, 'bankAccount').account;
  return { account, held: currencyOfAccount(work, account) ?? bookCurrency };
}

/** That of the ledger account's bank account, if it has one with a currency. */
export const currencyOfAccount = (work: UnitOfWork, account: string): string | undefined =>
  work.listed(bankAccounts, linkedIndex(account))[0]?.currency;

/** The currency of money for which none is given: that of its account, unless a second amount is stated there. */
export function usualCurrencyAt(
  work: UnitOfWork,
  place: MoneyPlace & { bankAmount?: Quantity },
): string | undefined {
  const bookCurrency = work.catalog.settings?.currency;
  return bookCurrency === undefined || place.bankAmount !== undefined
    ? undefined
    : heldAccountOf(work, place, bookCurrency).held;
}
