/** Every page: its address, its place in the menu and the permission that it needs. */
import type { Permission } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { AuditLog } from '../audit/log';
import { Exceptions } from '../audit/exceptions';
import { GeneralLedger } from '../audit/general-ledger';
import { Sample } from '../audit/sample';
import { Restated } from '../audit/restated';
import { BankAccounts } from '../banking/accounts';
import { Matching } from '../banking/matching';
import { Rules } from '../banking/rules';
import { Setup } from '../books/setup';
import { Blueprints } from '../company/blueprints';
import { Drafts } from '../company/drafts';
import { Units } from '../company/units';
import { Revaluations } from '../currencies/revaluations';
import { Holds } from '../holds/holds';
import { Import } from '../imports/import';
import { Refused } from '../inbox/refused';
import { Accounts } from '../reports/accounts';
import { Budget } from '../reports/budget';
import { ChartOfAccounts } from '../company/chart-of-accounts';
import { Closing } from '../company/closing';
import { Schedules } from '../schedules/schedules';
import { Holdings } from '../statements/holdings';
import { Overview } from '../reports/overview';
import { Register } from '../reports/register';
import { Settings } from '../books/settings';
import { Tokens } from '../access/tokens';
import { statementPages } from '../statements/statements';
import { Aging } from '../open-items/aging';
import { Documents } from '../invoicing/documents';
import { Items } from '../stock/items';
import { Parties } from '../parties/parties';
import { Stock } from '../stock/stock';
import { Tax } from '../tax/tax';
import { TieOutPage } from '../tie-out/tie-out';
import type { IconName } from '../ui/icon';
import { Webhooks } from '../webhooks/webhooks';

interface Item {
  label: string;
  icon: IconName;
  /** By path. The menu leads to the first. */
  pages: Record<string, ReactNode>;
  needs?: Permission;
}

export const sections: { heading: string; isTrade?: true; items: Item[] }[] = [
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
    isTrade: true,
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
      {
        label: 'Bank',
        icon: 'bank',
        pages: { bank: <Matching />, 'bank/rules': <Rules />, 'bank/accounts': <BankAccounts /> },
      },
      { label: 'Schedules', icon: 'repeat', pages: { schedules: <Schedules /> } },
      { label: 'Drafts', icon: 'pencil', pages: { drafts: <Drafts />, 'drafts/blueprints': <Blueprints /> } },
      { label: 'Holds', icon: 'clock', pages: { holds: <Holds /> } },
      { label: 'Refused messages', icon: 'inbox', pages: { refused: <Refused /> } },
    ],
  },
  {
    heading: 'Manage',
    items: [
      {
        label: 'Chart of accounts',
        icon: 'book',
        pages: { chart: <ChartOfAccounts />, 'chart/units': <Units /> },
      },
      { label: 'Tie-out', icon: 'check', pages: { 'tie-out': <TieOutPage /> } },
      {
        label: 'Lock and close',
        icon: 'lock',
        pages: { closing: <Closing />, 'closing/revaluations': <Revaluations /> },
      },
      {
        label: 'Audit',
        icon: 'shield',
        pages: {
          audit: <AuditLog />,
          'audit/general-ledger': <GeneralLedger />,
          'audit/sample': <Sample />,
          'audit/restated': <Restated />,
          'audit/exceptions': <Exceptions />,
        },
        needs: 'audit',
      },
      {
        label: 'Settings',
        icon: 'sliders',
        pages: {
          settings: <Settings />,
          'settings/tokens': <Tokens />,
          'settings/webhooks': <Webhooks />,
          'settings/setup': <Setup />,
        },
        needs: 'administer',
      },
    ],
  },
];
