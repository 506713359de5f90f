import { positionOfId, type LoggedEvent } from '@counterfoil/event-store';
import {
  Catalog,
  evolve,
  writerOnlyKinds,
  postingDate,
  type CatalogChange,
  type Entry,
} from '@counterfoil/ledger';
import { Sum } from '@counterfoil/money';
import { totalPeriodsOf } from '@counterfoil/read-models';
import { flowTraitsOf, roleFinder, seriesKey, seriesOf, type RoleFinder } from '@counterfoil/reports';
import type { BalanceChanges, PostingRow } from './tables/rows';

export interface Names {
  catalog: Catalog;
  seriesIds: Map<string, number>;
  /** Each change to an account, in order. */
  declarations: { since: number; change: CatalogChange }[];
}

interface RunningTotal {
  count: number;
  quantity: Sum;
  cost: Sum | undefined;
}

/** Gathers the rows for a run of events, so that each period total is written once. */
export class ChangeSet {
  private readonly changes: Omit<BalanceChanges, 'from' | 'to' | 'totals'> = {
    catalog: [],
    series: [],
    entries: [],
    times: new Map(),
  };
  /** By period, then by series. */
  private readonly totals = new Map<string, Map<number, RunningTotal>>();
  /** The next posting most often has the same date. */
  private lastCounted: { date: string; periods: Map<number, RunningTotal>[] } | undefined;

  private roles: RoleFinder;

  constructor(private readonly names: Names) {
    this.roles = roleFinder(names.catalog);
  }

  note(event: LoggedEvent): void {
    this.changes.times.set(event.recordedAt, event.position);
    for (const change of evolve(this.names.catalog, event)) {
      if (writerOnlyKinds.has(change.kind)) continue;
      this.names.catalog.apply(change);
      this.changes.catalog.push({ since: event.position, change });
      if (change.kind === 'account') this.names.declarations.push({ since: event.position, change });
    }
    if (event.type === 'AccountDeclared') this.roles = roleFinder(this.names.catalog);
  }

  /** `roles` are those of the moment when the entry was posted, if that is not now. */
  addEntry(id: string, position: number, since: number, entry: Entry, roles = this.roles): void {
    const postings = this.rowsOf(entry, since, roles);
    const reverses = entry.reverses === undefined ? undefined : positionOfId(entry.reverses);
    this.changes.entries.push({ id, position, since, entry, reverses, postings });
    for (const row of postings) this.count(row, 1);
  }

  takeOutOfTotals(entry: Entry, since: number, roles: RoleFinder): void {
    for (const row of this.rowsOf(entry, since, roles)) this.count(row, -1);
  }

  /** An entry stays in the series that it was first counted in, whatever roles have been given since. */
  rolesAt(position: number): RoleFinder {
    const { declarations } = this.names;
    if ((declarations.at(-1)?.since ?? 0) <= position) return this.roles;
    return roleFinder(
      new Catalog(declarations.filter(({ since }) => since <= position).map(({ change }) => change)),
    );
  }

  result(from: number, to: number): BalanceChanges {
    const totals = [...this.totals].flatMap(([period, bySeries]) =>
      [...bySeries].map(([series, { count, quantity, cost }]) => ({
        period,
        series,
        count,
        quantity: quantity.quantity,
        cost: cost?.quantity ?? '0',
      })),
    );
    return { ...this.changes, from, to, totals };
  }

  private rowsOf(entry: Entry, since: number, roles: RoleFinder): PostingRow[] {
    const { seriesIds } = this.names;
    const traits = flowTraitsOf(entry, roles);
    return entry.postings.map((posting, index) => {
      const series = seriesOf({ entry, posting });
      series.flow = traits[index];
      const key = seriesKey(series);
      let id = seriesIds.get(key);
      if (id === undefined) {
        seriesIds.set(key, (id = seriesIds.size));
        this.changes.series.push({ since, id, series });
      }
      const { amount, cost } = posting;
      return {
        date: postingDate(entry, posting),
        index,
        series: id,
        quantity: amount.quantity,
        cost: cost?.quantity ?? '0',
      };
    });
  }

  private count(row: PostingRow, sign: 1 | -1): void {
    if (this.lastCounted?.date !== row.date)
      this.lastCounted = {
        date: row.date,
        periods: totalPeriodsOf(row.date).map((period) => this.totalsOf(period)),
      };
    for (const bySeries of this.lastCounted.periods) {
      let total = bySeries.get(row.series);
      if (total === undefined)
        bySeries.set(row.series, (total = { count: 0, quantity: new Sum(), cost: undefined }));
      total.count += sign;
      total.quantity.add(row.quantity, sign);
      if (row.cost !== '0') (total.cost ??= new Sum()).add(row.cost, sign);
    }
  }

  private totalsOf(period: string): Map<number, RunningTotal> {
    let bySeries = this.totals.get(period);
    if (bySeries === undefined) this.totals.set(period, (bySeries = new Map<number, RunningTotal>()));
    return bySeries;
  }
}
