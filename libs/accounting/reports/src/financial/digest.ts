import { addDays, addMonths, earlierOf, laterOf, startOf, type Period } from '@counterfoil/calendar';
import {
  isSameOrUnder,
  unitsUnder,
  weightOf,
  type Activity,
  type Days,
  type Role,
} from '@counterfoil/ledger';
import { Balance, isNegative, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { checkRowCount } from '../balance';
import type { Series } from '../series';
import type { ReportSource } from '../source';
import { scopeTest, type Scope } from './figures';
import { roleFinder, type RoleFinder } from './flow-traits';
import { partMaker } from './parts';

export const digestGroupings = ['month', 'unit', 'activity', 'side'] as const;
export type DigestGrouping = (typeof digestGroupings)[number];

export interface DigestQuery extends Days, Scope {
  /** With the accounts under it. */
  account?: string;
  role?: Role;
  activity?: Activity;
  groupBy: DigestGrouping[];
}

export interface DigestRow extends Partial<Record<DigestGrouping, string>> {
  account: string;
  role?: Role;
  /** At cost, debit positive. */
  amounts: Amount[];
}

type Facts = Partial<Record<DigestGrouping, string>>;

/**
 * What each account moved in a period, split in any of four ways. Whole months come from the stored totals, which
 * know neither a posting's side nor its sub-ledger. The rest comes from the postings.
 *
 * A sum has as many decimals as its most precise term, and totals from which later postings were taken off would show
 * the decimals of those. So a report as of an earlier position passes `readsPostings`.
 */
export async function digest(
  source: ReportSource,
  query: DigestQuery,
  { readsPostings = false } = {},
): Promise<DigestRow[]> {
  const roles = roleFinder(source.catalog);
  const partsOf = partMaker([], roles);
  const isInScope = scopeTest(query, source.catalog);
  const units = query.unit === undefined ? undefined : unitsUnder(query.unit, source.catalog);
  const isWanted = ({ account }: Series): boolean =>
    isSameOrUnder(account, query.account ?? account) && roles(account) === (query.role ?? roles(account));
  const rows = new Map<string, { names: Omit<DigestRow, 'amounts'>; sum: Balance }>();
  const count = (account: string, facts: Facts, weight: Amount): void => {
    if (facts.activity !== (query.activity ?? facts.activity)) return;
    const grouped = Object.fromEntries(query.groupBy.map((name) => [name, facts[name]]));
    const names = { account, role: roles(account), ...grouped };
    const key = JSON.stringify(names);
    rows.set(key, { names, sum: (rows.get(key)?.sum ?? new Balance()).add(weight) });
  };
  const readPostings = async (range: Period, wanted: (series: Series) => boolean): Promise<void> => {
    if (range.begin >= range.end) return;
    for await (const page of source.postings({ range, order: 'date', wanted })) {
      for (const item of page.filter(isInScope))
        for (const { account, traits, cost, paidIn } of partsOf(item)) {
          const side = isNegative(weightOf(item.posting).quantity) ? 'credit' : 'debit';
          const facts = { month: item.when.slice(0, 7), unit: traits.unit, activity: traits.activity, side };
          count(account, facts, { quantity: cost.quantity, commodity: paidIn });
        }
      checkRowCount(rows.size);
    }
  };

  const period = { begin: query.from, end: addDays(query.to, 1) };
  const ranges = readsPostings ? [] : await totalledRanges(source, query, period, roles);
  const whole = { begin: ranges[0]?.begin ?? period.end, end: ranges.at(-1)?.end ?? period.end };
  const isTotalled = ({ flow }: Series): boolean => flow !== undefined && !flow.isPartlyCash;
  const isCounted = (series: Series): boolean =>
    isWanted(series) &&
    isTotalled(series) &&
    series.kind === 'real' &&
    (units?.has(series.flow?.unit ?? '') ?? true);
  for (const [index, totals] of (await source.totals(ranges, isCounted)).entries()) {
    for (const { series, quantity, cost } of totals) {
      const { account, commodity, costCommodity, flow: { unit, activity } = {} } = series;
      count(
        account,
        { month: ranges[index]?.begin.slice(0, 7), unit, activity },
        {
          quantity: (costCommodity === undefined ? quantity : cost).quantity,
          commodity: costCommodity ?? commodity,
        },
      );
    }
    checkRowCount(rows.size);
  }
  await readPostings(whole, (series) => isWanted(series) && !isTotalled(series));
  await readPostings({ begin: period.begin, end: whole.begin }, isWanted);
  await readPostings({ begin: whole.end, end: period.end }, isWanted);
  return [...rows]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, { names, sum }]) => ({ ...names, amounts: sum.amounts() }));
}

/** The period's whole months, and years where those will do. None if the totals cannot answer the query. */
async function totalledRanges(
  source: ReportSource,
  { groupBy, activity, subLedger }: DigestQuery,
  period: Period,
  roles: RoleFinder,
): Promise<Period[]> {
  if (subLedger !== undefined || groupBy.includes('side')) return [];
  if (activity !== undefined || groupBy.includes('activity')) {
    // Stored activities follow from the roles of their moment, those of the entry's other accounts too.
    const isStale = ({ account, flow }: Series): boolean =>
      flow !== undefined && (flow.role !== roles(account) || flow.use !== roles.useOf?.(account));
    if ((await source.totals([{}], isStale)).flat().length > 0) return [];
  }
  const span = await source.span();
  if (span === undefined) return [];
  const within = {
    begin: laterOf(period.begin, startOf(span.begin, { unit: 'year' })),
    end: earlierOf(period.end, addMonths(startOf(addDays(span.end, -1), { unit: 'year' }), 12)),
  };
  return wholePeriods(within, groupBy.includes('month'));
}

function wholePeriods({ begin, end }: Period, isByMonth: boolean): Period[] {
  const periods: Period[] = [];
  const first = startOf(begin, { unit: 'month' });
  for (let day = first === begin ? first : addMonths(first, 1); day < end;) {
    const isYear = !isByMonth && day.endsWith('-01-01') && addMonths(day, 12) <= end;
    const next = addMonths(day, isYear ? 12 : 1);
    if (next > end || next <= day) break;
    periods.push({ begin: day, end: (day = next) });
  }
  return periods;
}
