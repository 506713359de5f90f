import type { Side } from '@counterfoil/records';
import type { ComponentProps, ReactNode } from 'react';
import { useBook } from '../data/book';
import { inCurrency, Page } from '../ui/page';
import { sideNames } from './records';

const tabs = {
  sale: {
    '': 'Invoices',
    '/estimates': 'Estimates',
    '/credits': 'Credit notes',
    '/payments': 'Payments',
    '/aging': 'Aging',
    '/customers': 'Customers',
  },
  purchase: {
    '': 'Bills',
    '/orders': 'Orders',
    '/credits': 'Vendor credits',
    '/payments': 'Payments',
    '/aging': 'Aging',
    '/vendors': 'Vendors',
  },
};

export function SidePage({
  side,
  ...rest
}: { side: Side } & Omit<ComponentProps<typeof Page>, 'title'>): ReactNode {
  const { page, title } = sideNames[side];
  const subtitle = `What ${side === 'sale' ? 'customers owe you' : 'you owe vendors'}${inCurrency(useBook().currency)}`;
  return (
    <Page
      {...{ title, subtitle }}
      tabs={Object.entries(tabs[side]).map(([path, label]) => [page + path, label])}
      {...rest}
    />
  );
}
