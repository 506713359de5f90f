import {
  accountDepth,
  accountTypes,
  clipAccount,
  isSameOrUnder,
  nearestAccountIn,
  parentAccount,
} from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { useAccounts, useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { useRead } from '../data/reads';
import { formatCount, plotted } from '../format/amounts';
import { leafOf } from '../format/words';
import { Button } from '../ui/button';
import { Download } from '../ui/download';
import { given, SelectField } from '../ui/fields';
import { Money } from '../ui/money';
import { Card, inCurrency, Page } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Empty, Loaded, Meter } from '../ui/states';
import { Indented, Table } from '../ui/table';

const rowsAtFirst = 500;

export function Accounts(): ReactNode {
  const { currency } = useBook();
  const { filters, setFilters } = useFilters();
  const place = usePlace();
  const period = usePeriod('all');
  const [folded, setFolded] = useState(new Set<string>());
  const [rowsMax, setRowsMax] = useState(rowsAtFirst);
  const { depth = '', value = 'market', q = '' } = filters;
  const parameters = {
    ...period.range,
    query: given(q),
    depth: depth ? Number(depth) : undefined,
    value: value === 'market' ? currency || 'market' : value === 'cost' ? value : undefined,
  };
  const balance = useRead(['balance', parameters], (client, moment) =>
    client.balance({ ...moment, ...parameters }),
  );
  const rootTypes = new Map(
    useAccounts()
      .data?.accounts.toReversed()
      .map(({ account, type }) => [clipAccount(account, 1), type]),
  );
  // Roots stand as in the statements, and not by name.
  const rankOf = (account: string): number =>
    [...accountTypes, undefined].indexOf(rootTypes.get(clipAccount(account, 1)));
  const toggle = (account: string): void =>
    setFolded(
      new Set(folded.has(account) ? [...folded].filter((other) => other !== account) : [...folded, account]),
    );
  return (
    <Page
      title="Accounts"
      subtitle={`${period.from ? 'Changes in the period' : 'Balances'}, with credits negative${inCurrency(currency)}`}
      actions={
        <Download
          file="balances.csv"
          read={(client, moment) => client.csv('balance', { ...moment, ...parameters })}
        >
          CSV
        </Download>
      }
      filters={
        <>
          <SearchField label="Query" placeholder="expenses and not rent" />
          <PeriodPicker period={period} hasAllTime />
          <SelectField
            label="Depth"
            value={depth}
            options={[
              ['', 'All levels'],
              ...['1', '2', '3', '4'].map((level) => [level, `To level ${level}`] as const),
            ]}
            onChange={(level) => setFilters({ depth: level })}
          />
          <SelectField
            label="Valuation"
            value={value}
            options={[
              ['market', 'At market'],
              ['cost', 'At cost'],
              ['held', 'As held'],
            ]}
            onChange={(basis) => setFilters({ value: basis })}
          />
        </>
      }
    >
      <Loaded from={balance}>
        {({ accounts, total }) => {
          const rootTotals = new Map(accounts.map((row) => [row.account, row.total]));
          const rows = accounts
            .toSorted((a, b) => rankOf(a.account) - rankOf(b.account))
            .map((row, at, sorted) => ({
              ...row,
              isParent: isSameOrUnder(sorted[at + 1]?.account ?? '', row.account),
            }))
            .filter(({ account }) => nearestAccountIn(folded, parentAccount(account) ?? '') === undefined);
          return (
            <Card>
              <Table
                label="Account tree"
                rows={rows.slice(0, rowsMax)}
                keyOf={({ account }) => account}
                classOf={({ account }) => accountDepth(account) === 1 && 'strong'}
                empty={
                  <Empty icon="tree" title="No account has a balance here">
                    Try a longer period or another query.
                  </Empty>
                }
                columns={[
                  {
                    title: 'Account',
                    kind: 'main',
                    foot: 'Total',
                    cell: ({ account, isParent }) => (
                      <Indented by={accountDepth(account) - 1}>
                        {isParent ? (
                          <Button
                            kind="quiet"
                            className="fold"
                            icon="chevron"
                            label={`Accounts under ${account}`}
                            aria-expanded={!folded.has(account)}
                            onClick={() => toggle(account)}
                          />
                        ) : (
                          <span className="fold" />
                        )}
                        <Link
                          className="row-link"
                          to={place('register', { account, q, from: period.from, to: period.to })}
                        >
                          {leafOf(account)}
                        </Link>
                      </Indented>
                    ),
                  },
                  {
                    title: 'Share',
                    kind: 'actions',
                    isExtra: true,
                    cell: (row) =>
                      accountDepth(row.account) > 1 && (
                        <Share
                          of={row.total}
                          within={rootTotals.get(clipAccount(row.account, 1)) ?? []}
                          account={row.account}
                        />
                      ),
                  },
                  rows.some(({ own, isParent }) => isParent && own.length > 0) && {
                    title: 'Own postings',
                    kind: 'number',
                    isExtra: true,
                    cell: ({ own, isParent }) =>
                      isParent && own.length > 0 && <Money of={own} isRounded={value !== 'held'} />,
                  },
                  {
                    title: period.from ? 'Change' : 'Balance',
                    kind: 'number',
                    foot: <Money of={total} isRounded={value !== 'held'} />,
                    cell: (row) => <Money of={row.total} isRounded={value !== 'held'} />,
                  },
                ]}
              />
              {rows.length > rowsMax && (
                <div className="more">
                  <Button onClick={() => setRowsMax(rowsMax * 4)}>
                    Show more of the {formatCount(rows.length)} accounts
                  </Button>
                </div>
              )}
            </Card>
          );
        }}
      </Loaded>
    </Page>
  );
}

function Share({
  of: [part, ...parts],
  within: [whole, ...wholes],
  account,
}: {
  of: Amount[];
  within: Amount[];
  account: string;
}): ReactNode {
  if (
    part === undefined ||
    whole === undefined ||
    parts.length + wholes.length > 0 ||
    part.commodity !== whole.commodity
  )
    return null;
  return (
    <div className="share">
      <Meter
        share={plotted(part.quantity) / plotted(whole.quantity)}
        label={`Share of ${account} in its root`}
      />
    </div>
  );
}
