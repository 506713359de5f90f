import type { ChartFile } from './records';
import { rootOf, type Role, type Root } from './roles';

/** What automatic postings look for. */
export const accountUses = [
  ...[
    'opening-balances',
    'output-tax',
    'input-tax',
    'pending-output-tax',
    'pending-input-tax',
    'customer-credits',
    'vendor-advances',
    'sales-returns',
  ],
  ...[
    'discounts',
    'bad-debts',
    'realised-exchange',
    'unrealised-exchange',
    'stock-adjustments',
    'transfers-in-transit',
    'suspense',
  ],
] as const;
export type AccountUse = (typeof accountUses)[number];

const rootNames: Record<Root, string> = {
  assets: 'Assets',
  liabilities: 'Liabilities',
  equity: 'Equity',
  income: 'Income',
  'cost-of-sales': 'Cost of Sales',
  expenses: 'Expenses',
};

/** The first account of each role is its default. */
const table: [code: number, name: string, role: Role, more?: { contraOf?: string; use?: AccountUse }][] = [
  [1000, 'Bank', 'cash'],
  [1010, 'Petty Cash', 'cash'],
  [1020, 'Transfers in Transit', 'cash', { use: 'transfers-in-transit' }],
  [1100, 'Short-Term Investments', 'marketable-securities'],
  [1200, 'Receivables', 'receivables'],
  [1210, 'Doubtful Debts', 'allowance-for-uncollectibles', { contraOf: 'Receivables' }],
  [1300, 'Inventory', 'inventory'],
  [1400, 'Prepayments', 'prepaid'],
  [1410, 'Advances to Vendors', 'prepaid', { use: 'vendor-advances' }],
  [1450, 'Other Current Assets', 'other-current-asset'],
  [1460, 'Input Tax', 'other-current-asset', { use: 'input-tax' }],
  [1470, 'Input Tax Not Yet Due', 'other-current-asset', { use: 'pending-input-tax' }],
  [1490, 'Suspense', 'other-current-asset', { use: 'suspense' }],
  [1500, 'Loans Made', 'notes-receivable'],
  [1510, 'Long-Term Investments', 'long-term-securities'],
  [1520, 'Land', 'land'],
  [1600, 'Buildings', 'buildings'],
  [1610, 'Depreciation of Buildings', 'accumulated-depreciation-buildings', { contraOf: 'Buildings' }],
  [1620, 'Plant', 'plant'],
  [1630, 'Depreciation of Plant', 'accumulated-depreciation-plant', { contraOf: 'Plant' }],
  [1640, 'Equipment', 'equipment'],
  [1650, 'Depreciation of Equipment', 'accumulated-depreciation-equipment', { contraOf: 'Equipment' }],
  [1700, 'Intangibles', 'intangibles'],
  [1710, 'Amortisation of Intangibles', 'accumulated-amortisation', { contraOf: 'Intangibles' }],
  [1900, 'Adjustments', 'asset-adjustments'],
  [2000, 'Payables', 'payables'],
  [2100, 'Wages Owed', 'wages-payable'],
  [2200, 'Taxes Owed', 'taxes-payable'],
  [2210, 'Output Tax', 'taxes-payable', { use: 'output-tax' }],
  [2220, 'Output Tax Not Yet Due', 'taxes-payable', { use: 'pending-output-tax' }],
  [2300, 'Interest Owed', 'interest-payable'],
  [2400, 'Deferred Revenue', 'deferred-revenue'],
  [2450, 'Accruals', 'other-current-liability'],
  [2460, 'Customer Credits', 'other-current-liability', { use: 'customer-credits' }],
  [2500, 'Credit Cards and Overdrafts', 'credit-line'],
  [2510, 'Short-Term Loans', 'short-term-notes'],
  [2520, 'Long-Term Debt Due Within a Year', 'current-long-term-debt'],
  [2700, 'Long-Term Loans', 'long-term-notes'],
  [2710, 'Bonds', 'bonds'],
  [2720, 'Mortgages', 'mortgage'],
  [3000, 'Capital', 'capital'],
  [3010, 'Ordinary Shares', 'common-stock'],
  [3020, 'Preference Shares', 'preferred-stock'],
  [3100, 'Reserves', 'equity-adjustments'],
  [3110, 'Opening Balances', 'equity-adjustments', { use: 'opening-balances' }],
  [3200, 'Retained Earnings', 'retained-earnings'],
  [3300, 'Dividends', 'dividends'],
  [4000, 'Sales', 'operating-income'],
  [4010, 'Returns', 'operating-income', { contraOf: 'Sales', use: 'sales-returns' }],
  [4020, 'Discounts Given', 'operating-income', { contraOf: 'Sales', use: 'discounts' }],
  [4500, 'Rents and Royalties', 'passive-income'],
  [4600, 'Interest', 'interest-income'],
  [4700, 'Gains on Disposals', 'capital-gain'],
  [4800, 'Other Income', 'other-income'],
  [4810, 'Realised Exchange Differences', 'other-income', { use: 'realised-exchange' }],
  [4820, 'Unrealised Exchange Differences', 'other-income', { use: 'unrealised-exchange' }],
  [5000, 'Goods Sold', 'cost-of-goods-sold'],
  [5100, 'Stock Adjustments', 'cost-of-goods-sold', { use: 'stock-adjustments' }],
  [6000, 'General', 'operating-expense'],
  ...[
    'Salaries',
    'Benefits',
    'Rent',
    'Utilities',
    'Insurance',
    'Marketing',
    'Travel',
    'Professional Fees',
    'Bank Fees',
    'Repairs',
    'Supplies',
    'Freight',
  ].map((name, index): [number, string, Role] => [6010 + 10 * index, name, 'operating-expense']),
  [6200, 'Bad Debts', 'operating-expense', { use: 'bad-debts' }],
  [6500, 'Short-Term Interest', 'short-term-interest'],
  [6510, 'Long-Term Interest', 'long-term-interest'],
  [6600, 'Depreciation', 'depreciation'],
  [6610, 'Amortisation', 'amortisation'],
  [6700, 'Capital Items', 'capital-expense'],
  [6800, 'Income Tax', 'tax-expense'],
  [6900, 'Other Expenses', 'other-expense'],
];

export function defaultChart(): ChartFile {
  const accounts = table.map(([code, name, role, { contraOf, use } = {}], index) => {
    const root = rootNames[rootOf(role)];
    const isDefault = table.findIndex((row) => row[2] === role) === index || undefined;
    return {
      account: `${root}:${name}`,
      code: String(code),
      role,
      isDefault,
      use,
      contraOf: contraOf && `${root}:${contraOf}`,
    };
  });
  return { name: 'Standard chart', accounts };
}
