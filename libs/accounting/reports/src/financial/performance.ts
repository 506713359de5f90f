/** What happened in a period: its income and its cash flows. */
import { groups, isResult, type Activity, type Group, type Role } from '@counterfoil/ledger';
import { subtract } from '@counterfoil/money';
import { unexplainedListedMax } from './figures';
import { isWorkingCapital } from './flow-traits';
import { inGroup, under } from './position';
import { isNil, minus, plus, type Pick, type Sheet, type Values } from './sheet';

export const isEarned: Pick = ({ isEarlier, stage, role }) =>
  !isEarlier && stage !== 'closing' && isResult(role);
export const withRole =
  (...roles: Role[]): Pick =>
  ({ role }) =>
    role !== undefined && roles.includes(role);

export function incomeStatement(sheet: Sheet): void {
  const isTax = withRole('tax-expense');
  const section = (
    group: Group,
    title: string = groups[group].title,
    isOwn: Pick = (cell) => !isTax(cell),
  ): Values => {
    const pick: Pick = (cell) => isEarned(cell) && inGroup(group)(cell) && isOwn(cell);
    const { root } = groups[group];
    const lines = sheet.accounts(pick);
    const total = (root === 'income' ? minus : plus)(sheet.sum(pick));
    if (lines.length === 0) return total;
    sheet.add('heading', title, 0);
    sheet.addAccounts(lines, 1, root === 'income');
    sheet.add('subtotal', `Total ${title.toLowerCase()}`, 0, total);
    return total;
  };
  const result = (label: string, gained: Values, lost: Values): Values => {
    const values = plus(gained, minus(lost));
    sheet.add('total', label, 0, values);
    return values;
  };
  const [revenue, costOfSales] = [section('operating-revenue'), section('cost-of-sales')];
  const grossProfit = result('Gross profit', revenue, costOfSales);
  const operatingExpenses = section('operating-expenses');
  const operatingIncome = result('Operating income', grossProfit, operatingExpenses);
  const [otherRevenue, otherExpenses] = [section('other-revenue'), section('other-expenses')];
  const netOtherIncome = result('Net other income', otherRevenue, otherExpenses);
  const profitBeforeTax = plus(operatingIncome, netOtherIncome);
  if (sheet.accounts((cell) => isEarned(cell) && isTax(cell)).length > 0)
    sheet.add('total', 'Profit before tax', 0, profitBeforeTax);
  const incomeTax = section('other-expenses', 'Income tax', isTax);
  const netIncome = result('Net income', profitBeforeTax, incomeTax);
  Object.assign(sheet.totals, {
    revenue,
    costOfSales,
    grossProfit,
    operatingExpenses,
    operatingIncome,
    otherRevenue,
    otherExpenses,
    netOtherIncome,
    profitBeforeTax,
    incomeTax,
    netIncome,
  });
}

const activityTitles: Record<'investing' | 'financing', Partial<Record<Activity, string>>> = {
  investing: {
    'investing-fixed-assets': 'Fixed assets',
    'investing-securities': 'Securities',
    'investing-other': 'Other investing',
  },
  financing: {
    'financing-equity': 'Equity raised',
    'financing-dividends': 'Dividends',
    'financing-short-term-debt': 'Short-term debt',
    'financing-long-term-debt': 'Long-term debt',
    'financing-other': 'Other financing',
  },
};

