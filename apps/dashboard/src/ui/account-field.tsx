import type { AccountsAnswer } from '@counterfoil/client';
import { useId, useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useAccounts, useBook } from '../book/book';
import { leafOf } from '../format/words';
import { Field, type FieldProps } from './fields';

type Account = AccountsAnswer['accounts'][number];

interface AccountFieldProps extends FieldProps {
  placeholder?: string;
  required?: boolean;
  /** By default, the accounts that take postings. */
  offers?: (account: Account) => boolean;
  /** Called when one is chosen from the list. */
  onChoose?: (account: string) => void;
  onLeave?: () => void;
}

const suggestionsMax = 8;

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

/** Arrows move through the suggestions, and Enter or Tab takes one. */
export function AccountField({
  value,
  onChange,
  onChoose = onChange,
  onLeave,
  offers,
  placeholder,
  required,
  ...field
}: AccountFieldProps): ReactNode {
  const listId = useId();
  const { strict } = useBook().settings;
  const accounts = useAccounts().data?.accounts;
  const [active, setActive] = useState<number>();
  const isOpen = active !== undefined;
  const suggestions = useMemo(() => {
    const isPostable = ({ inactive, locked, role }: Account): boolean =>
      !inactive && !locked && (!strict || role !== undefined);
    if (!isOpen || accounts === undefined) return [];
    const typed = value.trim();
    const isNew =
      offers === undefined &&
      !strict &&
      /:[^:]+$/.test(typed) &&
      !accounts.some(({ account }) => account === typed);
    return [
      ...suggestionsFor(value, accounts.filter(offers ?? isPostable)),
      ...(isNew ? [{ account: typed, code: 'New' }] : []),
    ];
  }, [isOpen, value, accounts, offers, strict]);
  const current = suggestions[active ?? -1];
  const choose = ({ account }: Account): void => {
    setActive(undefined);
    onChoose(account);
  };

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined)
      setActive(active === undefined ? 0 : Math.max(0, Math.min(active + step, suggestions.length - 1)));
    else if (event.key === 'Escape' && current) setActive(undefined);
    else if (event.key === 'Enter' && current) choose(current);
    else {
      if (event.key === 'Tab' && !event.shiftKey && current) choose(current);
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <Field {...field}>
      {(ids) => (
        <div className="combobox">
          <input
            {...{ ...ids, value, placeholder, required, onKeyDown }}
            role="combobox"
            autoComplete="off"
            spellCheck={false}
            aria-autocomplete="list"
            aria-controls={listId}
            aria-expanded={suggestions.length > 0}
            aria-activedescendant={current && `${listId}-${active}`}
            onChange={({ target }) => {
              onChange(target.value);
              setActive(target.value.trim() === '' ? undefined : 0);
            }}
            onClick={() => setActive(value === '' ? -1 : undefined)}
            onBlur={() => {
              setActive(undefined);
              onLeave?.();
            }}
          />
          <ul id={listId} role="listbox" aria-label="Accounts" hidden={suggestions.length === 0}>
            {suggestions.map((suggestion, at) => (
              <li
                key={suggestion.account}
                id={`${listId}-${at}`}
                role="option"
                aria-selected={at === active}
                onMouseDown={(event) => {
                  event.preventDefault();
                  choose(suggestion);
                }}
              >
                <AccountName account={suggestion.account} />
                <span className="muted">{suggestion.code}</span>
              </li>
            ))}
          </ul>
        </div>
      )}
    </Field>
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
