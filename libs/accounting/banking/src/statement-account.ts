/** Finds the bank account that a statement belongs to, or makes it. It refuses where it would have to guess. */
import { parentAccount, refuse, roleOf } from '@counterfoil/ledger';
import { allBankAccounts, bankAccounts, type BankAccount, type MoneyPlace } from '@counterfoil/payments';
import {
  activeMaster,
  moneyRoles,
  namedAccount,
  saveMaster,
  usualAccount,
  type UnitOfWork,
} from '@counterfoil/records';

export interface StatementHeading {
  accountNumber?: string;
  /** The ways that its currency may be written, such as USD and $. The first is the usual one. */
  currencies: string[];
  isCard?: boolean;
  /** Its file has the same account number in another currency too. */
  hasOtherCurrencies?: boolean;
}

const shownMax = 10;
const bankLike = /^assets?:.*(bank|check|chequ|giro|current|saving)/i;
const cardLike = /^(liabilit(y|ies)|debts?):.*(card|visa|amex)/i;

/** Also gives the commodity that the book keeps the account in. */
export function statementAccount(
  work: UnitOfWork,
  place: MoneyPlace,
  heading: StatementHeading,
): { bank: BankAccount; currency: string } {
  const { currencies, isCard } = heading;
  const banks = work.listed(bankAccounts, allBankAccounts);
  const named = namedPlace(work, place);
  const accountNumber = numberOf(work, banks, heading, named);
  const numbered = banks.find((bank) => accountNumber !== undefined && bank.accountNumber === accountNumber);
  const account = named ?? numbered?.account ?? likelyAccount(work, banks, { ...heading, accountNumber });
  const known = banks.find((bank) => bank.account === account);
  if (numbered !== undefined && numbered !== known)
    refuse(
      'wrong_bank_account',
      `the statement's account number is that of ${numbered.account}, not of ${account}`,
    );
  if (known?.inactive) refuse('inactive_record', `the bank account ${known.name} is not active`);
  // Formats write one account's number differently, so only a number of the same length is known to be another.
  if (
    numbered === undefined &&
    accountNumber !== undefined &&
    known?.accountNumber?.length === accountNumber.length
  )
    refuse(
      'wrong_bank_account',
      `the statement is of the account ending in ${accountNumber.slice(-4)}, and ${account} is the one ending in ${known.accountNumber.slice(-4)}`,
    );
  const bookCurrency = work.catalog.settings?.currency;
  const held = known?.currency === undefined ? work.timeline(account).commodities : [known.currency];
  const isInBookCurrency = known !== undefined && known.currency === undefined && bookCurrency !== undefined;
  const kept = isInBookCurrency ? [bookCurrency] : held;
  const currency =
    [...kept, bookCurrency].find((each) => each !== undefined && currencies.includes(each)) ??
    currencies[0] ??
    (kept.length === 1 ? kept[0] : bookCurrency) ??
    '';
  if (known !== undefined && (isInBookCurrency || known.currency !== undefined) && !kept.includes(currency))
    refuse('wrong_currency', `the statement is in ${currency}, and ${account} is kept in ${kept.join()}`);
  if (known !== undefined && (accountNumber === undefined || known.accountNumber !== undefined))
    return { bank: known, currency };
  const fresh = {
    ...({
      name: account.slice(account.indexOf(':') + 1),
      account,
      type: isCard ? 'credit-card' : 'checking',
    } as const),
    currency: currency === bookCurrency || currency === '' ? undefined : currency,
  };
  return {
    bank: saveMaster(work, bankAccounts, known?.id, { ...(known ? {} : fresh), accountNumber }),
    currency,
  };
}

/**
 * One number may hold several currencies. Each further one is a bank account of its own, numbered as in 123/EUR, once
 * a file shows them together or the user names another account for it.
 */
function numberOf(
  work: UnitOfWork,
  banks: BankAccount[],
  heading: StatementHeading,
  named: string | undefined,
): string | undefined {
  const { accountNumber, currencies, hasOtherCurrencies } = heading;
  const number = accountNumber?.replace(/\s/g, '').toUpperCase() || undefined;
  const first = banks.find((bank) => number !== undefined && bank.accountNumber === number);
  const [code, kept] = [currencies[0], first?.currency ?? work.catalog.settings?.currency];
  if (first === undefined || kept === undefined || code === undefined || currencies.includes(kept))
    return number;
  const further = `${number}/${code.toUpperCase()}`;
  const isMeant = hasOtherCurrencies || (named ?? first.account) !== first.account;
  return isMeant || banks.some((bank) => bank.accountNumber === further) ? further : number;
}

function namedPlace(work: UnitOfWork, { bankAccount, account }: MoneyPlace): string | undefined {
  if (bankAccount !== undefined && account !== undefined)
    refuse('invalid_request', 'give bankAccount or account, not both', 'account');
  if (bankAccount !== undefined) return activeMaster(work, bankAccounts, bankAccount, 'bankAccount').account;
  return account && namedAccount(work.catalog, account, 'account', moneyRoles);
}

function likelyAccount(
  work: UnitOfWork,
  banks: BankAccount[],
  { accountNumber, currencies, isCard = false }: StatementHeading,
): string {
  const { catalog } = work;
  const takes = (held: (string | undefined)[]): boolean =>
    currencies.length === 0 ||
    held.length === 0 ||
    held.some((each) => each === undefined || currencies.includes(each));
  const fitting = banks.filter(
    (bank) =>
      !bank.inactive &&
      takes([bank.currency ?? catalog.settings?.currency]) &&
      (accountNumber === undefined ||
        (bank.accountNumber === undefined && (bank.type === 'credit-card') === isCard)),
  );
  if (fitting.length > 0) return theOnly(fitting.map(({ account }) => account));

  const linked = new Set(banks.map(({ account }) => account));
  const usual = usualAccount(catalog, isCard ? 'credit-line' : 'cash');
  if (catalog.settings?.strict)
    return linked.has(usual)
      ? refuse(
          'bank_account_needed',
          'this statement is of a new bank account; name its account in the chart',
          'account',
        )
      : usual;
  const accounts = [...catalog.all('account').keys()];
  const parents = new Set(accounts.map(parentAccount));
  const alike = accounts.filter(
    (account) =>
      !linked.has(account) &&
      !parents.has(account) &&
      (isCard ? cardLike : bankLike).test(account) &&
      moneyRoles.includes(roleOf(account, catalog) ?? 'cash'),
  );
  work.need({ timelines: alike });
  const inUse = alike.filter((account) => takes(work.timeline(account).commodities));
  if (inUse.length > 0) return theOnly(inUse);
  const isFree = (account: string): boolean => !linked.has(account) && !alike.includes(account);
  const suffixes = [
    accountNumber?.replace(/.*\/(?=[A-Z]{3}$)|[^A-Z\d]/g, '').slice(-4),
    currencies[0],
    String(banks.length + 1),
  ];
  const names = [usual, ...suffixes.flatMap((suffix) => (suffix ? `${usual} ${suffix}` : []))];
  return names.find(isFree) ?? refuse('bank_account_needed', "name the statement's account", 'account');
}

function theOnly(accounts: string[]): string {
  const [only, other] = accounts;
  if (only !== undefined && other === undefined) return only;
  return refuse(
    'bank_account_needed',
    `the statement may belong to ${accounts.slice(0, shownMax).join(' or ')}; name its account`,
    'account',
  );
}
