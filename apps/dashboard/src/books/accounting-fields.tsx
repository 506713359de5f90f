/** The method, the fiscal year and the numbers of documents: in the settings, and in a new company's set-up. */
import { monthNames } from '@counterfoil/calendar';
import { fiscalYearOf, type BookSettings, type Method, type Patch } from '@counterfoil/ledger';
import { usualPrefixes } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { capitalised } from '../format/words';
import { SelectField, TextField, useFields, type Bind } from '../ui/fields';

type Values = Record<'method' | 'fiscalStartMonth' | 'fiscalStartDay' | 'numberDigits' | 'prefix', string>;

interface Accounting {
  values: Values;
  bind: Bind<Values>;
  /** What was changed. */
  input: () => Patch<BookSettings>;
}

const methodMeanings: Record<Method, string> = {
  accrual: 'Invoices and bills count when they are approved.',
  cash: 'Invoices and bills count when they are paid.',
};

export function useAccountingFields(): Accounting {
  const { settings } = useBook();
  const before: Values = {
    method: settings.method ?? 'cash',
    fiscalStartMonth: String(settings.fiscalStartMonth ?? 1),
    fiscalStartDay: String(settings.fiscalStartDay ?? 1),
    numberDigits: String(settings.numberDigits ?? 10),
    prefix: settings.numberPrefixes?.invoice ?? usualPrefixes.invoice,
  };
  const [values, bind] = useFields(before);
  const changed = (name: keyof Values): number | undefined =>
    values[name] === before[name] ? undefined : Number(values[name]);
  const input = (): Patch<BookSettings> => ({
    method: values.method as Method,
    fiscalStartMonth: changed('fiscalStartMonth'),
    fiscalStartDay: changed('fiscalStartDay'),
    numberDigits: changed('numberDigits'),
    numberPrefixes:
      values.prefix === before.prefix ? undefined : { ...settings.numberPrefixes, invoice: values.prefix },
  });
  return { values, bind, input };
}

export function AccountingFields({ values, bind }: Accounting): ReactNode {
  const { today } = useBook();
  const year = fiscalYearOf(today, { fiscalStartMonth: Number(values.fiscalStartMonth) });
  const example = `${values.prefix}-${year}-${'1'.padStart(Math.min(Number(values.numberDigits), 15), '0')}`;
  return (
    <>
      <SelectField
        label="Method for new documents"
        className="whole"
        hint={methodMeanings[values.method as Method]}
        options={Object.keys(methodMeanings).map((method) => [method, capitalised(method)])}
        {...bind('method')}
      />
      <SelectField
        label="Year starts in"
        hint="It is fixed once a company has entries."
        options={monthNames.map((label, at) => [String(at + 1), capitalised(label)])}
        {...bind('fiscalStartMonth')}
      />
      <TextField label="On day" type="number" min={1} max={31} required {...bind('fiscalStartDay')} />
      <TextField
        label="Invoice numbers start with"
        required
        pattern="[A-Za-z0-9]{1,10}"
        title="Up to ten letters or digits"
        hint={`Such as ${example}.`}
        {...bind('prefix')}
      />
      <TextField
        label="Digits in a number"
        type="number"
        min={1}
        max={15}
        required
        {...bind('numberDigits')}
      />
    </>
  );
}
