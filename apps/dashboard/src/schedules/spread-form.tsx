import type { Role } from '@counterfoil/ledger';
import { Minor } from '@counterfoil/records';
import { shareOf } from '@counterfoil/schedules';
import type { ReactNode } from 'react';
import { UnitField } from '../company/unit-field';
import { useAccounts, useBook } from '../data/book';
import { formatQuantity, parseQuantity, whileTyping } from '../format/amounts';
import { AccountField } from '../ui/account-field';
import { AmountField, given, SelectField, useFields } from '../ui/fields';
import { ScheduleDialog, type ScheduleFormProps } from './recurrence';

/** What a spread is usually for, with the roles whose default accounts it starts from. */
const purposes: Record<string, { debit?: Role; credit?: Role }> = {
  Depreciation: { debit: 'depreciation', credit: 'accumulated-depreciation-equipment' },
  'A cost paid in advance': { credit: 'prepaid' },
  'A cost that is billed later': { credit: 'other-current-liability' },
  'Income received in advance': { debit: 'deferred-revenue', credit: 'operating-income' },
};

export function SpreadForm(form: ScheduleFormProps): ReactNode {
  const { currency } = useBook();
  const accounts = useAccounts().data?.accounts ?? [];
  const known = form.edits?.spread;
  const [{ purpose, amount, debit, credit, unit }, bind, change] = useFields({
    ...{ purpose: '', amount: known?.amount ?? '', unit: known?.unit ?? '' },
    ...{ debit: known?.debit ?? '', credit: known?.credit ?? '' },
  });
  const usual = (wanted: Role | undefined): string =>
    accounts.find(({ role, isDefault }) => isDefault && role === wanted)?.account ?? '';
  function shares(count = 0): ReactNode {
    const whole = whileTyping(() => parseQuantity(amount));
    if (whole === undefined || !Number.isInteger(count) || count < 1) return null;
    const [first, last] = [1, count].map((ordinal) =>
      formatQuantity(shareOf(whole, count, ordinal, new Minor(currency))),
    );
    return (
      <output aria-label="Shares">
        <strong>{first}</strong>{' '}
        <span className="muted">each period{first !== last && `, and ${last ?? ''} in the last`}</span>
      </output>
    );
  }
  return (
    <ScheduleDialog
      {...form}
      isSpread
      title="Spread an amount"
      summary={shares}
      template={() => ({
        spread: {
          amount: parseQuantity(amount),
          debit: debit.trim(),
          credit: credit.trim(),
          unit: given(unit),
        },
      })}
    >
      <div className="form-row top">
        {!known && (
          <SelectField
            label="For"
            className="grows"
            options={[['', 'Something else'], ...Object.keys(purposes).map((name) => [name, name] as const)]}
            value={purpose}
            onChange={(chosen) =>
              change({
                purpose: chosen,
                debit: usual(purposes[chosen]?.debit),
                credit: usual(purposes[chosen]?.credit),
              })
            }
          />
        )}
        <AmountField label={`Whole amount in ${currency}`} required {...bind('amount')} />
        <UnitField {...bind('unit')} />
      </div>
      <div className="form-row top with-room">
        <AccountField
          label="Account to debit"
          className="grows"
          required
          hint="For a cost, its expense account."
          {...bind('debit')}
        />
        <AccountField label="Account to credit" className="grows" required {...bind('credit')} />
      </div>
    </ScheduleDialog>
  );
}
