import { addDays, startOf } from '@counterfoil/calendar';
import { fiscalYearDays, fiscalYearOf, type PeriodLock } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { useBook, useCompany } from '../data/book';
import { useRead } from '../data/reads';
import { formatMoney, placesOf } from '../format/amounts';
import { formatDate, formatDays } from '../format/dates';
import { TieOutNotice } from '../tie-out/tie-out';
import { FormDialog, Opens } from '../ui/dialog';
import { TextField, useFields } from '../ui/fields';
import { Card, Facts, Page } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { closingTabs } from './tabs';

export function Closing(): ReactNode {
  const company = useCompany();
  return (
    <Page tabs={closingTabs} title="Lock and close" subtitle="Keep finished periods as they were reported">
      <Loaded from={company}>{({ locks }) => <Locks locks={locks} />}</Loaded>
    </Page>
  );
}

function Locks({ locks }: { locks: PeriodLock[] }): ReactNode {
  const { may, today, settings } = useBook();
  const first = useRead(['first'], (client, moment) => client.register({ ...moment, limit: 1 })).data?.rows[0]
    ?.date;
  const latest = locks.at(-1);
  const closed = locks.findLast(({ fiscalYear }) => fiscalYear !== undefined)?.fiscalYear;
  const year = closed === undefined ? fiscalYearOf(first ?? today, settings) : closed + 1;
  const lastDay = fiscalYearDays(year, settings).to;
  return (
    <>
      <div className="columns">
        <Card title="Period lock">
          <div className="card-body stack">
            <strong className="large">
              {latest ? `Locked through ${formatDate(latest.date)}` : 'No period is locked'}
            </strong>
            <p className="muted">
              A lock moves no money. Nothing can be posted on or before its date, by any route.
            </p>
            <div className="actions">
              {may('write') && (
                <Opens icon="lock" dialog={(close) => <LockForm onClose={close} />}>
                  Lock a period
                </Opens>
              )}
              {may('administer') && latest && (
                <Opens icon="undo" dialog={(close) => <ReopenForm lock={latest} onClose={close} />}>
                  Reopen
                </Opens>
              )}
            </div>
          </div>
        </Card>
        <Card title="Year-end close">
          <div className="card-body stack">
            <strong className="large">
              {lastDay < today ? `${year} is ready to close` : `${year} runs until ${formatDate(lastDay)}`}
            </strong>
            <p className="muted">
              Closing moves the year’s income and expenses into retained earnings, and locks the year.
            </p>
            <div className="actions">
              {may('write') && lastDay < today && (
                <Opens icon="check" dialog={(close) => <CloseForm year={year} onClose={close} />}>
                  Close {year}
                </Opens>
              )}
            </div>
          </div>
        </Card>
      </div>
      <Card title="Locks in force">
        <Table
          label="Locks in force"
          rows={locks.toReversed()}
          empty={<Empty icon="lock" title="Every period is open" />}
          columns={[
            { title: 'Through', cell: ({ date }) => formatDate(date) },
            {
              title: 'Kind',
              kind: 'main',
              cell: ({ fiscalYear }) => (fiscalYear === undefined ? 'Period lock' : `Close of ${fiscalYear}`),
            },
          ]}
        />
      </Card>
    </>
  );
}

function LockForm({ onClose }: { onClose: () => void }): ReactNode {
  const { today } = useBook();
  const [{ through }, bind] = useFields({ through: addDays(startOf(today, { unit: 'month' }), -1) });
  return (
    <FormDialog
      title="Lock a period"
      action="Lock"
      done="Period locked"
      onClose={onClose}
      send={(client, key) => client.lock(through, key)}
    >
      <TextField
        label="Lock through"
        type="date"
        required
        max={today}
        hint="Only an administrator can reopen it."
        {...bind('through')}
      />
    </FormDialog>
  );
}

function CloseForm({ year, onClose }: { year: number; onClose: () => void }): ReactNode {
  const { settings } = useBook();
  const income = useRead(['year', year], (client, moment) =>
    client.statement('income', { ...moment, period: String(year) }),
  );
  return (
    <FormDialog
      title={`Close ${year}`}
      subtitle="The income statement stays as it is."
      action="Close the year"
      done={`${year} closed`}
      onClose={onClose}
      send={(client, key) => client.closeYear(year, key)}
    >
      <Loaded from={income}>
        {({ totals: { netIncome }, ...days }) => (
          <Facts
            of={{
              'Fiscal year': formatDays(days),
              'Net income to retain': netIncome && formatMoney(netIncome, placesOf(netIncome.commodity)),
            }}
          />
        )}
      </Loaded>
      <TieOutNotice date={fiscalYearDays(year, settings).to} />
    </FormDialog>
  );
}

function ReopenForm({
  lock: { date, fiscalYear },
  onClose,
}: {
  lock: PeriodLock;
  onClose: () => void;
}): ReactNode {
  const [{ reason }, bind] = useFields({ reason: '' });
  return (
    <FormDialog
      title={fiscalYear === undefined ? `Undo the lock through ${formatDate(date)}` : `Reopen ${fiscalYear}`}
      subtitle={fiscalYear !== undefined && 'Its closing entries will be reversed.'}
      action="Reopen"
      done="Period reopened"
      isDangerous
      onClose={onClose}
      send={(client, key) => client.reopen(reason, key)}
    >
      <TextField
        label="Reason"
        required
        hint="It is kept in the log, and auditors see it."
        {...bind('reason')}
      />
    </FormDialog>
  );
}
