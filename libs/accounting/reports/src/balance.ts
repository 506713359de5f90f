import type { DateRange, Period } from '@counterfoil/calendar';
import { isSameOrUnder } from '@counterfoil/ledger';
import { Sum, type Amount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { buildTree } from './account-tree';
import { measureFor, type Measure } from './measure';
import { periodsOf, type ReportQuery } from './query';
import { seriesKey, type SeriesTotal } from './series';
import type { ReportSource } from './source';
import { matchingTotals } from './tally';

export interface BalanceQuery extends ReportQuery {
  /** Counts what came before the range too, so that each period shows closing balances instead of changes. */
  historical?: boolean;
  /** Keeps accounts whose postings sum to zero. */
  empty?: boolean;
}

export interface AccountBalance {
  account: string;
  own: Amount[];
  /** With sub-accounts. */
  total: Amount[];
  /** How many postings `own` counts. */
  postings: number;
}

export interface Balances {
  accounts: AccountBalance[];
  total: Amount[];
}

export interface BalanceReport extends Balances {
  position: number;
  periods?: (Period & Balances)[];
}

export const reportRowsMax = 1_000_000;

export async function balanceReport(source: ReportSource, query: BalanceQuery): Promise<BalanceReport> {
  const range: DateRange = query.historical ? { end: query.range.end } : query.range;
  const [totals = []] = await matchingTotals(source, query.filter, [range]);
  const report = { position: source.position, ...balancesOf(totals, await measureFor(source, query), query) };
  if (query.interval === undefined) return report;
  return {
    ...report,
    periods: await periodBalances(source, query, await periodsOf(source, query.range, query.interval)),
  };
}

export async function periodBalances(
  source: ReportSource,
  query: BalanceQuery,
  periods: Period[],
): Promise<(Period & Balances)[]> {
  const [before = [], ...inPeriods] = await matchingTotals(source, query.filter, [
    { begin: query.historical ? undefined : periods[0]?.begin, end: periods[0]?.begin ?? '' },
    ...periods,
  ]);
  const carried = new Map<string, SeriesTotal>();
  carry(carried, before);
  const results: (Period & Balances)[] = [];
  let rows = 0;
  for (const [index, period] of periods.entries()) {
    let totals = inPeriods[index] ?? [];
    if (query.historical) totals = carry(carried, totals);
    const balances = balancesOf(totals, await measureFor(source, query, period.end), query);
    checkRowCount((rows += balances.accounts.length));
    results.push({ ...period, ...balances });
  }
  return results;
}

export function checkRowCount(rows: number): void {
  if (rows <= reportRowsMax) return;
  throw new InputError(
    `a report may have at most ${reportRowsMax} rows; use a longer interval, a depth or a query`,
  );
}

function balancesOf(totals: SeriesTotal[], measure: Measure, { depth, empty }: BalanceQuery): Balances {
  const tree = buildTree(totals, measure, depth);
  const accounts: AccountBalance[] = [];
  // Backwards, so that a parent at zero can see whether anything under it is shown.
  for (const { account, own, total, postings } of [...tree.nodes.values()].reverse()) {
    const valued = measure.value(own);
    const row = { account, own: valued, total: total === own ? valued : measure.value(total), postings };
    const isShown = empty || row.own.length > 0 || row.total.length > 0;
    if (isShown || isSameOrUnder(accounts.at(-1)?.account ?? '', account)) accounts.push(row);
  }
  return { accounts: accounts.reverse(), total: measure.value(tree.total) };
}

function carry(carried: Map<string, SeriesTotal>, totals: SeriesTotal[]): SeriesTotal[] {
  for (const { series, count, quantity, cost } of totals) {
    const key = seriesKey(series);
    const sofar = carried.get(key) ?? { series, count: 0, quantity: new Sum(), cost: new Sum() };
    sofar.count += count;
    sofar.quantity.addSum(quantity);
    sofar.cost.addSum(cost);
    carried.set(key, sofar);
  }
  return [...carried.values()];
}
