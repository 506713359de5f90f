import { groups, roles, roleSpecs, rootOf, type Role } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { useAccounts, useCompany } from '../data/book';
import { TypedError } from '../format/typed';
import { capitalised, inWords } from '../format/words';
import { FormDialog } from '../ui/dialog';
import { given, SelectField, TextField, useFields } from '../ui/fields';

export const roleOptions = roles.map(
  (role) => [role, `${groups[roleSpecs[role].group].title}: ${inWords(role).toLowerCase()}`] as const,
);

const rolesByTop: Record<string, Role> = {
  assets: 'other-current-asset',
  liabilities: 'other-current-liability',
  equity: 'capital',
  income: 'operating-income',
  'cost of sales': 'cost-of-goods-sold',
};

interface NewAccountProps {
  typed: string;
  /** The role to start from, where the name does not tell. */
  usualRole?: Role;
  onAdded: (account: string) => void;
  onClose: () => void;
}

/** Adds an account to the chart from within another form. */
export function NewAccountForm({ typed, usualRole, onAdded, onClose }: NewAccountProps): ReactNode {
  const accounts = useAccounts().data?.accounts ?? [];
  const chart = Object.entries(useCompany().data?.charts ?? {}).find(([, { isDefault }]) => isDefault)?.[0];
  const parent = accounts.find(({ account, role }) => role && typed.startsWith(`${account}:`));
  const top = typed.includes(':') ? rolesByTop[typed.split(':')[0]?.toLowerCase() ?? ''] : undefined;
  const [{ name, role, code }, bind] = useFields({
    name: capitalised(typed),
    role: String(parent?.role ?? usualRole ?? top ?? 'operating-expense'),
    code: '',
  });
  const root = rootOf(role as Role);
  const sibling = accounts.find((other) => other.role && rootOf(other.role) === root)?.account;
  const account = name.includes(':')
    ? name.trim()
    : `${sibling?.split(':')[0] ?? inWords(root)}:${name.trim()}`;
  return (
    <FormDialog
      title="New account"
      action="Add account"
      done="Account added"
      onClose={onClose}
      onDone={() => {
        onClose();
        onAdded(account);
      }}
      send={(client, key) => {
        if (accounts.some((other) => other.account === account && other.role !== undefined))
          throw new TypedError(
            `${account} exists already. Choose it from the list, or give another name`,
            name.trim(),
          );
        return client.declareAccount(account, { role: role as Role, code: given(code), chart }, key);
      }}
    >
      <div className="form-grid">
        <TextField
          label="Name"
          className="whole"
          required
          hint={`It will be ${account}.`}
          {...bind('name')}
        />
        <SelectField label="Role" className="whole" options={roleOptions} {...bind('role')} />
        <TextField label="Code" placeholder={chart && 'The next free one'} {...bind('code')} />
      </div>
    </FormDialog>
  );
}
