import type { TaxItemFilter } from '@counterfoil/tax';
import type { ReactNode } from 'react';
import { usePages } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatDate } from '../format/dates';
import { RecordLink } from '../records/records';
import { Dialog } from '../ui/dialog';
import { Figure } from '../ui/money';
import { Badge, Empty } from '../ui/states';
import { ListTable } from '../ui/table';

export interface TaxFigure {
  title: string;
  query: TaxItemFilter & { from: string; to: string };
}

const pageItems = 100;

/** What one figure of the report is made of. */
export function TaxEntries({ title, query, onClose }: TaxFigure & { onClose: () => void }): ReactNode {
  const items = usePages(['tax-entries', query], async (client, moment, offset: number | undefined) => {
    const page = await client.callRoute('GET /tax/entries', {
      query: { ...moment, ...query, offset, limit: pageItems },
    });
    return { items: page.items, next: page.next };
  });
  return (
    <Dialog
      title={title}
      subtitle={`${formatDate(query.from)} to ${formatDate(query.to)}`}
      shape="drawer"
      onClose={onClose}
    >
      <div className="dialog-body">
        <ListTable
          label="Entries"
          from={items}
          empty={<Empty icon="percent" title="Nothing is behind this figure" />}
          columns={[
            { title: 'Date', cell: ({ date }) => formatDate(date) },
            {
              title: 'Description',
              kind: 'main',
              cell: ({ description, document, entries: [entry], date, reportedOn }) => (
                <>
                  {entry === undefined ? (
                    <RecordLink id={document ?? ''}>{description}</RecordLink>
                  ) : (
                    <EntryLink id={entry}>{description}</EntryLink>
                  )}{' '}
                  {date !== reportedOn && <Badge tone="warn">Late</Badge>}
                </>
              ),
            },
            {
              title: 'Base',
              kind: 'number',
              isExtra: true,
              cell: (item) => item.code && <Figure of={item.base} currency={item.currency} />,
            },
            {
              title: 'Tax',
              kind: 'number',
              cell: (item) => <Figure of={item.tax} currency={item.currency} />,
            },
          ]}
        />
      </div>
    </Dialog>
  );
}
