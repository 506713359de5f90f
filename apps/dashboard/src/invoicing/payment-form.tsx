import type { RecordOf } from '@counterfoil/client';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { parseQuantity } from '../format/amounts';
import { idOf, MoneyPlaceField, moneyPlaceOf, PartyField, unpicked, useCurrencyAt } from '../records/pickers';
import { sideNames } from '../records/records';
import { FormDialog } from '../ui/dialog';
import { AmountField, given, TextField, useFields } from '../ui/fields';

export function PaymentForm({
  side,
  copies,
  onClose,
}: {
  side: Side;
  copies?: RecordOf<'payments'>;
  onClose: () => void;
}): ReactNode {
  const book = useBook();
  const [{ party, amount, bankAmount, currency, date, place, reference }, bind] = useFields({
    party: copies ? { id: copies.party, name: copies.partyName } : unpicked,
    amount: copies?.amount ?? '',
    bankAmount: '',
    currency: copies?.currency ?? book.currency,
    date: book.today,
    place: copies ? `account ${copies.account}` : '',
    reference: '',
  });
  const { parties, trades } = sideNames[side];
  const held = useCurrencyAt(place);
  const isConverted = held !== '' && held !== currency.trim();
  return (
    <FormDialog
      title="New payment"
      subtitle={`It pays the open ${trades}, oldest due first. What is left stays as a credit.`}
      action="Record payment"
      done="Payment recorded"
      onClose={onClose}
      send={async (client, key) =>
        client.business.create(
          'payments',
          {
            side,
            amount: parseQuantity(amount),
            bankAmount: isConverted ? given(bankAmount) && parseQuantity(bankAmount) : undefined,
            party: await idOf(client, parties, party, key),
            currency: given(currency),
            date,
            reference: given(reference),
            ...moneyPlaceOf(place),
          },
          key,
        )
      }
    >
      <div className="form-grid">
        <PartyField side={side} className="whole" {...bind('party')} />
        <AmountField label="Amount" required {...bind('amount')} />
        <TextField label="Currency" required {...bind('currency')} />
        <TextField label="Date" type="date" required {...bind('date')} />
        <MoneyPlaceField label="Account" {...bind('place')} />
        {isConverted && (
          <AmountField
            label={`At the bank, in ${held}`}
            required={held !== book.currency}
            placeholder={held === book.currency ? 'By the recorded price' : undefined}
            {...bind('bankAmount')}
          />
        )}
        <TextField label="Reference" className="whole" {...bind('reference')} />
      </div>
    </FormDialog>
  );
}
