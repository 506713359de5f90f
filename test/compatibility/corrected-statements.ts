/** The recorded company has a gross profit of 8,250.50, rent of 1,200.00 and depreciation of 600.00. */
const depreciation = {
  kind: 'line',
  label: 'Depreciation',
  level: 1,
  values: ['600.00'],
  role: 'depreciation',
};
const sumsTo = (profit = '6450.50') => [
  ['subtotal', 'Total operating expenses', '1800.00'],
  ['total', 'Operating income', profit],
  ['total', 'Net other income', '0.00'],
  ['total', 'Net income', profit],
];

/** The items of a list from one index on. Two more, which the release had, are gone. */
const from = (path: string, first: number, items: unknown[]) =>
  Object.fromEntries([...items, undefined, undefined].map((item, at) => [`${path}.${first + at}`, item]));

const income = (path: string, profit = '6450.50') => ({
  ...from(`${path}.rows`, 9, [
    depreciation,
    ...sumsTo(profit).map(([kind, label, value]) => ({ kind, label, level: 0, values: [value] })),
  ]),
  [`${path}.totals.operatingExpenses.quantity`]: '1800.00',
  [`${path}.totals.operatingIncome.quantity`]: profit,
  [`${path}.totals.otherExpenses.quantity`]: '0.00',
  [`${path}.totals.netOtherIncome.quantity`]: '0.00',
});

const line = (label: string, figure: string) => label + figure.padStart(50 - label.length);
const sum = (label: string, figure: string) => ['-'.repeat(25).padStart(51), line(label, figure)];

export const correctedStatements = [
  {
    release: '0.1.0',
    reason: 'Depreciation is an operating expense, and in text a rule sets each sum apart',
    now: {
      'company/47': income('body'),
      'company/53': income('body.statements.1'),
      'company/54': income('body.statements.1'),
      'company/56': from('body', 7, [
        ...sum('Total operating revenue', '8,950.50'),
        ...['Cost of sales', line('  Goods Sold', '700.00'), ...sum('Total cost of sales', '700.00')],
        ...sum('Gross profit', '8,250.50'),
        ...['Operating expenses', line('  Rent', '1,200.00'), line('  Depreciation', '600.00')],
        ...sum('Total operating expenses', '1,800.00'),
        ...sum('Operating income', '6,450.50'),
        ...sum('Net other income', '0.00'),
        ...sum('Net income', '6,450.50'),
        '',
      ]),
      'company/57': from('body', 10, [
        'Income statement,line,Depreciation,Expenses:Depreciation,6600,,USD,600.00',
        ...sumsTo().map(([kind, label, value]) => `Income statement,${kind},${label},,,,USD,${value}`),
        '',
      ]),
      'company/63': {
        // Its child has earned 400.00.
        ...income('body', '6850.50'),
        'body.rows.8': depreciation,
        'body.rows.9': { kind: 'line', label: 'Operating expense', level: 1, values: ['1200.00'] },
      },
      'company/65': income('body'),
    },
  },
  {
    release: '0.1.0',
    reason: 'The gross margin divides by operating revenue',
    now: { 'company/50': { 'body.rows.5.terms.1': 'revenue' } },
  },
];
