import { addDays } from '@counterfoil/calendar';
import { isSameOrUnder, weightOf, type Activity, type Days, type Role } from '@counterfoil/ledger';
import { Balance, isNegative, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { checkRowCount } from '../balance';
import type { ReportSource } from '../source';
import { scopeTest, type Scope } from './figures';
import { roleFinder } from './flow-traits';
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

/** What each account moved in a period, split in any of four ways. Totals do not know a posting's side, so it reads postings. */
export async function digest(source: ReportSource, query: DigestQuery): Promise<DigestRow[]> {
  const roles = roleFinder(source.catalog);
  const partsOf = partMaker([], roles);
  const isInScope = scopeTest(query, source.catalog);
  const wanted = ({ account }: { account: string }): boolean =>
    isSameOrUnder(account, query.account ?? account) && roles(account) === (query.role ?? roles(account));
  const rows = new Map<string, { names: Omit<DigestRow, 'amounts'>; sum: Balance }>();
  for await (const page of source.postings({
    range: { begin: query.from, end: addDays(query.to, 1) },
    order: 'date',
    wanted,
  })) {
    const parts = page.filter(isInScope).flatMap((item) => partsOf(item).map((part) => ({ ...item, part })));
    for (const { posting, when, part } of parts) {
      const { role, unit, activity } = part.traits;
      if (activity !== (query.activity ?? activity)) continue;
      const weight = { quantity: part.cost.quantity, commodity: part.paidIn };
      const facts = {
        month: when.slice(0, 7),
        unit,
        activity,
        side: isNegative(weightOf(posting).quantity) ? 'credit' : 'debit',
      };
      const names = {
        account: posting.account,
        role,
        ...Object.fromEntries(query.groupBy.map((name) => [name, facts[name]])),
      };
      const key = JSON.stringify(names);
      rows.set(key, { names, sum: (rows.get(key)?.sum ?? new Balance()).add(weight) });
    }
    checkRowCount(rows.size);
  }
  return [...rows]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, { names, sum }]) => ({ ...names, amounts: sum.amounts() }));
}
