import type { SampleAnswer, SampleParameters } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { useRead } from '../data/reads';
import { useLive, useSource } from '../data/source';
import { EntryLink } from '../entries/entry-link';
import { formatCount, formatMoney, placesOf } from '../format/amounts';
import { formatDate } from '../format/dates';
import { counted } from '../format/words';
import { Button } from '../ui/button';
import { Download } from '../ui/download';
import { SelectField, TextField } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card, Page } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { Table } from '../ui/table';
import { AccountFilter } from './account-filter';
import { recorded } from './events';
import { auditTabs } from './tabs';

const sizes = ['10', '25', '40', '60', '100', '250'];

/** The seed, the days and the book's position are in the address, so that a link to the page draws the same sample. */
export function Sample(): ReactNode {
  const { filters, setFilters } = useFilters();
  const { asOf } = useSource();
  const [shown, live] = [useBook().settings.position, useLive().position];
  const position = asOf === undefined ? Math.max(shown, live) : shown;
  const period = usePeriod('year');
  const { seed, drawnAt, account, size = '25' } = filters;
  const method = filters.method === 'amount' ? 'amount' : 'random';
  const { from, to } = period;
  const parameters: SampleParameters = {
    from,
    to,
    account,
    method,
    seed,
    size: Number(size),
    asOf: drawnAt ?? position,
  };
  const draw = (
    <Button
      kind="primary"
      onClick={() => {
        const fresh = String(crypto.getRandomValues(new Uint32Array(1))[0]);
        setFilters({ seed: fresh, drawnAt: String(position), period: 'custom', from, to });
      }}
    >
      {seed === undefined ? 'Draw a sample' : 'Draw another'}
    </Button>
  );
  return (
    <Page
      title="Audit"
      subtitle="A sample of entries that anyone can draw again"
      tabs={auditTabs}
      actions={
        seed !== undefined && (
          <>
            <Download file="sample.csv" read={(client) => client.audit.sampleCsv(parameters)}>
              CSV
            </Download>
            {draw}
          </>
        )
      }
      filters={
        <>
          <PeriodPicker period={period} />
          <AccountFilter />
          <SelectField
            label="Method"
            value={method}
            options={[
              ['random', 'At random'],
              ['amount', 'By amount'],
            ]}
            onChange={(chosen) => setFilters({ method: chosen })}
          />
          <SelectField
            label="Size"
            value={size}
            options={[...new Set([...sizes, size])].map((count) => [count, count])}
            onChange={(chosen) => setFilters({ size: chosen })}
          />
          <TextField
            label="Seed"
            isDeferred
            value={seed ?? ''}
            onChange={(typed) =>
              setFilters({ seed: typed, drawnAt: drawnAt ?? String(position) }, { replace: true })
            }
          />
        </>
      }
    >
      {seed === undefined ? (
        <Card>
          <Empty icon="shield" title="Which entries should be checked?" action={draw}>
            At random, every entry has the same chance. By amount, every unit of money has, so large entries
            are sure to be drawn.
          </Empty>
        </Card>
      ) : (
        <Drawn parameters={parameters} />
      )}
    </Page>
  );
}

function Drawn({ parameters }: { parameters: SampleParameters }): ReactNode {
  const sample = useRead(['sample', parameters], async (client) => ({
    drawn: await client.audit.sample(parameters),
    // It is drawn at one position, so no later write makes it outdated.
    position: Infinity,
  }));
  return <Loaded from={sample}>{({ drawn }) => <Entries sample={drawn} />}</Loaded>;
}

function Entries({ sample }: { sample: SampleAnswer }): ReactNode {
  const { entries, population, currency, position, warnings } = sample;
  const total = formatMoney({ quantity: population.amount, commodity: currency }, placesOf(currency));
  return (
    <>
      {warnings.length > 0 && <Notice tone="warn">{warnings.join(' ')}</Notice>}
      <Notice tone="info">
        {formatCount(entries.length)} drawn from {counted(population.count, 'entry', 'entries')} that come to{' '}
        {total}.
        <small>
          Drawn from the book as of event {formatCount(position)}. A link to this page draws the same ones.
        </small>
      </Notice>
      <Card>
        <Table
          label="Sampled entries"
          rows={entries}
          keyOf={({ entryId }) => entryId}
          empty={<Empty title="There is no entry to draw" />}
          columns={[
            { title: 'Date', cell: ({ date }) => formatDate(date) },
            {
              title: 'Entry',
              kind: 'main',
              cell: ({ entryId, description, number, document, hits }) => (
                <div className="clipped">
                  <EntryLink id={entryId}>{description}</EntryLink>
                  <small>
                    {[`No. ${number}`, document, hits > 1 && `drawn ${hits} times`]
                      .filter(Boolean)
                      .join(' · ')}
                  </small>
                </div>
              ),
            },
            {
              title: 'Recorded',
              isExtra: true,
              cell: (row) => <span className="muted">{recorded(row)}</span>,
            },
            {
              title: 'Amount',
              kind: 'number',
              cell: ({ amount }) => <Figure of={amount} currency={currency} />,
            },
          ]}
        />
      </Card>
    </>
  );
}
