/**
 * A budget plans postings on a schedule. Spending counts against the nearest budgeted account at or above
 * it; accounts with no budget above them are left out.
 */
import { addDays, earlierOf, laterOf, occurrences, splitIntoPeriods, startOf } from '@counterfoil/calendar';
import type { IsoDate, Period } from '@counterfoil/calendar';
import { matchesPosting } from '@counterfoil/expressions';
import { nearestAccountIn, sortAccounts, type Budget, type Catalog, type Entry } from '@counterfoil/ledger';
import { Balance, divide, negateAmount, round, Sum, type Amount, type Quantity } from '@counterfoil/money';
import { buildTree } from './account-tree';
import { checkRowCount } from './balance';
import { inBookStyle, measureFor, type Measure } from './measure';
import type { ReportQuery } from './query';
import { seriesOf, type Series, type SeriesTotal } from './series';
import { indexOfRange, type ReportSource } from './source';
import { matchingTotals } from './tally';

export interface BudgetFigures {
  actual: Amount[];
  budgeted: Amount[];
  remaining: Amount[];
  /** Actual over budgeted, to four decimals. Null without a budget, or with several commodities. */
  used: Quantity | null;
}

export interface AccountBudget extends BudgetFigures {
  account: string;
  /** Whether anything was planned or counted on the account itself, besides its sub-accounts. */
  hasOwn: boolean;
}

export interface BudgetTable {
  /** Figures include sub-accounts. */
  accounts: AccountBudget[];
  total: BudgetFigures;
}

export interface BudgetReport extends BudgetTable {
  position: number;
  periods: (Period & BudgetTable)[];
}

export async function budgetReport(source: ReportSource, query: ReportQuery): Promise<BudgetReport> {
  const { catalog, position } = source;
  const budgets = [...catalog.all('budget').values()];
  const booked = await source.span();
  const startOfBudget = ({ schedule }: Budget): IsoDate =>
    query.range.begin ??
    schedule.begin ??
    startOf(booked?.begin ?? query.today, schedule.interval ?? { unit: 'day' });
  const begin =
    query.range.begin ?? budgets.map(startOfBudget).reduce(earlierOf, booked?.begin ?? query.today);
  const end = query.range.end ?? laterOf(addDays(query.today, 1), booked?.end);
  const periods =
    query.interval === undefined ? [{ begin, end }] : splitIntoPeriods({ begin, end }, query.interval);

  const planned = periods.map((): SeriesTotal[] => []);
  let plannedCount = 0;
  for (const budget of budgets) {
    for (const date of occurrences(budget.schedule, { begin: startOfBudget(budget), end })) {
      checkRowCount((plannedCount += budget.postings.length));
      planned[indexOfRange(periods, date)]?.push(...plannedTotals(budget, date, query));
    }
  }
  const budgeted = new Set(budgets.flatMap(({ postings }) => postings.map(({ account }) => account)));
  const actual = underBudgets(await matchingTotals(source, query.filter, periods), budgeted);

  const tables: (Period & BudgetTable)[] = [];
  for (const [index, period] of query.interval === undefined ? [] : periods.entries()) {
    const measure = await measureFor(source, query, period.end);
    tables.push({
      ...period,
      ...tableOf(actual[index] ?? [], planned[index] ?? [], measure, query.depth, catalog),
    });
  }
  const overall = tableOf(
    actual.flat(),
    planned.flat(),
    await measureFor(source, query),
    query.depth,
    catalog,
  );
  return { position, ...overall, periods: tables };
}

function plannedTotals(
  { description = '', postings }: Budget,
  date: IsoDate,
  { filter }: ReportQuery,
): SeriesTotal[] {
  const entry: Entry = { date, description, postings };
  return postings
    .filter((posting) => matchesPosting(filter, { entry, posting }))
    .map((posting) => ({
      series: seriesOf({ entry, posting }),
      count: 1,
      quantity: new Sum().add(posting.amount.quantity),
      cost: new Sum().add(posting.cost?.quantity ?? '0'),
    }));
}

function underBudgets(periods: SeriesTotal[][], budgeted: Set<string>): SeriesTotal[][] {
  const moved = new Map<Series, Series | null>();
  const underBudget = (series: Series): Series | null => {
    const account = nearestAccountIn(budgeted, series.account);
    return account === undefined ? null : { ...series, account };
  };
  return periods.map((totals) => {
    const counted: SeriesTotal[] = [];
    for (const { series: own, count, quantity, cost } of totals) {
      if (!moved.has(own)) moved.set(own, underBudget(own));
      const series = moved.get(own);
      if (series) counted.push({ series, count, quantity, cost });
    }
    return counted;
  });
}

function tableOf(
  actual: SeriesTotal[],
  planned: SeriesTotal[],
  measure: Measure,
  depth: number | undefined,
  catalog: Catalog,
): BudgetTable {
  const [spent, plan] = [buildTree(actual, measure, depth), buildTree(planned, measure, depth)];
  const figures = (spentHere = new Balance(), planHere = new Balance()): BudgetFigures =>
    figuresOf(measure.value(spentHere), measure.value(planHere), catalog);
  const accounts = sortAccounts(new Set([...spent.nodes.keys(), ...plan.nodes.keys()])).map((account) => {
    const [spentNode, planNode] = [spent.nodes.get(account), plan.nodes.get(account)];
    const hasOwn = Boolean(spentNode?.postings) || Boolean(planNode?.postings);
    return { account, ...figures(spentNode?.total, planNode?.total), hasOwn };
  });
  return { accounts, total: figures(spent.total, plan.total) };
}

function figuresOf(actual: Amount[], budgeted: Amount[], catalog: Catalog): BudgetFigures {
  const remaining = Balance.of([...budgeted, ...actual.map(negateAmount)]).amounts();
  const [limit] = budgeted;
  const isComparable =
    limit !== undefined && [...actual, ...budgeted].every(({ commodity }) => commodity === limit.commodity);
  const used = isComparable ? round(divide(actual[0]?.quantity ?? '0', limit.quantity), 4) : null;
  return { actual, budgeted, remaining: remaining.map((amount) => inBookStyle(amount, catalog)), used };
}
