import { addDays, isIsoDate } from '@counterfoil/calendar';
import type { NewestFirstParameters } from '@counterfoil/client';
import type { EventType, RecordKindName } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { given, SelectField, TextField } from '../ui/fields';

const kinds: [kind: EventType | RecordKindName, label: string][] = [
  ['EntryPosted', 'Entries'],
  ['EntryStatusChanged', 'Changes of status'],
  ['DraftSaved', 'Drafts'],
  ['invoice', 'Invoices'],
  ['bill', 'Bills'],
  ['credit-note', 'Credit notes'],
  ['payment', 'Payments'],
  ['order', 'Orders'],
  ['customer', 'Customers'],
  ['vendor', 'Vendors'],
  ['item', 'Items'],
  ['bank-account', 'Bank accounts'],
  ['statement-line', 'Bank lines'],
  ['tax-code', 'Tax codes'],
  ['tax-return', 'Tax returns'],
  ['attachment-list', 'Files attached or removed'],
  ['RecordChanged', 'All documents and records'],
  ['AccountDeclared', 'Accounts'],
  ['PriceRecorded', 'Prices'],
  ['ImportCompleted', 'Journal imports'],
  ['PeriodLocked', 'Locks'],
  ['PeriodReopened', 'Reopenings'],
  ['BookUpdated', 'Settings'],
];

/** In the reader's time zone, in which the log shows its times. */
function startOf(day: string | undefined, daysLater = 0): string | undefined {
  if (day === undefined || !isIsoDate(day) || day >= '9999') return undefined;
  return new Date(`${addDays(day, daysLater)}T00:00`).toISOString();
}

export function useLogFilters(): NewestFirstParameters {
  const { by = '', kind, from, to } = useFilters().filters;
  const actor = by.trim().toLowerCase() === 'administrator' ? 'admin' : given(by);
  return { actor, kind, since: startOf(from), until: startOf(to, 1) };
}

/** `actors` are suggested. */
export function LogFilters({ actors }: { actors: string[] }): ReactNode {
  const { filters, setFilters } = useFilters();
  const bind = (name: string): { value: string; onChange: (value: string) => void } => ({
    value: filters[name] ?? '',
    onChange: (value) => setFilters({ [name]: value }, { replace: true }),
  });
  return (
    <>
      <SelectField label="Kind" options={[['', 'Everything'], ...kinds]} {...bind('kind')} />
      <TextField label="Recorded by" placeholder="Anyone" list="actors" isDeferred {...bind('by')} />
      <datalist id="actors">
        {[...new Set(actors)].map((actor) => (
          <option key={actor} value={actor} />
        ))}
      </datalist>
      <TextField label="Recorded from" type="date" isDeferred {...bind('from')} />
      <TextField label="Recorded to" type="date" isDeferred {...bind('to')} />
    </>
  );
}
