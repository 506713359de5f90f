import type { ListParameters } from '@counterfoil/client';
import { isZero, type Quantity } from '@counterfoil/money';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { Button } from '../ui/button';
import { Opens } from '../ui/dialog';
import { given, SelectField } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/table';
import { AgingTiles } from '../open-items/aging';
import { DocumentForm } from './document-form';
import {
  RecordLink,
  sideNames,
  singular,
  StateBadge,
  useRecords,
  type DocumentList,
} from '../records/records';
import { SidePage } from '../records/side-page';
import { PaymentForm } from './payment-form';

type Listed = Exclude<DocumentList, 'receipts' | 'stock-documents'>;

const states: Record<Listed, string[]> = {
  invoices: ['open', 'overdue', 'draft', 'in-review', 'paid', 'void'],
  bills: ['open', 'overdue', 'draft', 'in-review', 'paid', 'void'],
  estimates: ['draft', 'in-review', 'approved', 'completed', 'void'],
  orders: ['draft', 'in-review', 'approved', 'fulfilled', 'void'],
  'credit-notes': ['draft', 'in-review', 'approved', 'void'],
  payments: ['posted', 'void'],
};

/** What the lists have in common, under the names that each kind gives it. */
type Figures = Partial<
  Record<
    | 'gross'
    | 'amount'
    | 'ordered'
    | 'revenue'
    | 'open'
    | 'unapplied'
    | 'dueDate'
    | 'title'
    | 'reference'
    | 'documentNumber',
    Quantity
  >
>;

export function Documents({ side, list }: { side: Side; list: Listed }): ReactNode {
  const { may } = useBook();
  const { filters, setFilters } = useFilters();
  const { q = '', state = '', party } = filters;
  const [isTrade, isFunds] = [
    list === 'invoices' || list === 'bills',
    list === 'payments' || list === 'credit-notes',
  ];
  const byState: ListParameters =
    state === 'open' || state === 'overdue' ? { [state]: true, state: 'approved' } : { state: given(state) };
  const listing = useRecords(list, { ...byState, search: given(q), party, of: isFunds ? side : undefined });
  const figures = (row: object): Figures => row;
  const form = (close: () => void): ReactNode =>
    list === 'payments' ? (
      <PaymentForm side={side} onClose={close} />
    ) : (
      <DocumentForm list={list} side={side} onClose={close} />
    );
  return (
    <SidePage
      side={side}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={form}>
            New {singular(list)}
          </Opens>
        )
      }
    >
      {isTrade && <AgingTiles side={side} />}
      <div className="filters">
        <SearchField placeholder={`Number, ${sideNames[side].party.toLowerCase()} or reference`} />
        <SelectField
          label="State"
          value={state}
          options={[['', 'Any state'], ...states[list].map((name) => [name, inWords(name)] as const)]}
          onChange={(chosen) => setFilters({ state: chosen })}
        />
        {party && (
          <Button icon="close" onClick={() => setFilters({ party: '' })}>
            Only {listing.data?.[0]?.partyName ?? `one ${sideNames[side].party.toLowerCase()}`}
          </Button>
        )}
      </div>
      <Card>
        <ListTable
          label={inWords(list)}
          from={listing}
          keyOf={({ id }) => id}
          empty={
            <Empty
              icon="invoice"
              title={q || state || party ? 'Nothing matches' : `No ${singular(list)}s yet`}
            >
              {list === 'credit-notes' &&
                `To credit ${side === 'sale' ? 'an invoice' : 'a bill'}, open it and choose Credit. One that stands alone is made here.`}
            </Empty>
          }
          columns={[
            {
              title: 'Number',
              isExtra: true,
              cell: ({ number }) => <span className="muted digits">{number ?? '–'}</span>,
            },
            {
              title: sideNames[side].party,
              kind: 'main',
              cell: (row) => (
                <>
                  <RecordLink id={row.id} className="row-link">
                    {row.partyName}
                  </RecordLink>
                  <small>
                    <span className="phone-only">{formatDate(row.date)} </span>
                    {figures(row).title ?? figures(row).reference ?? figures(row).documentNumber}
                  </small>
                </>
              ),
            },
            { title: 'Date', isExtra: true, cell: ({ date }) => formatDate(date) },
            isTrade && {
              title: 'Due',
              isExtra: true,
              cell: (row) => {
                const { dueDate } = figures(row);
                return dueDate && formatDate(dueDate);
              },
            },
            { title: 'State', cell: (row) => <StateBadge of={row} /> },
            {
              title: 'Total',
              kind: 'number',
              cell: (row) => {
                const { gross, amount, ordered, revenue } = figures(row);
                return <Figure of={gross ?? amount ?? ordered ?? revenue ?? '0'} currency={row.currency} />;
              },
            },
            (isTrade || isFunds) && {
              title: isTrade ? 'Open' : 'Unapplied',
              kind: 'number',
              isExtra: true,
              cell: (row) => {
                const rest = figures(row).open ?? figures(row).unapplied ?? '0';
                return isZero(rest) ? (
                  <span className="muted">–</span>
                ) : (
                  <Figure of={rest} currency={row.currency} />
                );
              },
            },
          ]}
        />
      </Card>
    </SidePage>
  );
}
