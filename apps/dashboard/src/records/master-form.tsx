import type { BookClient, Lists } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { codeOf } from '../data/failures';
import { TypedError } from '../format/typed';
import { capitalised, slugOf } from '../format/words';
import { FormDialog } from '../ui/dialog';
import { Checkbox, given, TextField, useFields, type Bind } from '../ui/fields';

type MasterList = 'customers' | 'vendors' | 'items' | 'tax-codes' | 'bank-accounts';

interface MasterFormProps<List extends MasterList, Values> {
  list: List;
  noun: string;
  known: { id: string; name: string; inactive?: boolean } | undefined;
  initial: Values;
  /** For what is not plain text. The rest is sent as typed, and an empty field is cleared. */
  inputOf?: (values: Values) => Lists[List]['input'];
  onClose: () => void;
  children: (bind: Bind<Values>, values: Values) => ReactNode;
}

export function textsOf<Name extends string>(
  known: Partial<Record<NoInfer<Name>, string>> | undefined,
  ...names: Name[]
): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, known?.[name] ?? ''])) as Record<Name, string>;
}

/** A tax code's id is its user's to choose, and saving under one that exists would change that code. */
async function freeCode(client: BookClient, name: string): Promise<string> {
  const id = slugOf(name) ?? name.trim();
  try {
    await client.business.get('tax-codes', id, { minPosition: 'latest' });
  } catch (error) {
    if (codeOf(error) === 'record_not_found') return id;
    throw error;
  }
  throw new TypedError('a tax code of that name exists already. Give another name', name.trim());
}

/** Adds or edits a party, an item or the like. Every one has a name, and can be retired. */
export function MasterForm<List extends MasterList, Values extends Record<string, string>>({
  list,
  noun,
  known,
  initial,
  inputOf,
  onClose,
  children,
}: MasterFormProps<List, Values>): ReactNode {
  const [values, bind] = useFields(initial);
  const [{ name, inactive }, bindShared] = useFields({
    name: known?.name ?? '',
    inactive: known?.inactive ?? false,
  });
  return (
    <FormDialog
      title={known?.name ?? `New ${noun}`}
      action={known ? 'Save' : `Add ${noun}`}
      done={`${capitalised(noun)} saved`}
      onClose={onClose}
      send={async (client, key) => {
        const changed = Object.entries(values).filter(
          ([field, text]) => text !== (known ? initial[field] : ''),
        );
        const own = {
          ...Object.fromEntries(changed.map(([field, text]) => [field, given(text) ?? null])),
          ...inputOf?.(values),
        };
        const input = {
          ...own,
          name: name.trim(),
          inactive: known && (inactive || null),
        } as Lists[List]['input'];
        const id = known?.id ?? (list === 'tax-codes' ? await freeCode(client, name) : undefined);
        return id !== undefined
          ? client.business.put(list, id, input, key)
          : client.business.create(list, input, key);
      }}
    >
      <div className="form-grid">
        <TextField label="Name" className="whole" required {...bindShared('name')} />
        {children(bind, values)}
        {known && <Checkbox label="Inactive: cannot go on new documents" {...bindShared('inactive')} />}
      </div>
    </FormDialog>
  );
}
