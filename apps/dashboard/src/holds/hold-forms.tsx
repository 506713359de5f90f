import type { Hold } from '@counterfoil/holds';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { parseAmount } from '../format/amounts';
import { inWords } from '../format/words';
import { AccountField } from '../ui/account-field';
import { FormDialog } from '../ui/dialog';
import { AmountField, Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';

interface FormProps {
  onClose: () => void;
}

export function HoldForm({ onClose }: FormProps): ReactNode {
  const { currency } = useBook();
  const [{ description, debit, credit, amount, expiresAt }, bind] = useFields({
    ...{ description: '', debit: '', credit: '', amount: '', expiresAt: '' },
  });
  return (
    <FormDialog
      title="New hold"
      action="Reserve"
      done="Reserved"
      onClose={onClose}
      send={(client, key) =>
        client.holds.place(
          {
            description,
            postings: [{ account: debit, amount: parseAmount(amount, currency) }, { account: credit }],
            expiresAt: expiresAt ? new Date(expiresAt).toISOString() : undefined,
          },
          key,
        )
      }
    >
      <TextField label="Description" {...bind('description')} />
      <AccountField label="Debit" hint="Such as the customer's wallet" required {...bind('debit')} />
      <AccountField label="Credit" required {...bind('credit')} />
      <AmountField label="Amount" required {...bind('amount')} />
      <TextField
        label="Expires"
        hint="Leave it empty for never"
        type="datetime-local"
        {...bind('expiresAt')}
      />
    </FormDialog>
  );
}

export function CaptureForm({ hold, onClose }: FormProps & { hold: Hold }): ReactNode {
  const [{ amount }, bind] = useFields({ amount: '' });
  const commodity = hold.postings[0]?.amount.commodity ?? '';
  return (
    <FormDialog
      title={`Capture ${hold.description || 'the hold'}`}
      subtitle="It is posted today, and the rest is freed."
      action="Capture"
      done="Captured"
      onClose={onClose}
      send={(client, key) =>
        client.holds.capture(
          hold.id,
          { amount: given(amount) ? parseAmount(amount, commodity) : undefined },
          key,
        )
      }
    >
      <AmountField label="Amount" hint="Leave it empty for all of it" {...bind('amount')} />
    </FormDialog>
  );
}

export function ReleaseForm({ hold, onClose }: FormProps & { hold: Hold }): ReactNode {
  const [{ reason }, bind] = useFields({ reason: '' });
  return (
    <FormDialog
      title={`Release ${hold.description || 'the hold'}`}
      subtitle="All of it is freed, and it can no longer be captured."
      action="Release"
      done="Released"
      isDangerous
      onClose={onClose}
      send={(client, key) => client.holds.release(hold.id, { reason: given(reason) }, key)}
    >
      <TextField label="Reason" {...bind('reason')} />
    </FormDialog>
  );
}

export function LimitForm({ onClose }: FormProps): ReactNode {
  const { currency } = useBook();
  const [{ account, kind, amount, isForEach }, bind] = useFields({
    ...{ account: '', kind: 'ceiling', amount: '0', isForEach: false },
  });
  const field = isForEach ? `subaccount${inWords(kind)}` : kind;
  return (
    <FormDialog
      title="Set a limit"
      subtitle="Debits are positive. A customer's wallet has a ceiling of 0, and a bank account a floor of 0."
      action="Save"
      done="Saved"
      onClose={onClose}
      send={(client, key) =>
        client.declareAccount(account, { [field]: given(amount) ? parseAmount(amount, currency) : null }, key)
      }
    >
      <AccountField label="Account" required {...bind('account')} />
      <SelectField
        label="Limit"
        options={[
          ['ceiling', 'Ceiling: the most that it may be'],
          ['floor', 'Floor: the least that it may be'],
        ]}
        {...bind('kind')}
      />
      <AmountField label="Amount" hint="Leave it empty to remove the limit" {...bind('amount')} />
      <Checkbox label="For each account under it" {...bind('isForEach')} />
    </FormDialog>
  );
}
