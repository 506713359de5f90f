import { positionOfId, type LoggedEvent } from '@counterfoil/event-store';
import { evolve, postingDate, type Catalog, type Entry } from '@counterfoil/ledger';
import { Sum } from '@counterfoil/money';
import { totalPeriodsOf, type BalanceChanges, type PostingRow } from '@counterfoil/read-models';
import { seriesKey, seriesOf } from '@counterfoil/reports';

export interface Names {
  catalog: Catalog;
  seriesIds: Map<string, number>;
}

interface RunningTotal {
  count: number;
  quantity: Sum;
  cost: Sum;
}

/** Gathers the rows for a run of events, so that each period total is written once. */
export class ChangeSet {
  private readonly changes: Omit<BalanceChanges, 'totals'> = {
    catalog: [],
    series: [],
    entries: [],
    times: new Map(),
  };
  /** By period, then by series. */
  private readonly totals = new Map<string, Map<number, RunningTotal>>();

  constructor(private readonly names: Names) {}

  note(event: LoggedEvent): void {
    this.changes.times.set(event.recordedAt, event.position);
    for (const change of evolve(this.names.catalog, event)) {
      this.names.catalog.apply(change);
      this.changes.catalog.push({ since: event.position, change });
    }
  }

  addEntry(id: string, position: number, since: number, entry: Entry): void {
    const postings = this.rowsOf(entry, since);
    const reverses = entry.reverses === undefined ? undefined : positionOfId(entry.reverses);
    this.changes.entries.push({ id, position, since, entry, reverses, postings });
    for (const row of postings) this.count(row, 1);
  }

  takeOutOfTotals(entry: Entry, since: number): void {
    for (const row of this.rowsOf(entry, since)) this.count(row, -1);
  }

  result(): BalanceChanges {
    const totals = [...this.totals].flatMap(([period, bySeries]) =>
      [...bySeries].map(([series, { count, quantity, cost }]) => ({
        period,
        series,
        count,
        quantity: quantity.quantity,
        cost: cost.quantity,
      })),
    );
    return { ...this.changes, totals };
  }

  private rowsOf(entry: Entry, since: number): PostingRow[] {
    const { seriesIds } = this.names;
    return entry.postings.map((posting, index) => {
      const series = seriesOf({ entry, posting });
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
    const [quantity, cost] = [new Sum().add(row.quantity), new Sum().add(row.cost)];
    for (const period of totalPeriodsOf(row.date)) {
      let bySeries = this.totals.get(period);
      if (bySeries === undefined) this.totals.set(period, (bySeries = new Map<number, RunningTotal>()));
      let total = bySeries.get(row.series);
      if (total === undefined)
        bySeries.set(row.series, (total = { count: 0, quantity: new Sum(), cost: new Sum() }));
      total.count += sign;
      total.quantity.addSum(quantity, sign);
      total.cost.addSum(cost, sign);
    }
  }
}
