import { addDays, addMonths, isIsoDate, startOf, type IsoDate } from '@counterfoil/calendar';
import { daysNamed, fiscalYearDays, fiscalYearOf, type Days } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { SelectField, TextField } from '../ui/fields';
import { useFilters } from './address';
import { useBook, type Book } from './book';

export interface Period extends Partial<Days> {
  choice: string;
  /** The same days as reports take them, with the end left out. */
  range: { begin?: IsoDate; end?: IsoDate };
}

const yearsOffered = 5;

function choicesFor({
  today,
  lastDay = today,
  settings,
}: Book): Map<string, Partial<Days> & { label: string }> {
  const month = startOf(today, { unit: 'month' });
  const year = fiscalYearOf(today, settings);
  const quarters = [`${year - 1}Q4`, ...[1, 2, 3, 4].map((at) => `${year}Q${at}`)].map((name) =>
    daysNamed(name, settings),
  );
  const current = quarters.findIndex((days) => days && days.to >= today);
  const lastYear = Math.min(year - 1, fiscalYearOf(lastDay, settings));
  const years = Array.from({ length: yearsOffered }, (_, back) => lastYear - back).map(
    (named) => [String(named), { label: `Year ${named}`, ...fiscalYearDays(named, settings) }] as const,
  );
  return new Map<string, Partial<Days> & { label: string }>([
    ['all', { label: 'All time' }],
    ['month', { label: 'This month', from: month, to: today }],
    ['last-month', { label: 'Last month', from: addMonths(month, -1), to: addDays(month, -1) }],
    ['quarter', { label: 'This quarter', from: quarters[current]?.from, to: today }],
    ['last-quarter', { label: 'Last quarter', ...quarters[current - 1] }],
    ['year', { label: 'Year to date', from: fiscalYearDays(year, settings).from, to: today }],
    ['twelve-months', { label: 'Last 12 months', from: addMonths(month, -11), to: today }],
    ...years,
  ]);
}

/** The period in the address. A `usual` one that lies after the book's last posting gives way to that posting's year. */
export function usePeriod(usual: 'all' | 'month' | 'year' | 'twelve-months'): Period {
  const book = useBook();
  const { filters } = useFilters();
  const choices = choicesFor(book);
  const [from, to] = [filters.from, filters.to].map((date) =>
    date !== undefined && isIsoDate(date) ? date : undefined,
  );
  const lastYear = fiscalYearOf(book.lastDay ?? book.today, book.settings);
  const isOld = book.lastDay !== undefined && book.lastDay < (choices.get(usual)?.from ?? '');
  const fallback = !isOld ? usual : choices.has(String(lastYear)) ? String(lastYear) : 'year';
  const named = choices.has(filters.period ?? '') ? filters.period : undefined;
  const choice = (from ?? to) || filters.period === 'custom' ? 'custom' : (named ?? fallback);
  const days = choices.get(choice) ?? { from, to };
  return {
    choice,
    from: days.from,
    to: days.to,
    range: { begin: days.from, end: days.to && addDays(days.to, 1) },
  };
}

export function PeriodPicker({
  period,
  hasAllTime = false,
}: {
  period: Period;
  hasAllTime?: boolean;
}): ReactNode {
  const book = useBook();
  const { setFilters } = useFilters();
  const options = [...choicesFor(book)].filter(([name]) => hasAllTime || name !== 'all');
  const dateField = (name: 'from' | 'to', label: string): ReactNode => (
    <TextField
      type="date"
      label={label}
      value={period[name] ?? ''}
      isDeferred
      onChange={(date) => setFilters({ period: 'custom', [name]: date }, { replace: true })}
    />
  );
  return (
    <>
      <SelectField
        label="Period"
        value={period.choice}
        options={[...options.map(([name, { label }]) => [name, label] as const), ['custom', 'Custom dates']]}
        onChange={(choice) =>
          setFilters({
            period: choice,
            ...(choice === 'custom' ? { from: period.from, to: period.to } : { from: '', to: '' }),
          })
        }
      />
      {period.choice === 'custom' && dateField('from', 'From')}
      {period.choice === 'custom' && dateField('to', 'To')}
    </>
  );
}
