import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { DateRange, Period } from '@counterfoil/calendar';
import { Sum } from '@counterfoil/money';
import { indexOfRange, type Series, type SeriesTotal } from '@counterfoil/reports';
import { sql, type Expression, type SqlBool } from 'kysely';
import { scanAmounts, type AmountRow } from './amount-rows';
import type { BookView } from './book-view';
import { bounded, coverOf, type Cover } from './cover';
import type { Cell, PeriodRevision, TotalsSnapshot } from './period-totals';
import { manySeries } from './series-finder';
import { validAt, type Queries } from './tables';

const byDate = ['date', 'position', 'ordinal', 'since'] as const;
const byPosition = ['position', 'ordinal', 'since'] as const;
/** Up to this many wanted series are named in a query, so that the database passes over the others. */
const namedSeriesMax = 32;

class Bucket {
  /** By series id. The engine keeps it as a table where the ids are far apart. */
  private readonly byId: (SeriesTotal | undefined)[] = [];
  private readonly totals: SeriesTotal[] = [];

  constructor(private readonly wanted: (id: number) => Series | undefined) {}

  addCells(cells: Cell[], sign: 1 | -1): void {
    for (const { series, count, quantity, cost } of cells) {
      const total = this.byId[series] ?? this.begin(series);
      if (total === undefined) continue;
      total.count += count * sign;
      total.quantity.addSum(quantity, sign);
      if (cost !== undefined) total.cost.addSum(cost, sign);
    }
  }

  addPosting({ series, quantity, cost }: AmountRow, sign: 1 | -1): void {
    const total = this.byId[series] ?? this.begin(series);
    if (total === undefined) return;
    total.count += sign;
    total.quantity.add(quantity, sign);
    if (cost !== '0') total.cost.add(cost, sign);
  }

  result(): SeriesTotal[] {
    return this.totals.filter(({ count }) => count > 0);
  }

  private begin(id: number): SeriesTotal | undefined {
    const series = this.wanted(id);
    if (series === undefined) return undefined;
    const total = { series, count: 0, quantity: new Sum(), cost: new Sum() };
    this.totals.push((this.byId[id] = total));
    return total;
  }
}

/** Adds up ranges from period totals and the postings at their edges, as of the view's position. */
export function readTotals(
  view: BookView,
  ranges: DateRange[],
  wanted: (series: Series) => boolean,
  accountLiteral?: string,
): Promise<SeriesTotal[][]> {
  const ids = view.seriesIds(wanted, accountLiteral);
  const someIds = ids.length < view.series.length ? new Set(ids) : undefined;
  const wantedById = (id: number): Series | undefined =>
    someIds?.has(id) === false ? undefined : view.series[id];
  if (ids.length === 0) return Promise.resolve(ranges.map(() => []));
  const atEdges =
    ids.length > namedSeriesMax
      ? validAt(view.position)
      : sql<SqlBool>`${validAt(view.position)} and series + 0 in (${sql.join(ids)})`;
  // A write changes a period's totals, and reading them all again would take as long as the book has accounts.
  const only = ids.length <= namedSeriesMax && view.series.length >= manySeries ? ids : undefined;
  return view.read('balances', async (queries, reached) => {
    // Totals are always current. For an early position it is less work to add up what came before it.
    const isEarly = view.position < reached / 2;
    const parts = ranges.map((range) => ({ bucket: new Bucket(wantedById), cover: coverOf(range) }));
    if (isEarly) {
      const rows = scanAmounts(
        queries,
        view,
        byPosition,
        sql`position <= ${view.position} and ${validAt(view.position)}`,
      );
      await distribute(
        rows,
        1,
        ranges.map(bounded),
        parts.map(({ bucket }) => bucket),
      );
    } else {
      const snapshot = { queries, book: view.book, reached };
      const periods = await view.periodTotals.periodsOf(snapshot);
      for (const { bucket, cover } of parts)
        await addCover(snapshot, view, periods, { cover, bucket, atEdges, only });
      if (view.position < reached) await rewind(queries, view, parts);
    }
    return parts.map(({ bucket }) => bucket.result());
  });
}

async function addCover(
  snapshot: TotalsSnapshot,
  view: BookView,
  periods: PeriodRevision[],
  {
    cover,
    bucket,
    atEdges,
    only,
  }: { cover: Cover; bucket: Bucket; atEdges: Expression<SqlBool>; only?: number[] },
): Promise<void> {
  for (const { from, to, sign } of cover.totals) {
    for (const stored of periods.filter(({ period }) => period >= from && period < to)) {
      bucket.addCells(await view.periodTotals.cellsOf(snapshot, stored, only), sign);
    }
  }
  for (const { begin, end, sign } of cover.edges) {
    const pages = scanAmounts(snapshot.queries, view, byDate, sql`date < ${end} and ${atEdges}`, [
      begin,
      0,
      0,
      0,
    ]);
    for await (const page of pages) for (const row of page) bucket.addPosting(row, sign);
  }
  await yieldToOthers();
}

/** Rewinds the totals: subtracts postings recorded after the view's position, and adds back those they replaced. */
async function rewind(
  queries: Queries,
  view: BookView,
  parts: { bucket: Bucket; cover: Cover }[],
): Promise<void> {
  const totalled = parts.flatMap(({ bucket, cover }) =>
    cover.whole ? [{ bucket, whole: cover.whole }] : [],
  );
  if (totalled.length === 0) return;
  const apply = (pages: AsyncIterable<AmountRow[]>, sign: 1 | -1): Promise<void> =>
    distribute(
      pages,
      sign,
      totalled.map(({ whole }) => whole),
      totalled.map(({ bucket }) => bucket),
    );
  const { position } = view;
  await apply(scanAmounts(queries, view, byPosition, sql`until is null`, [position + 1, -1, 0]), -1);
  const restated = sql<SqlBool>`since > position and until is null and position <= ${position}`;
  await apply(scanAmounts(queries, view, ['since', 'ordinal'], restated, [position + 1, -1]), -1);
  const replaced = sql<SqlBool>`until is not null and since <= ${position}`;
  await apply(scanAmounts(queries, view, ['until', 'ordinal'], replaced, [position + 1, -1]), 1);
}

async function distribute(
  pages: AsyncIterable<AmountRow[]>,
  sign: 1 | -1,
  spans: Period[],
  buckets: Bucket[],
): Promise<void> {
  for await (const page of pages)
    for (const row of page) buckets[indexOfRange(spans, row.date)]?.addPosting(row, sign);
}
