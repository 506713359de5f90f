/** Every page: its address, its place in the menu and the permission that it needs. */
import type { Permission } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { AuditLog } from '../audit/log';
import { Exceptions } from '../audit/exceptions';
import { Restated } from '../audit/restated';
import { Import } from '../imports/import';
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
    heading: 'Bring in',
    items: [{ label: 'Import', icon: 'upload', pages: { import: <Import /> }, needs: 'write' }],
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
