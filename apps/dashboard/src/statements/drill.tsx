import type { DrillParameters } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { usePages } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatQuantity } from '../format/amounts';
import { formatDate, withDatesFormatted } from '../format/dates';
import { Dialog } from '../ui/dialog';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/table';
import type { StatementView } from './statement-view';

interface DrillProps {
  view: StatementView;
  label: string;
  heading: string | undefined;
  places: number | null | undefined;
  place: Pick<DrillParameters, 'row' | 'total' | 'column'>;
}

const pageRows = 100;

/** The entries behind a figure, read at the statement's own position so that the two agree. */
export function Drill({
  view: { statement, parameters },
  label,
  heading = '',
  places,
  place,
}: DrillProps): ReactNode {
  const { setFilters } = useFilters();
  const { kind, title, position, rows, totals } = statement;
  const request = { ...parameters, ...place, asOf: position, limit: pageRows };
  const listing = usePages(['drill', kind, request], async (client, _, cursor: string | undefined) => {
    const { entries, next } = await client.entriesBehind(kind, { ...request, cursor });
    return { items: entries, next };
  });
  const figure =
    (place.total ? totals[place.total]?.quantity : rows[place.row ?? 0]?.values[place.column ?? 0]) ?? '0';
  return (
    <Dialog
      shape="drawer"
      title={label}
      subtitle={`${title} · ${withDatesFormatted(heading)}`}
      onClose={() => setFilters({ figure: '', column: '' })}
    >
      <div className="dialog-body">
        <div className="headline">
          <strong>{formatQuantity(figure, places)}</strong>
          <span className="muted">is the sum of these entries</span>
        </div>
        <div className="card">
          <ListTable
            label="Entries behind the figure"
            from={{ ...listing, catchUp: undefined }}
            empty={<Empty title="No entry counts towards this figure" />}
            columns={[
              { title: 'Date', cell: ({ date }) => <span className="muted">{formatDate(date)}</span> },
              {
                title: 'Entry',
                kind: 'main',
                cell: ({ entryId, description, accounts }) => (
                  <div className="clipped">
                    <EntryLink id={entryId}>{description}</EntryLink>
                    <small>{accounts.join(', ')}</small>
                  </div>
                ),
              },
              { title: 'Amount', kind: 'number', cell: ({ quantity }) => formatQuantity(quantity, places) },
            ]}
          />
        </div>
      </div>
    </Dialog>
  );
}
