import type { DrillParameters } from '@counterfoil/client';
import type { StatementKind } from '@counterfoil/reports';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook, useCompany } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { withDatesFormatted } from '../format/dates';
import { Download } from '../ui/download';
import { given, SelectField } from '../ui/fields';
import { Card, inCurrency, Page } from '../ui/page';
import { Loaded } from '../ui/states';
import { RatioTable } from './ratios';
import { StatementTable } from './statement-table';
import { useStatement } from './statement-view';
import { Warnings } from './warnings';

const statements: [page: string, label: string, kind: StatementKind][] = [
  ['statements', 'Balance sheet', 'balance-sheet'],
  ['statements/income', 'Income', 'income'],
  ['statements/cash-flow', 'Cash flow', 'cash-flow'],
  ['statements/trial-balance', 'Trial balance', 'trial-balance'],
  ['statements/ratios', 'Ratios', 'ratios'],
];

export const statementPages = Object.fromEntries(
  statements.map(([page, , kind]) => [page, <Statements key={kind} kind={kind} />]),
);

function Statements({ kind }: { kind: StatementKind }): ReactNode {
  const book = useBook();
  const { filters, setFilters } = useFilters();
  const period = usePeriod('year');
  const units = Object.entries(useCompany().data?.units ?? {});
  const { compare = '', unit = '', basis = '', closing = '' } = filters;
  const parameters: DrillParameters = {
    ...{ from: period.from, to: period.to, compare: given(compare), unit: given(unit) },
    basis: kind === 'balance-sheet' && basis === 'market' ? basis : undefined,
    closing: kind === 'trial-balance' && closing === 'before' ? closing : undefined,
  };
  const reading = useStatement(kind, parameters);
  const choice = (name: string, label: string, ...options: [string, string][]): ReactNode => (
    <SelectField
      label={label}
      value={filters[name] ?? ''}
      options={options}
      onChange={(value) => setFilters({ [name]: value })}
    />
  );
  return (
    <Page
      title="Statements"
      subtitle="Choose any figure to see the entries behind it"
      tabs={statements.map(([page, label]) => [page, label])}
      keeps={{ period: filters.period, from: filters.from, to: filters.to, compare, unit }}
      actions={Object.entries({ pdf: 'PDF', xlsx: 'Excel', csv: 'CSV' }).map(([format, label]) => (
        <Download
          key={format}
          file={`${kind}.${format}`}
          read={(client, moment) => client.statementFile(kind, format, { ...moment, ...parameters })}
        >
          {label}
        </Download>
      ))}
      filters={
        <>
          <PeriodPicker period={period} />
          {choice(
            'compare',
            'Compare with',
            ['', 'Nothing'],
            ['previous', 'The period before'],
            ['previous-year', 'A year earlier'],
          )}
          {kind === 'balance-sheet' && choice('basis', 'Valuation', ['', 'At cost'], ['market', 'At market'])}
          {kind === 'trial-balance' &&
            choice('closing', 'Closing entries', ['', 'Included'], ['before', 'Left out'])}
          {units.length > 0 &&
            choice(
              'unit',
              'Unit',
              ['', 'All units'],
              ...units.map(([prefix, { name }]): [string, string] => [prefix, name ?? prefix]),
            )}
        </>
      }
    >
      <Loaded from={reading}>
        {(view) => (
          <>
            <Warnings of={view.statement.warnings} />
            <Card className="paper">
              <div className="paper-head">
                <h2>{view.statement.title}</h2>
                <p className="muted">
                  {book.title} · {withDatesFormatted(view.statement.period)}
                  {inCurrency(view.statement.currency)}
                </p>
              </div>
              {kind === 'ratios' ? <RatioTable {...view} /> : <StatementTable {...view} />}
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}
