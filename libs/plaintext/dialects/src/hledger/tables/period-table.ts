/** Accounts down, periods across. */
import type { Period } from '@counterfoil/calendar';
import { matchesAccount, termsAbout } from '@counterfoil/expressions';
import { parentAccount, weightOf } from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';
import { checkRowCount, indexOfRange, matchingTotals } from '@counterfoil/reports';
import { clipped, selectedPostings, type Selection } from './selection';
import {
  arrangeRows,
  figuresOf,
  inPercent,
  mapFigures,
  sumCells,
  type AccountCells,
  type Arrangement,
  type RowFigures,
  type TableRow,
} from './table-rows';

export interface TableSpec extends Selection, Arrangement {
  periods: Period[];
  /** Each period alone, or added up from the first one, or from the book's beginning. */
  accumulation: 'change' | 'cumulative' | 'historical';
  /** The postings' sum, the change in what the balance is worth, or the change in that worth over its cost. */
  calculation: 'sum' | 'valuechange' | 'gain';
  /** Each posting counts as one, whatever its amount. */
  counts?: boolean;
  /** Adds declared accounts that have no postings. */
  declared?: boolean;
  /** Adds accounts whose postings all came before the periods. */
  dormant?: boolean;
  invert?: boolean;
  percent?: boolean;
}

export interface PeriodTable {
  periods: Period[];
  rows: TableRow[];
  totals: RowFigures;
}

/** What an account gained before the first period, and then in each. */
type Changes = ({ held: Balance; cost: Balance } | undefined)[];

export async function periodTable(spec: TableSpec): Promise<PeriodTable> {
  const { periods, depth, tree } = spec;
  const accounts = new Map<string, AccountCells>();
  const none = periods.map((): Amount[] => []);
  const changes = await changesByAccount(spec);
  checkRowCount(Math.ceil((changes.size * periods.length) / cellsInRow));
  for (const [account, ofAccount] of changes) {
    const own = cellsOf(ofAccount, spec);
    accounts.set(account, { own, total: none, ...accounts.get(account), isPosted: true });
    for (
      let name: string | undefined = account;
      name !== undefined;
      name = tree ? parentAccount(name) : undefined
    ) {
      const cells = accounts.get(name) ?? { own: none, total: none };
      accounts.set(name, {
        ...cells,
        ...(name === account && { own }),
        total: cells.total === none ? own : sumCells([cells.total, own]),
      });
    }
  }
  const rows = arrangeRows(accounts, { ...spec, tree: tree && depth !== 0 });
  const counted =
    tree && rows.length > 0 ? [...accounts.values()].map(({ own }) => own) : rows.map(({ cells }) => cells);
  let table: PeriodTable = { periods, rows, totals: figuresOf(sumCells(counted)) };
  if (spec.invert) table = negated(table);
  return spec.percent
    ? {
        periods,
        rows: rows.length > 0 ? table.rows.map((row) => inPercent(row, table.totals)) : [],
        totals: inPercent(table.totals, table.totals),
      }
    : table;
}

const cellsInRow = 10;
const nothing = new Balance();

export function negated({ periods, rows, totals }: PeriodTable): PeriodTable {
  const negate = <Row extends RowFigures>(row: Row): Row => mapFigures(row, (cell) => cell.map(negateAmount));
  return { periods, rows: rows.map(negate), totals: negate(totals) };
}

async function changesByAccount(spec: TableSpec): Promise<Map<string, Changes>> {
  const { source, filter, periods, converter } = spec;
  const byAccount = new Map<string, Changes>();
  const changesOf = (account: string): Changes => {
    const name = clipped(account, spec);
    let changes = byAccount.get(name);
    if (changes === undefined) byAccount.set(name, (changes = []));
    return changes;
  };
  const slot = (account: string, index: number): NonNullable<Changes[number]> =>
    (changesOf(account)[index] ??= {
      held: new Balance(),
      cost: spec.calculation === 'gain' ? new Balance() : nothing,
    });
  const looksBack = spec.dormant === true || spec.accumulation === 'historical' || spec.calculation !== 'sum';
  const begin = looksBack ? undefined : periods[0]?.begin;
  const ranges = periods.length === 0 ? [] : [{ begin, end: periods[0]?.begin }, ...periods];
  const { atCost, value } = converter.conversion;
  if (spec.related || value?.when === 'then') {
    for await (const page of selectedPostings(spec, { begin, end: periods.at(-1)?.end ?? '' })) {
      for (const { posting, when } of page) {
        const { held, cost } = slot(posting.account, indexOfRange(ranges, when));
        held.add(spec.counts ? { quantity: '1', commodity: '' } : converter.counted(posting, when));
        if (spec.calculation === 'gain') cost.add(converter.whenPosted(weightOf(posting), when));
      }
    }
  } else {
    for (const [index, totals] of (await matchingTotals(source, filter, ranges)).entries()) {
      for (const { series, quantity, cost: paid, count } of totals) {
        const { held, cost } = slot(series.account, index);
        const weight =
          series.costCommodity === undefined
            ? ([series.commodity, quantity] as const)
            : ([series.costCommodity, paid] as const);
        if (spec.counts) held.add({ quantity: String(count), commodity: '' });
        else if (atCost) held.addSum(...weight);
        else held.addSum(series.commodity, quantity);
        if (spec.calculation === 'gain') cost.addSum(...weight);
      }
    }
  }
  const declared = spec.declared ? source.catalog.declaredAccounts : [];
  const parents = new Set(declared.map(parentAccount));
  // A tree has no row for one that lies deeper than it goes.
  const isWithinDepth = (account: string): boolean => !spec.tree || clipped(account, spec) === account;
  const aboutAccounts = termsAbout(filter, ['account', 'accountWhere']);
  for (const account of declared)
    if (!parents.has(account) && matchesAccount(aboutAccounts, account) && isWithinDepth(account))
      changesOf(account);
  return byAccount;
}

function cellsOf(changes: Changes, { periods, accumulation, calculation, converter }: TableSpec): Amount[][] {
  if (calculation === 'sum' && accumulation === 'change')
    return periods.map(({ end }, index) => converter.value(changes[index + 1]?.held ?? nothing, end));
  const running = new Balance();
  const after = (index: number, end: string): Amount[] => {
    const change = changes[index];
    if (change !== undefined) running.addBalance(change.held);
    for (const amount of change?.cost.amounts() ?? []) running.add(negateAmount(amount));
    return converter.value(running, end);
  };
  let before =
    calculation === 'sum' && accumulation === 'cumulative' ? [] : after(0, periods[0]?.begin ?? '');
  return periods.map(({ end }, index) => {
    const balance = after(index + 1, end);
    if (accumulation === 'historical') return balance;
    const cell = Balance.of([...balance, ...before.map(negateAmount)]).amounts();
    if (accumulation === 'change') before = balance;
    return cell;
  });
}
