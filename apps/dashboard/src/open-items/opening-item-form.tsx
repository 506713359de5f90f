import type { Side } from '@counterfoil/records';
import { useState, type ReactNode } from 'react';
import { idOf, PartyField, unpicked } from '../records/pickers';
import { sideNames } from '../records/records';
import { parseQuantity } from '../format/amounts';
import { FormDialog } from '../ui/dialog';
import { AmountField, given, TextField, useFields } from '../ui/fields';

export function OpeningItemForm({
  side,
  openedOn = '',
  onClose,
}: {
  side: Side;
  openedOn?: string;
  onClose: () => void;
}): ReactNode {
  const [picked, setPicked] = useState(unpicked);
  const [{ amount, date, dueDate, reference }, bind] = useFields({
    amount: '',
    date: openedOn,
    dueDate: '',
    reference: '',
  });
  return (
    <FormDialog
      title="Add an opening item"
      subtitle="It says whose an opening balance is, and posts nothing."
      action="Add"
      done="Opening item added"
      onClose={onClose}
      send={async (client, key) => {
        const body = {
          side,
          amount: parseQuantity(amount),
          date,
          dueDate: given(dueDate),
          reference: given(reference),
        };
        const party = await idOf(client, sideNames[side].parties, picked, key);
        return client.callRoute('POST /opening-items', { body: { ...body, party }, key });
      }}
    >
      <PartyField side={side} value={picked} onChange={setPicked} />
      <AmountField label="Still open" required hint="Below zero for a credit." {...bind('amount')} />
      <TextField label="Date of the opening balances" type="date" required {...bind('date')} />
      <TextField label="Due" type="date" {...bind('dueDate')} />
      <TextField label="Original number" {...bind('reference')} />
    </FormDialog>
  );
}
