import { Sum } from '@counterfoil/money';
import { sql, type Expression, type SqlBool } from 'kysely';
import { LRUCache } from 'lru-cache';
import type { Queries } from './tables';

/** One series in one period. Shared between reports, so never changed. */
export interface Cell {
  series: number;
  count: number;
  quantity: Sum;
  cost: Sum | undefined;
}

export interface PeriodRevision {
  period: string;
  /** The projection's position when the period last changed. */
  revision: number;
}

interface CachedPeriod {
  revision: number;
  /** The latest position of the projection at which these were its cells. */
  seenAt: number;
  cells: Cell[];
}

/** One state of a book's projection, which has reached a position. */
export interface TotalsSnapshot {
  queries: Queries;
  book: string;
  reached: number;
}

const cachedCellsMax = 400_000;

/** Stored period totals, parsed. A write changes a few cells of one month and one year, and the rest stay in memory. */
export class PeriodTotals {
  private readonly cache = new LRUCache<string, CachedPeriod>({
    maxSize: cachedCellsMax,
    sizeCalculation: ({ cells }) => cells.length + 1,
  });

  periodsOf({ queries, book }: TotalsSnapshot): Promise<PeriodRevision[]> {
    return queries.selectFrom('periods').select(['period', 'revision']).where('book', '=', book).execute();
  }

  /** With `only`, it reads just the cells of those series, and keeps nothing. */
  async cellsOf(
    snapshot: TotalsSnapshot,
    { period, revision }: PeriodRevision,
    only?: number[],
  ): Promise<Cell[]> {
    if (only !== undefined) return readCells(snapshot, period, sql`series in (${sql.join(only)})`);
    const { book, reached } = snapshot;
    const key = `${book} ${period}`;
    const cached = this.cache.get(key);
    if (cached?.revision === revision) {
      cached.seenAt = Math.max(cached.seenAt, reached);
      return cached.cells;
    }
    // Finding what changed takes a posting or more for each event, and is worth it while they are fewer than the cells.
    const isClose = cached && cached.seenAt <= reached && reached - cached.seenAt <= cached.cells.length / 4;
    const cells = isClose
      ? await broughtUpToDate(snapshot, period, cached)
      : await readCells(snapshot, period);
    this.cache.set(key, { revision, seenAt: reached, cells });
    return cells;
  }
}

/** Reads again the cells of each series in which a posting was recorded, changed or replaced since. */
async function broughtUpToDate(
  snapshot: TotalsSnapshot,
  period: string,
  { seenAt, cells }: CachedPeriod,
): Promise<Cell[]> {
  const seriesWhere = (condition: Expression<SqlBool>): Expression<unknown> =>
    sql`select series from postings where book = ${snapshot.book} and ${condition}`;
  const fresh = await readCells(
    snapshot,
    period,
    sql`series in (${seriesWhere(sql`position > ${seenAt}`)}
      union all ${seriesWhere(sql`since > position and since > ${seenAt}`)}
      union all ${seriesWhere(sql`until is not null and until > ${seenAt}`)})`,
  );
  const changed = new Set(fresh.map(({ series }) => series));
  return cells.filter(({ series }) => !changed.has(series)).concat(fresh);
}

async function readCells(
  { queries, book }: TotalsSnapshot,
  period: string,
  condition: Expression<SqlBool> = sql`true`,
): Promise<Cell[]> {
  // One string costs the driver far less than thousands of row objects.
  const { packed } = await queries
    .selectFrom('totals')
    .select(
      sql<string | null>`string_agg(series || ' ' || count || ' ' || quantity || ' ' || cost, ' ')`.as(
        'packed',
      ),
    )
    .where('book', '=', book)
    .where('period', '=', period)
    .where(condition)
    .executeTakeFirstOrThrow();
  const fields = packed?.split(' ') ?? [];
  const cells: Cell[] = [];
  for (let at = 0; at < fields.length; at += 4) {
    const cost = fields[at + 3] ?? '0';
    cells.push({
      series: Number(fields[at]),
      count: Number(fields[at + 1]),
      quantity: new Sum().add(fields[at + 2] ?? '0'),
      cost: cost === '0' ? undefined : new Sum().add(cost),
    });
  }
  return cells;
}