export function cashFlowStatement(sheet: Sheet): void {
  const flow = (pick: Pick): Values => minus(sheet.sum((cell) => !cell.isEarlier && pick(cell)));
  /** What converting flows at their own days' prices, and not at the last day's, adds to them. */
  const onOwnDays = (pick: Pick): Values =>
    sheet.sum(pick, ({ value, flowValue = value }) => subtract(value, flowValue));
  const cashFlow = (pick: Pick): Values => plus(flow(pick), onOwnDays(pick));
  const isCash = withRole('cash');
  const isOpening: Pick = (cell) => isCash(cell) && (cell.isEarlier || cell.stage === 'opening');
  const openingCash = sheet.sum(isOpening, ({ openingValue, value }) => openingValue ?? value);
  const closingCash = sheet.sum(isCash);
  const netChange = plus(closingCash, minus(openingCash));
  const postedEffect = flow(({ activity }) => activity === 'exchange-effect');
  const exchangeEffect = plus(
    postedEffect,
    sheet.sum(isOpening),
    minus(openingCash),
    minus(onOwnDays(() => true)),
  );
  const [investing = [], financing = []] = ['investing', 'financing'].map((kind) =>
    cashFlow(({ activity }) => activity?.startsWith(kind) === true),
  );
  // What a unit price's rounding leaves in an entry is operating too.
  const operating = plus(netChange, minus(investing), minus(financing), minus(exchangeEffect));

  const netIncome = flow(isEarned);
  const change = (pick: Pick): Values =>
    flow((cell) => cell.stage === undefined && isWorkingCapital(cell.role) && pick(cell));
  const [receivables, inventory, payables] = [
    withRole('receivables', 'allowance-for-uncollectibles'),
    withRole('inventory'),
    withRole('payables'),
  ];
  const adjustments = Object.entries({
    'Depreciation and amortisation': minus(
      flow((cell) => isEarned(cell) && withRole('depreciation', 'amortisation')(cell)),
    ),
    'Capital gains and losses': minus(flow((cell) => isEarned(cell) && cell.role === 'capital-gain')),
    'Exchange differences on cash': minus(postedEffect),
    "Flows at their own days' rates": onOwnDays(({ activity }) => activity === 'operating'),
    'Change in receivables': change(receivables),
    'Change in inventory': change(inventory),
    'Change in other current assets': change(
      (cell) => under('assets')(cell) && !receivables(cell) && !inventory(cell),
    ),
    'Change in payables': change(payables),
    'Change in other current liabilities': change((cell) => !under('assets')(cell) && !payables(cell)),
  });
  sheet.add('heading', 'Operating activities', 0);
  sheet.add('line', 'Net income', 1, netIncome);
  for (const [label, values] of adjustments) sheet.addUnlessNil(label, 1, values);
  const otherNonCash = plus(operating, minus(plus(netIncome, ...adjustments.map(([, values]) => values))));
  if (!isNil(otherNonCash)) addOtherItems(sheet, otherNonCash);
  sheet.add('total', 'Cash from operating activities', 0, operating);
  for (const [kind, total] of [
    ['investing', investing],
    ['financing', financing],
  ] as const) {
    sheet.add('heading', kind === 'investing' ? 'Investing activities' : 'Financing activities', 0);
    for (const [wanted, label] of Object.entries(activityTitles[kind]))
      sheet.addUnlessNil(
        label,
        1,
        cashFlow(({ activity }) => activity === wanted),
      );
    sheet.add('total', `Cash from ${kind} activities`, 0, total);
  }
  sheet.addUnlessNil('Effect of exchange rates on cash', 0, exchangeEffect);
  sheet.add('total', 'Net change in cash', 0, netChange);
  sheet.add('line', 'Opening cash', 0, openingCash);
  sheet.add('total', 'Closing cash', 0, closingCash);
  Object.assign(sheet.totals, {
    operating,
    investing,
    financing,
    exchangeEffect,
    netChange,
    openingCash,
    closingCash,
    otherNonCash,
  });
}

function addOtherItems(sheet: Sheet, total: Values): void {
  const isCut = sheet.periods.some(({ unexplained }) => unexplained.length > unexplainedListedMax);
  sheet.add(
    'line',
    'Other non-cash items',
    1,
    total,
    isCut ? { note: `the first ${unexplainedListedMax} entries follow` } : {},
  );
  for (const period of sheet.periods) {
    for (const { id, date, description, quantity } of period.unexplained.slice(0, unexplainedListedMax))
      sheet.add(
        'detail',
        `${date} ${description}`,
        2,
        sheet.periods.map((other) => (other === period ? quantity : null)),
        { entryId: id },
      );
  }
}
