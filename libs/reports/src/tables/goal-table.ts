/** Actual figures beside the goals that periodic transactions set. Both include sub-accounts. */
import type { Period } from '@counterfoil/calendar';
import { nearestAccountIn, parentAccount, type Budget } from '@counterfoil/ledger';
import { renamed } from '../rewrites';
import { derivedSource, entriesOf, plannedEntries } from './derived';
import { periodTable, type TableSpec } from './period-table';
import { sortRows, type RowFigures, type TableRow } from './table-rows';

export interface GoalFigures {
  actual?: RowFigures;
  goal?: RowFigures;
}

export interface GoalTable {
  periods: Period[];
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
  const entries = (await entriesOf(source)).map((entry) => renamed(entry, ({ account }) => countedUnder(account)));
  const inclusive = { ...spec, tree: true, empty: true, byAmount: undefined };
  const actual = await periodTable({ ...inclusive, source: derivedSource(source, entries) });
  const goals = await periodTable({ ...inclusive, source: derivedSource(source, planned) });

  const rows = new Map<string, GoalTable['rows'][number]>();
  for (const [side, table] of [['actual', actual], ['goal', goals]] as const) {
    for (const { account, label, level, ...figures } of table.rows) rows.set(account, { account, label, level, ...rows.get(account), [side]: figures });
  }
  const sorted = sortRows([...rows.values()], (account) => rows.get(account)?.actual?.total ?? [], { ...spec, declaredOrder: [unbudgeted, ...spec.declaredOrder] });
  return { periods, rows: sorted, totals: { actual: actual.totals, goal: goals.totals } };
}
