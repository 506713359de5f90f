import type { AccountsAnswer } from '@counterfoil/client';
import type { Role } from '@counterfoil/ledger';
import { useState, type ReactNode } from 'react';
import { NewAccountForm } from '../company/new-account-form';
import { useAccounts, useBook } from '../data/book';
import { leafOf } from '../format/words';
import { Combobox, suggestionsMax, type ComboboxProps, type Suggestion } from './combobox';

type Account = AccountsAnswer['accounts'][number];

interface AccountFieldProps extends ComboboxProps {
  /** By default, the accounts that take postings. */
  offers?: (account: Account) => boolean;
  /** With `offers`: a new account can be added in place, and starts with this role. */
  newRole?: Role;
  /** Called when one is chosen from the list. */
  onChoose?: (account: string) => void;
}

/** Those that have every word typed, in their path or code. The nearest match comes first. */
function suggestionsFor(typed: string, accounts: Account[]): Account[] {
  const wanted = typed.trim().toLowerCase();
  const words = wanted.split(/[\s:]+/);
  const distanceOf = ({ account, code }: Account): number => {
    const leaf = leafOf(account).toLowerCase();
    const tests = [
      account.toLowerCase() === wanted || code === wanted,
      leaf === wanted,
      leaf.startsWith(words.at(-1) ?? ''),
      true,
    ];
    return tests.indexOf(true);
  };
  return accounts
    .filter(({ account, code = '' }) =>
      words.every((word) => `${code} ${account}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .slice(0, suggestionsMax);
}

export function AccountField({ offers, newRole, onChoose, ...props }: AccountFieldProps): ReactNode {
  const { settings, may } = useBook();
  const accounts = useAccounts().data?.accounts ?? [];
  const [isAdding, setIsAdding] = useState(false);
  const typed = props.value.trim();
  const choose = onChoose ?? props.onChange;
  const isPostable = ({ inactive, locked, role }: Account): boolean =>
    !inactive && !locked && (!settings.strict || role !== undefined);
  function suggest(): Suggestion[] {
    const known = suggestionsFor(typed, accounts.filter(offers ?? isPostable)).map(({ account, code }) => ({
      key: account,
      label: <AccountName account={account} />,
      aside: code,
      choose: () => choose(account),
    }));
    const isNew =
      (offers === undefined || newRole !== undefined) &&
      may('write') &&
      /[^:]$/.test(typed) &&
      !accounts.some(({ account, code }) =>
        [account, leafOf(account), code].some((name) => name?.toLowerCase() === typed.toLowerCase()),
      );
    if (!isNew) return known;
    // In an open book an account appears on first use, and its top level says what it is.
    const add =
      !settings.strict && typed.includes(':') ? (): void => choose(typed) : (): void => setIsAdding(true);
    return [...known, { key: '', label: <AccountName account={typed} />, aside: 'New account', choose: add }];
  }
  return (
    <>
      <Combobox {...props} suggest={suggest} />
      {isAdding && (
        <NewAccountForm
          typed={typed}
          usualRole={newRole}
          onAdded={choose}
          onClose={() => setIsAdding(false)}
        />
      )}
    </>
  );
}

/** The whole path, with its last part standing out. */
export function AccountName({ account }: { account: string }): ReactNode {
  const leaf = leafOf(account);
  return (
    <span className="account" title={account}>
      <span className="muted">{account.slice(0, account.length - leaf.length)}</span>
      {leaf}
    </span>
  );
}
