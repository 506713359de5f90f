import type { Hold } from '@counterfoil/holds';
import { Balance, isNegative } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { usePages, useRead } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatDate, formatTime } from '../format/dates';
import { accountTerm, inWords } from '../format/words';
import { AccountName } from '../ui/account-field';
import { Opens } from '../ui/dialog';
import { SelectField } from '../ui/fields';
import { Money } from '../ui/money';
import { Card, Page } from '../ui/page';
import { Badge, Empty } from '../ui/states';
import { ListTable, Table } from '../ui/table';
import { CaptureForm, HoldForm, LimitForm, ReleaseForm } from './hold-forms';

const pageRows = 50;
const accountsShownMax = 20;
const states = ['open', 'captured', 'released', 'expired'];

const sideOf = ({ postings }: Hold, isCredit: boolean): Hold['postings'] =>
  postings.filter(({ amount }) => isNegative(amount.quantity) === isCredit);
const accountsOf = (postings: Hold['postings']): string => postings.map(({ account }) => account).join(', ');

export function Holds(): ReactNode {
  const { may } = useBook();
  const { filters, setFilters } = useFilters();
  const { state = 'open' } = filters;
  const listing = usePages(['holds', state], async (client, moment, cursor: string | undefined) => {
    const order = state === 'open' ? 'ascending' : 'descending';
    const { records, next } = await client.holds.list({ ...moment, state, order, limit: pageRows, cursor });
    return { items: records, next };
  });
  return (
    <Page
      title="Holds"
      subtitle="Money that is reserved, and in no balance yet"
      actions={
        <>
          {may('write') && <Opens dialog={(close) => <LimitForm onClose={close} />}>Set a limit</Opens>}
          {may('publish') && (
            <Opens kind="primary" dialog={(close) => <HoldForm onClose={close} />}>
              New hold
            </Opens>
          )}
        </>
      }
      filters={
        <SelectField
          label="Show"
          value={state}
          options={states.map((own) => [own, inWords(own)])}
          onChange={(chosen) => setFilters({ state: chosen })}
        />
      }
    >
      <Card>
        <ListTable
          label="Holds"
          from={listing}
          keyOf={({ id }) => id}
          empty={
            <Empty icon="clock" title={`No ${state} holds`}>
              A hold reserves an amount until it is captured, released or expires.
            </Empty>
          }
          columns={[
            { title: 'Date', isExtra: true, cell: ({ date }) => formatDate(date) },
            {
              title: 'Hold',
              kind: 'main',
              cell: (hold) => (
                <>
                  {hold.entry ? (
                    <EntryLink id={hold.entry}>{hold.description}</EntryLink>
                  ) : (
                    hold.description || 'No description'
                  )}
                  <small>
                    Debit {accountsOf(sideOf(hold, false))} · credit {accountsOf(sideOf(hold, true))}
                  </small>
                </>
              ),
            },
            {
              title: 'Expires',
              isExtra: true,
              cell: ({ expiresAt }) => (expiresAt ? formatTime(expiresAt) : <Badge>Never</Badge>),
            },
            {
              title: 'Amount',
              kind: 'number',
              cell: (hold) => (
                <Money of={Balance.of(sideOf(hold, false).map(({ amount }) => amount)).amounts()} />
              ),
            },
            state === 'captured' && {
              title: 'Captured',
              kind: 'number',
              cell: ({ captured }) => (captured ? <Money of={captured} /> : 'All'),
            },
            state === 'open' &&
              may('publish') && {
                title: 'Actions',
                kind: 'actions',
                cell: (hold) => (
                  <div className="row-actions">
                    <Opens isSmall dialog={(close) => <CaptureForm hold={hold} onClose={close} />}>
                      Capture
                    </Opens>
                    <Opens
                      isSmall
                      kind="quiet"
                      dialog={(close) => <ReleaseForm hold={hold} onClose={close} />}
                    >
                      Release
                    </Opens>
                  </div>
                ),
              },
          ]}
        />
      </Card>
      {state === 'open' && <HeldAccounts holds={listing.data ?? []} />}
    </Page>
  );
}

/** The accounts of the first holds. A book may have far too many wallets to list. */
function HeldAccounts({ holds }: { holds: Hold[] }): ReactNode {
  const accounts = [
    ...new Set(holds.flatMap(({ postings }) => postings.map(({ account }) => account))),
  ].slice(0, accountsShownMax);
  const query = accounts.map(accountTerm).join(' ');
  const { data } = useRead(
    ['held', query],
    (client, moment) => client.balance({ ...moment, query, held: true }),
    {
      isWanted: accounts.length > 0,
    },
  );
  const rows = data?.accounts.filter(({ account }) => accounts.includes(account)) ?? [];
  if (rows.length === 0) return null;
  return (
    <Card title="What is available">
      <Table
        label="What is available"
        rows={rows}
        keyOf={({ account }) => account}
        columns={[
          { title: 'Account', kind: 'main', cell: ({ account }) => <AccountName account={account} /> },
          { title: 'Balance', kind: 'number', isExtra: true, cell: ({ total }) => <Money of={total} /> },
          {
            title: 'Incoming',
            kind: 'number',
            isExtra: true,
            cell: ({ incoming = [] }) => <Money of={incoming} />,
          },
          { title: 'Held', kind: 'number', cell: ({ held = [] }) => <Money of={held} /> },
          { title: 'Available', kind: 'number', cell: ({ available = [] }) => <Money of={available} /> },
        ]}
      />
    </Card>
  );
}
