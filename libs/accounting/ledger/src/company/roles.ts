/** An account's role decides its place in every statement. Its code and name never do. */

export const activities = [
  'operating',
  'investing-fixed-assets',
  'investing-securities',
  'investing-other',

  'financing-equity',
  'financing-dividends',
  'financing-short-term-debt',
  'financing-long-term-debt',
  'financing-other',

  // No flow, but a change in what foreign cash is worth.
  'exchange-effect',
] as const;
export type Activity = (typeof activities)[number];

/** In the order in which account codes number them, from 1. */
export const roots = ['assets', 'liabilities', 'equity', 'income', 'cost-of-sales', 'expenses'] as const;
export type Root = (typeof roots)[number];

export const groups = {
  'current-assets': { root: 'assets', title: 'Current assets' },
  'long-term-investments': { root: 'assets', title: 'Long-term investments' },
  'fixed-assets': { root: 'assets', title: 'Fixed assets' },
  'other-non-current-assets': { root: 'assets', title: 'Other non-current assets' },
  'current-liabilities': { root: 'liabilities', title: 'Current liabilities' },
  'long-term-liabilities': { root: 'liabilities', title: 'Long-term liabilities' },
  equity: { root: 'equity', title: 'Equity' },
  'operating-revenue': { root: 'income', title: 'Operating revenue' },
  'other-revenue': { root: 'income', title: 'Other revenue' },
  'cost-of-sales': { root: 'cost-of-sales', title: 'Cost of sales' },
  'operating-expenses': { root: 'expenses', title: 'Operating expenses' },
  'other-expenses': { root: 'expenses', title: 'Other expenses' },
} satisfies Record<string, { root: Root; title: string }>;
export type Group = keyof typeof groups;

export interface RoleSpec {
  group: Group;
  activity: Activity;
  /** Its normal side is the opposite of its group's. */
  isContra: boolean;
}

function having<const Name extends string>(
  group: Group,
  activity: Activity,
  names: Name[],
  isContra = false,
): Record<Name, RoleSpec> {
  return Object.fromEntries(names.map((name) => [name, { group, activity, isContra }])) as Record<
    Name,
    RoleSpec
  >;
}

export const roleSpecs = {
  ...having('current-assets', 'operating', ['cash']),
  ...having('current-assets', 'investing-securities', ['marketable-securities']),
  ...having('current-assets', 'operating', ['receivables', 'inventory', 'prepaid', 'other-current-asset']),
  ...having('current-assets', 'operating', ['allowance-for-uncollectibles'], true),
  ...having('long-term-investments', 'investing-securities', ['notes-receivable', 'long-term-securities']),
  ...having('long-term-investments', 'investing-fixed-assets', ['land']),
  ...having('fixed-assets', 'investing-fixed-assets', ['buildings', 'plant', 'equipment']),
  ...having(
    'fixed-assets',
    'investing-fixed-assets',
    [
      'accumulated-depreciation-buildings',
      'accumulated-depreciation-plant',
      'accumulated-depreciation-equipment',
    ],
    true,
  ),
  ...having('other-non-current-assets', 'investing-other', ['intangibles', 'asset-adjustments']),
  ...having('other-non-current-assets', 'investing-other', ['accumulated-amortisation'], true),
  ...having('current-liabilities', 'operating', [
    'payables',
    'wages-payable',
    'taxes-payable',
    'interest-payable',
    'deferred-revenue',
    'other-current-liability',
  ]),
  ...having('current-liabilities', 'financing-dividends', ['dividends-payable']),
  ...having('current-liabilities', 'financing-short-term-debt', ['credit-line', 'short-term-notes']),
  ...having('current-liabilities', 'financing-long-term-debt', ['current-long-term-debt']),
  ...having('long-term-liabilities', 'financing-long-term-debt', ['long-term-notes', 'bonds', 'mortgage']),
  ...having('equity', 'financing-equity', ['capital', 'common-stock', 'preferred-stock']),
  ...having('equity', 'financing-other', ['equity-adjustments', 'retained-earnings']),
  ...having('equity', 'financing-dividends', ['dividends'], true),
  ...having('operating-revenue', 'operating', ['operating-income']),
  ...having('other-revenue', 'operating', ['passive-income', 'interest-income', 'other-income']),
  ...having('other-revenue', 'investing-other', ['capital-gain']),
  ...having('cost-of-sales', 'operating', ['cost-of-goods-sold']),
  ...having('operating-expenses', 'operating', ['operating-expense', 'depreciation', 'amortisation']),
  ...having('other-expenses', 'operating', [
    'short-term-interest',
    'long-term-interest',
    'tax-expense',
    'capital-expense',
    'other-expense',
  ]),
};
export type Role = keyof typeof roleSpecs;
export const roles = Object.keys(roleSpecs) as Role[];

export const rootOf = (role: Role): Root => groups[roleSpecs[role].group].root;

/** Income and expenses, which start each year from zero. */
export const isResult = (role: Role | undefined): boolean =>
  role !== undefined && roots.indexOf(rootOf(role)) > 2;

/** The special purposes by which automatic postings find their accounts. */
export const accountUses = [
  'opening-balances',
  'output-tax',
  'input-tax',
  'pending-output-tax',
  'pending-input-tax',
  'withheld-tax-receivable',
  'withheld-tax-payable',
  'customer-credits',
  'vendor-advances',
  'sales-returns',

  'discounts',
  'bad-debts',
  'realised-exchange',
  'unrealised-exchange',
  'stock-adjustments',
  'transfers-in-transit',
  'suspense',
  'unmatched-prepaid',
  'third-party-collections',
  'rounding',
] as const;
export type AccountUse = (typeof accountUses)[number];
