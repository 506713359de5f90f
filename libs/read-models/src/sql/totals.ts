import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { DateRange, Period } from '@counterfoil/calendar';
import { Sum } from '@counterfoil/money';
import { indexOfRange, type Series, type SeriesTotal } from '@counterfoil/reports';
import { sql, type Expression, type SqlBool } from 'kysely';
import { pagesOf, type BookView } from './book-view';
import { bounded, coverOf, type Cover } from './cover';
import type { Cell, PeriodRevision } from './period-totals';
import { following, validAt, type Queries } from './tables';

const pageSize = { first: 5_000, most: 5_000 };
const byDate = ['date', 'position', 'ordinal', 'since'] as const;
const byPosition = ['position', 'ordinal', 'since'] as const;

interface AmountRow {
  date: string;
  position: number;
  ordinal: number;
  since: number;
  series: number;
  quantity: string;
  cost: string;
}

class Bucket {
  private readonly totals = new Map<number, SeriesTotal>();

  /** `wanted` holds, by id, the series to count. */
  constructor(private readonly wanted: readonly (Series | undefined)[]) {}

  add({ series: id, count, quantity, cost }: Cell, sign: 1 | -1): void {
    const series = this.wanted[id];
    if (series === undefined) return;
    let total = this.totals.get(id);
    if (total === undefined)
      this.totals.set(id, (total = { series, count: 0, quantity: new Sum(), cost: new Sum() }));
    total.count += count * sign;
    total.quantity.addSum(quantity, sign);
    if (cost !== undefined) total.cost.addSum(cost, sign);
  }

  addPosting({ series, quantity, cost }: AmountRow, sign: 1 | -1): void {
    if (this.wanted[series] === undefined) return;
    this.add(
      {
        series,
        count: 1,
        quantity: new Sum().add(quantity),
        cost: cost === '0' ? undefined : new Sum().add(cost),
      },
      sign,
    );
  }

  result(): SeriesTotal[] {
    return [...this.totals.values()].filter(({ count }) => count > 0);
  }
}

/** Adds up ranges from period totals and the postings at their edges, as of the view's position. */
export function readTotals(
  view: BookView,
  ranges: DateRange[],
  wanted: (series: Series) => boolean,
): Promise<SeriesTotal[][]> {
  const wantedById = view.series.map((series) => (wanted(series) ? series : undefined));
  return view.read('balances', async (queries, reached) => {
    // Totals are always current. For an early position it is less work to add up what came before it.
    const isEarly = view.position < reached / 2;
    const parts = ranges.map((range) => ({ bucket: new Bucket(wantedById), cover: coverOf(range) }));
    if (isEarly) {
      const rows = scan(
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
      const periods = await view.periodTotals.periodsOf(queries, view.book);
      for (const { bucket, cover } of parts) await addCover(queries, view, periods, cover, bucket);
      if (view.position < reached) await rewind(queries, view, parts);
    }
    return parts.map(({ bucket }) => bucket.result());
  });
}

async function addCover(
  queries: Queries,
  view: BookView,
  periods: PeriodRevision[],
  cover: Cover,
  bucket: Bucket,
): Promise<void> {
  for (const { from, to, sign } of cover.totals) {
    for (const stored of periods.filter(({ period }) => period >= from && period < to)) {
      for (const cell of await view.periodTotals.cellsOf(queries, view.book, stored)) bucket.add(cell, sign);
    }
  }
  for (const { begin, end, sign } of cover.edges) {
    const pages = scan(queries, view, byDate, sql`date < ${end} and ${validAt(view.position)}`, [
      begin,
      0,
      0,
      0,
    ]);
    for await (const page of pages) for (const row of page) bucket.addPosting(row, sign);
  }
  await yieldToOthers();
}

/** Takes out of the totals what came after the view's position, and puts back what that replaced. */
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
  await apply(scan(queries, view, byPosition, sql`until is null`, [position + 1, -1, 0]), -1);
  const restated = sql<SqlBool>`since > position and until is null and position <= ${position}`;
  await apply(scan(queries, view, ['since', 'ordinal'], restated, [position + 1, -1]), -1);
  const replaced = sql<SqlBool>`until is not null and since <= ${position}`;
  await apply(scan(queries, view, ['until', 'ordinal'], replaced, [position + 1, -1]), 1);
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

function scan(
  queries: Queries,
  { book }: BookView,
  order: readonly ('date' | 'position' | 'ordinal' | 'since' | 'until')[],
  condition: Expression<SqlBool>,
  after: (string | number)[] = order.map(() => 0),
): AsyncIterable<AmountRow[]> {
  return pagesOf<AmountRow & { until: number | null }>(pageSize, (limit, last) => {
    const query = queries
      .selectFrom('postings')
      .select(['date', 'position', 'ordinal', 'since', 'until', 'series', 'quantity', 'cost'])
      .where('book', '=', book)
      .where(following([...order], last ? order.map((column) => last[column] ?? 0) : after))
      .where(condition);
    return order
      .reduce((ordered, column) => ordered.orderBy(column), query)
      .limit(limit)
      .execute();
  });
}
