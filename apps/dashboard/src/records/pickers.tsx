import type { BookClient, RecordOf } from '@counterfoil/client';
import type { AccountAttributes } from '@counterfoil/ledger';
import type { MoneyPlace } from '@counterfoil/payments';
import { moneyRoles, type Side } from '@counterfoil/records';
import { quoted } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { useAccounts, useBook } from '../data/book';
import { useRead } from '../data/reads';
import { TypedError } from '../format/typed';
import { Combobox, suggestionsMax, type ComboboxProps, type Suggestion } from '../ui/combobox';
import { given, SelectField, type FieldProps } from '../ui/fields';
import { sideNames, useChoices } from './records';

/** What is typed has no id until a suggestion is taken. */
export interface Picked {
  name: string;
  id?: string;
  isNew?: boolean;
}

export const unpicked: Picked = { name: '' };

type Searched = 'customers' | 'vendors' | 'items';

interface RecordFieldProps<List extends Searched> extends Omit<ComboboxProps, 'value' | 'onChange'> {
  list: List;
  value: Picked;
  onChange: (picked: Picked, record?: RecordOf<List>) => void;
  offers?: (record: RecordOf<List>) => boolean;
  /** Offers to add what was typed, as this. */
  adds?: string;
}

const searchedMax = 100;

export function RecordField<List extends Searched>({
  list,
  value,
  onChange,
  offers = () => true,
  adds,
  ...props
}: RecordFieldProps<List>): ReactNode {
  const [isWanted, setIsWanted] = useState(false);
  const search = given(value.name);
  const found = useRead(
    ['search', list, search],
    (client, moment) =>
      client.business.list(list, { ...moment, state: 'active', search, limit: searchedMax }),
    { isWanted },
  );
  function suggest(): Suggestion[] {
    const typed = search?.toLowerCase() ?? '';
    // While the answer is on its way, only what is sure to match is offered.
    const records = (found.data?.records ?? []).filter(
      (record) => offers(record) && (!found.isOutdated || record.name.toLowerCase().includes(typed)),
    );
    const isExact = ({ name }: { name: string }): boolean => name.toLowerCase() === typed;
    const nearness = (record: { name: string }): number =>
      Number(isExact(record)) + Number(` ${record.name}`.toLowerCase().includes(` ${typed}`));
    const known = records
      .sort((a, b) => nearness(b) - nearness(a))
      .slice(0, suggestionsMax)
      .map((record) => ({
        key: record.id,
        label: record.name,
        choose: () => onChange({ id: record.id, name: record.name }, record),
      }));
    if (
      adds === undefined ||
      search === undefined ||
      !found.data ||
      found.isOutdated ||
      records.some(isExact)
    )
      return known;
    return [
      ...known,
      { key: '', label: search, aside: `New ${adds}`, choose: () => onChange({ name: search, isNew: true }) },
    ];
  }
  return (
    <Combobox
      {...props}
      hint={value.isNew && `Will be added as a new ${adds ?? ''}.`}
      value={value.name}
      onChange={(name) => onChange({ name })}
      onEnter={() => setIsWanted(true)}
      onLeave={() => setIsWanted(false)}
      suggest={suggest}
    />
  );
}

export function PartyField({
  side,
  ...props
}: {
  side: Side;
  name?: string;
  value: Picked;
  onChange: (picked: Picked) => void;
  className?: string;
}): ReactNode {
  const { parties, party } = sideNames[side];
  return <RecordField list={parties} label={party} required adds={party.toLowerCase()} {...props} />;
}

/** The id of what was picked. A name that was typed in full will do, and a new party is added. */
export async function idOf(
  client: BookClient,
  list: Searched,
  { id, name, isNew }: Picked,
  key: string,
): Promise<string> {
  if (id !== undefined) return id;
  const { records } = await client.business.list(list, {
    search: name.trim(),
    state: 'active',
    minPosition: 'latest',
  });
  const [same, other] = records.filter((record) => record.name.toLowerCase() === name.trim().toLowerCase());
  if (same !== undefined && other === undefined) return same.id;
  if (!isNew)
    throw new TypedError(
      `choose ${quoted(name)} from the list of ${list} that opens as you type`,
      name.trim(),
    );
  return (
    await client.business.create(
      list,
      { name: name.trim() },
      `${key}-${encodeURIComponent(name).slice(0, 100)}`,
    )
  ).id;
}

export const holdsMoney = ({ role, type }: AccountAttributes): boolean =>
  role ? moneyRoles.includes(role) : type !== 'income' && type !== 'expense' && type !== 'equity';

/** A bank account, or a cash account that has none. Left empty, the usual one is used. */
export function MoneyPlaceField(props: FieldProps): ReactNode {
  const banks = useChoices('bank-accounts') ?? [];
  const named = banks.find(({ account }) => props.value === `account ${account}`);
  const others = (useAccounts().data?.accounts ?? []).filter(
    ({ account, role, inactive, locked }) =>
      role === 'cash' && !inactive && !locked && !banks.some((bank) => bank.account === account),
  );
  return (
    <SelectField
      {...props}
      name="bankAccount account"
      value={named ? `bankAccount ${named.id}` : props.value}
      options={[
        ['', 'The usual account'],
        ...banks.map(({ id, name }) => [`bankAccount ${id}`, name] as const),
        ...others.map(({ account }) => [`account ${account}`, account] as const),
      ]}
    />
  );
}

/** The currency that the chosen account holds. */
export function useCurrencyAt(choice: string): string {
  const { bankAccount, account } = moneyPlaceOf(choice);
  const { currency } = useBook();
  return (
    useChoices('bank-accounts')?.find((bank) => bank.id === bankAccount || bank.account === account)
      ?.currency ?? currency
  );
}

export function moneyPlaceOf(choice: string): MoneyPlace {
  const [, field, name] = /^(\w+) (.*)$/.exec(choice) ?? [];
  return field === undefined ? {} : { [field]: name };
}
