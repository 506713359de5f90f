import type { ExceptionKind } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { usePages } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatDate } from '../format/dates';
import { counted } from '../format/words';
import { given, SelectField } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { Badge, Empty, type Tone } from '../ui/states';
import { ListTable } from '../ui/table';
import { recorded } from './events';
import { auditTabs } from './tabs';

const kinds: Record<ExceptionKind, { label: string; tone: Tone }> = {
  'back-dated': { label: 'Back-dated', tone: 'warn' },
  reversal: { label: 'Reversal', tone: 'info' },
  reopened: { label: 'Reopened', tone: 'bad' },
};

export function Exceptions(): ReactNode {
  const { filters, setFilters } = useFilters();
  const { kind = '', days = '7' } = filters;
  const listing = usePages(['exceptions', kind, days], async (client, moment, before: number | undefined) => {
    const { rows, next } = await client.audit.exceptions({
      ...moment,
      kind: given(kind) as ExceptionKind | undefined,
      days: Number(days),
      before,
      limit: 50,
    });
    return { items: rows, next };
  });
  return (
    <Page
      title="Audit"
      subtitle="Back-dated entries, reversals and reopened periods"
      tabs={auditTabs}
      filters={
        <>
          <SelectField
            label="Kind"
            value={kind}
            options={[
              ['', 'All kinds'],
              ...Object.entries(kinds).map(([name, { label }]) => [name, label] as const),
            ]}
            onChange={(chosen) => setFilters({ kind: chosen })}
          />
          <SelectField
            label="Back-dated by at least"
            value={days}
            options={[1, 7, 30, 90].map((count) => [String(count), counted(count, 'day')])}
            onChange={(chosen) => setFilters({ days: chosen })}
          />
        </>
      }
    >
      <Card>
        <ListTable
          label="Exceptions"
          from={listing}
          empty={<Empty icon="check" title="There are no exceptions" />}
          columns={[
            {
              title: 'Kind',
              cell: (row) => <Badge tone={kinds[row.kind].tone}>{kinds[row.kind].label}</Badge>,
            },
            {
              title: 'What',
              kind: 'main',
              cell: ({ entryId, description, date, daysLate, reason }) => (
                <>
                  {entryId ? <EntryLink id={entryId}>{description}</EntryLink> : 'A locked period'}
                  <small>
                    {[formatDate(date), daysLate && `recorded ${counted(daysLate, 'day')} later`, reason]
                      .filter(Boolean)
                      .join(' · ')}
                  </small>
                </>
              ),
            },
            {
              title: 'Recorded',
              isExtra: true,
              cell: (row) => <span className="muted">{recorded(row)}</span>,
            },
          ]}
        />
      </Card>
    </Page>
  );
}
