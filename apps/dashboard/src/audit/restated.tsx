import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { usePages, useRead } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatDate } from '../format/dates';
import { MomentForm, MomentName } from '../shell/time-travel';
import { AccountName } from '../ui/account-field';
import { Dialog, Opens } from '../ui/dialog';
import { Money } from '../ui/money';
import { Card, inCurrency, Page } from '../ui/page';
import { Badge, Empty, Loaded } from '../ui/states';
import { ListTable, Table } from '../ui/table';
import { recorded } from './events';
import { auditTabs } from './tabs';

export function Restated(): ReactNode {
  const { currency } = useBook();
  const { filters, setFilters } = useFilters();
  const period = usePeriod('all');
  const { since } = filters;
  const chooser = (
    <Opens
      icon="clock"
      dialog={(close) => (
        <Dialog title="Compare with an earlier moment" onClose={close}>
          <MomentForm
            action="Compare"
            onChoose={(moment) => {
              setFilters({ since: moment });
              close();
            }}
          />
        </Dialog>
      )}
    >
      {since === undefined ? (
        'Choose a moment'
      ) : (
        <span>
          Since <MomentName moment={since} />
        </span>
      )}
    </Opens>
  );
  return (
    <Page
      title="Audit"
      subtitle={`What has been recorded since an earlier moment${inCurrency(currency)}`}
      tabs={auditTabs}
      filters={
        since !== undefined && (
          <>
            {chooser}
            <PeriodPicker period={period} hasAllTime />
          </>
        )
      }
    >
      {since === undefined ? (
        <Card>
          <Empty icon="clock" title="Has a reported period changed?" action={chooser}>
            Choose the moment when it was reported, and see each balance that has moved since, with the
            entries that moved it.
          </Empty>
        </Card>
      ) : (
        <Changes since={since} from={period.from} to={period.to} />
      )}
    </Page>
  );
}

function Changes(parameters: { since: string; from: string | undefined; to: string | undefined }): ReactNode {
  const balances = useRead(['restated', parameters], (client, moment) =>
    client.audit.restatement({ ...moment, ...parameters, limit: 1 }),
  );
  const entries = usePages(['restating', parameters], async (client, moment, cursor: string | undefined) => {
    const page = await client.audit.restatement({ ...moment, ...parameters, limit: 50, cursor });
    return { items: page.entries, next: page.next };
  });
  return (
    <Loaded from={balances}>
      {({ accounts }) => (
        <>
          <Card title="Balances">
            <Table
              label="Restated balances"
              rows={accounts}
              empty={<Empty icon="check" title="No balance has changed" />}
              columns={[
                { title: 'Account', kind: 'main', cell: ({ account }) => <AccountName account={account} /> },
                { title: 'Then', kind: 'number', isExtra: true, cell: ({ before }) => <Money of={before} /> },
                { title: 'Now', kind: 'number', isExtra: true, cell: ({ after }) => <Money of={after} /> },
                {
                  title: 'Change',
                  kind: 'number',
                  cell: ({ change }) => (
                    <strong>
                      <Money of={change} />
                    </strong>
                  ),
                },
              ]}
            />
          </Card>
          <Card title="Entries recorded since">
            <ListTable
              label="Entries recorded since"
              from={entries}
              keyOf={({ id }) => id}
              empty={<Empty title="None is dated in this period" />}
              columns={[
                { title: 'Date', cell: ({ date }) => formatDate(date) },
                {
                  title: 'Entry',
                  kind: 'main',
                  cell: ({ id, description, reverses, reason }) => (
                    <>
                      <EntryLink id={id}>{description}</EntryLink>
                      {reverses && <Badge tone="info">Reversal</Badge>}
                      <small>{reason}</small>
                    </>
                  ),
                },
                {
                  title: 'Recorded',
                  isExtra: true,
                  cell: (entry) => <span className="muted">{recorded(entry)}</span>,
                },
              ]}
            />
          </Card>
        </>
      )}
    </Loaded>
  );
}
