/** Actual figures beside the goals that periodic transactions set. Both include sub-accounts. */
import type { Period } from '@counterfoil/calendar';
import { termsAbout, withoutTerms } from '@counterfoil/expressions';
import { nearestAccountIn, parentAccount, type Budget } from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import { renamedIfMatching } from '../../rewrites';
import { derivedSource, entriesOf, plannedEntries } from './derived';
import { periodTable, type TableSpec } from './period-table';
import { columnsOf } from './selection';
import { sortRows, type RowFigures, type TableRow } from './table-rows';

export interface GoalFigures {
  actual?: RowFigures;
  goal?: RowFigures;
}

export interface GoalTable {
  periods: Period[];
  /** Those of the periods that the goals' cells are for. */
  goalPeriods: Period[];
  rows: (Pick<TableRow, 'account' | 'label' | 'level'> & GoalFigures)[];
  totals: GoalFigures;
}

export const unbudgeted = '<unbudgeted>';

/** Spending counts against the nearest budgeted account, unless `empty` asks for every account. */
export async function goalTable(spec: TableSpec, budgets: Budget[]): Promise<GoalTable> {
  const { source, periods } = spec;
  const [begin, end] = [periods[0]?.begin, periods.at(-1)?.end];
  const planned = begin === undefined || end === undefined ? [] : plannedEntries(budgets, { begin, end });
  const budgeted = new Set(planned.flatMap(({ postings }) => postings.map(({ account }) => account)));
  for (const account of budgeted) budgeted.add(parentAccount(account) ?? account);
  const countedUnder = (account: string): string => {
    const nearest = nearestAccountIn(budgeted, account);
    if (spec.empty) return nearest === undefined ? `${unbudgeted}:${account}` : account;
    return nearest ?? unbudgeted;
  };
  const byAccount = termsAbout(spec.filter, ['account']);
  const entries = (await entriesOf(source)).map((entry) =>
    renamedIfMatching(entry, ({ account }) => countedUnder(account), byAccount),
  );
  const inclusive = { ...spec, tree: true, empty: true, dormant: false, byAmount: undefined };
  const plan = { ...inclusive, source: derivedSource(source, planned) };
  // Periods before the first goal and after the last have none, which is not a goal of zero.
  const goalPeriods = spec.every.interval === undefined ? periods : await columnsOf(plan);
  const goals = await periodTable({ ...plan, periods: goalPeriods });
  const actual = await periodTable({
    ...inclusive,
    source: derivedSource(source, entries),
    filter: withoutTerms(spec.filter, byAccount),
    kept: new Set(goals.rows.map(({ account }) => account)),
  });

  const rows = new Map<string, GoalTable['rows'][number]>();
  for (const [side, table] of [
    ['actual', actual],
    ['goal', goals],
  ] as const) {
    for (const { account, label, level, ...figures } of table.rows)
      rows.set(account, { account, label, level, ...rows.get(account), [side]: figures });
  }
  const sorted = sortRows([...rows.values()], (account) => rows.get(account)?.actual?.total ?? [], {
    ...spec,
    declaredOrder: [unbudgeted, ...spec.declaredOrder],
  });
  return { periods, goalPeriods, rows: sorted, totals: { actual: actual.totals, goal: goals.totals } };
}

export interface GoalPair {
  actual?: Amount[];
  goal?: Amount[];
}

/** A pair for each period, and then for each of the `extras`. A grand total of zero is no goal. */
export function goalPairs(
  { periods, goalPeriods, totals }: GoalTable,
  { actual, goal }: GoalFigures,
  extras: ('total' | 'average')[],
): GoalPair[] {
  const first = periods.findIndex(({ begin }) => begin === goalPeriods[0]?.begin);
  return [
    ...periods.map((_, at) => ({ actual: actual?.cells[at], goal: goal?.cells[at - first] })),
    ...extras.map((name) => ({
      actual: actual?.cells.length ? actual[name] : undefined,
      goal: goal?.[name].length === 0 && goal === totals.goal ? undefined : goal?.[name],
    })),
  ];
}
