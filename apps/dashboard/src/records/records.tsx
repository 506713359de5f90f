/** Reading and naming parties, items and documents. */
import type { ListName, ListParameters, RecordOf } from '@counterfoil/client';
import { isZero } from '@counterfoil/money';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { usePages, useRead, type Pages } from '../data/reads';
import { inWords } from '../format/words';
import { Badge, type Tone } from '../ui/states';

/** The lists whose records open in a drawer, with the name of one record. */
export const kindNames = {
  invoices: 'invoice',
  bills: 'bill',
  'credit-notes': 'credit-note',
  payments: 'payment',
  receipts: 'receipt',
  orders: 'order',
  estimates: 'estimate',
  'stock-documents': 'stock-document',
  customers: 'customer',
  vendors: 'vendor',
} as const;

export type OpenedList = keyof typeof kindNames;
export type DocumentList = Exclude<OpenedList, 'customers' | 'vendors'>;
/** A document, told from the others by its list. */
export type AnyDocument = { [List in DocumentList]: RecordOf<List> & { list: List } }[DocumentList];

export const sideNames = {
  sale: { page: 'sales', title: 'Sales', parties: 'customers', party: 'Customer', trades: 'invoices' },
  purchase: { page: 'purchases', title: 'Purchases', parties: 'vendors', party: 'Vendor', trades: 'bills' },
} as const satisfies Record<Side, object>;

const pageRows = 50;
const choicesMax = 200;

export const singular = (list: OpenedList): string => inWords(kindNames[list]).toLowerCase();

/** A document's id starts with its kind. */
export const listOfDocument = (id: string): OpenedList | undefined =>
  (Object.keys(kindNames) as OpenedList[]).find((list) => kindNames[list] === id.replace(/(-\d+)+$/, ''));

export function useRecords<List extends ListName>(
  list: List,
  parameters: ListParameters,
): Pages<RecordOf<List>> {
  return usePages([list, parameters], async (client, moment, cursor: string | undefined) => {
    const { records, next } = await client.business.list(list, {
      limit: pageRows,
      ...moment,
      ...parameters,
      cursor,
    });
    return { items: records, next };
  });
}

/** For lists that are short enough for a drop-down. */
export function useChoices<List extends 'tax-codes' | 'bank-accounts'>(
  list: List,
): RecordOf<List>[] | undefined {
  return useRead(['choices', list], (client, moment) =>
    client.business.list(list, { ...moment, state: 'active', limit: choicesMax }),
  ).data?.records;
}

/** Opens a record over the page. */
export function RecordLink({
  id,
  list = listOfDocument(id),
  className,
  children,
}: {
  id: string;
  list?: OpenedList;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const { changed } = useFilters();
  if (list === undefined) return children;
  return (
    <Link className={className} to={changed({ record: `${list}/${id}`, entry: '' })}>
      {children}
    </Link>
  );
}

const tones: Record<string, Tone> = {
  'in-review': 'warn',
  approved: 'info',
  paid: 'good',
  posted: 'good',
  fulfilled: 'good',
  completed: 'good',
};

export function StateBadge({
  of: document,
}: {
  of: { state: string; dueDate?: string; open?: string };
}): ReactNode {
  const { today } = useBook();
  const { state, dueDate = today, open = '0' } = document;
  if (state === 'approved' && !isZero(open))
    return dueDate < today ? <Badge tone="bad">Overdue</Badge> : <Badge tone="info">Open</Badge>;
  return <Badge tone={tones[state]}>{inWords(state)}</Badge>;
}
