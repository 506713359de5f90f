import type { AccountsAnswer } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { useAccounts, useBook } from '../data/book';
import { leafOf } from '../format/words';
import { Combobox, suggestionsMax, type ComboboxProps, type Suggestion } from './combobox';

type Account = AccountsAnswer['accounts'][number];

interface AccountFieldProps extends ComboboxProps {
  /** By default, the accounts that take postings. */
  offers?: (account: Account) => boolean;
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

export function AccountField({ offers, onChoose, ...props }: AccountFieldProps): ReactNode {
  const { strict } = useBook().settings;
  const accounts = useAccounts().data?.accounts ?? [];
  const isPostable = ({ inactive, locked, role }: Account): boolean =>
    !inactive && !locked && (!strict || role !== undefined);
  function suggest(): Suggestion[] {
    const typed = props.value.trim();
    const isNew =
      offers === undefined &&
      !strict &&
      /:[^:]+$/.test(typed) &&
      !accounts.some(({ account }) => account === typed);
    return [
      ...suggestionsFor(typed, accounts.filter(offers ?? isPostable)),
      ...(isNew ? [{ account: typed, code: 'New' }] : []),
    ].map(({ account, code }) => ({
      key: account,
      label: <AccountName account={account} />,
      aside: code,
      choose: () => (onChoose ?? props.onChange)(account),
    }));
  }
  return <Combobox {...props} suggest={suggest} />;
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
