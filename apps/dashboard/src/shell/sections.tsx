/** Every page: its address, its place in the menu and the permission that it needs. */
import type { Permission } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { AuditLog } from '../audit/log';
import { Exceptions } from '../audit/exceptions';
import { Restated } from '../audit/restated';
import { BankAccounts } from '../bank/accounts';
import { Matching } from '../bank/matching';
import { Import } from '../imports/import';
import { Refused } from '../imports/refused';
import { Accounts } from '../pages/accounts';
import { Budget } from '../pages/budget';
import { ChartOfAccounts } from '../pages/chart-of-accounts';
import { Closing } from '../pages/closing';
import { Holdings } from '../pages/holdings';
import { Overview } from '../pages/overview';
import { Register } from '../pages/register';
import { Settings } from '../pages/settings';
import { Tokens } from '../pages/tokens';
import { statementPages } from '../statements/statements';
import { Aging } from '../trade/aging';
import { Documents } from '../trade/documents';
import { Items } from '../trade/items';
import { Parties } from '../trade/parties';
import { Stock } from '../trade/stock';
import { Tax } from '../trade/tax';
import type { IconName } from '../ui/icon';

interface Item {
  label: string;
  icon: IconName;
  /** By path. The menu leads to the first. */
  pages: Record<string, ReactNode>;
  needs?: Permission;
}

export const sections: { heading: string; items: Item[] }[] = [
  {
    heading: '',
    items: [
      { label: 'Overview', icon: 'overview', pages: { '': <Overview /> } },
      { label: 'Accounts', icon: 'tree', pages: { accounts: <Accounts /> } },
      { label: 'Register', icon: 'list', pages: { register: <Register /> } },
      { label: 'Statements', icon: 'statement', pages: statementPages },
      { label: 'Budget', icon: 'gauge', pages: { budget: <Budget /> } },
      { label: 'Holdings', icon: 'trend', pages: { holdings: <Holdings /> } },
    ],
  },
  {
    heading: 'Trade',
    items: [
      {
        label: 'Sales',
        icon: 'invoice',
        pages: {
          sales: <Documents side="sale" list="invoices" />,
          'sales/estimates': <Documents side="sale" list="estimates" />,
          'sales/credits': <Documents side="sale" list="credit-notes" />,
          'sales/payments': <Documents side="sale" list="payments" />,
          'sales/aging': <Aging side="sale" />,
          'sales/customers': <Parties side="sale" />,
        },
      },
      {
        label: 'Purchases',
        icon: 'bill',
        pages: {
          purchases: <Documents side="purchase" list="bills" />,
          'purchases/orders': <Documents side="purchase" list="orders" />,
          'purchases/credits': <Documents side="purchase" list="credit-notes" />,
          'purchases/payments': <Documents side="purchase" list="payments" />,
          'purchases/aging': <Aging side="purchase" />,
          'purchases/vendors': <Parties side="purchase" />,
        },
      },
      { label: 'Items and stock', icon: 'box', pages: { items: <Items />, 'items/stock': <Stock /> } },
      { label: 'Tax', icon: 'percent', pages: { tax: <Tax /> } },
    ],
  },
  {
    heading: 'Bring in',
    items: [
      { label: 'Import', icon: 'upload', pages: { import: <Import /> }, needs: 'write' },
      { label: 'Bank', icon: 'bank', pages: { bank: <Matching />, 'bank/accounts': <BankAccounts /> } },
      { label: 'Refused messages', icon: 'inbox', pages: { refused: <Refused /> } },
    ],
  },
  {
    heading: 'Manage',
    items: [
      { label: 'Chart of accounts', icon: 'book', pages: { chart: <ChartOfAccounts /> } },
      { label: 'Lock and close', icon: 'lock', pages: { closing: <Closing /> } },
      {
        label: 'Audit',
        icon: 'shield',
        pages: { audit: <AuditLog />, 'audit/restated': <Restated />, 'audit/exceptions': <Exceptions /> },
        needs: 'audit',
      },
      {
        label: 'Settings',
        icon: 'sliders',
        pages: { settings: <Settings />, 'settings/tokens': <Tokens /> },
        needs: 'administer',
      },
    ],
  },
];
