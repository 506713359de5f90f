import { Sum } from '@counterfoil/money';
import { sql } from 'kysely';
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

const cachedCellsMax = 400_000;

/** Stored period totals, parsed. A write changes one month and one year, and the rest stay in memory. */
export class PeriodTotals {
  private readonly cache = new LRUCache<string, { revision: number; cells: Cell[] }>({
    maxSize: cachedCellsMax,
    sizeCalculation: ({ cells }) => cells.length + 1,
  });

  periodsOf(queries: Queries, book: string): Promise<PeriodRevision[]> {
    return queries.selectFrom('periods').select(['period', 'revision']).where('book', '=', book).execute();
  }

  /** With `only`, it reads just the cells of those series, and keeps nothing. */
  async cellsOf(
    queries: Queries,
    book: string,
    { period, revision }: PeriodRevision,
    only?: number[],
  ): Promise<Cell[]> {
    const key = `${book} ${period}`;
    const cached = only ? undefined : this.cache.get(key);
    if (cached?.revision === revision) return cached.cells;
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
      .$if(only !== undefined, (query) => query.where('series', 'in', only ?? []))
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
    if (!only) this.cache.set(key, { revision, cells });
    return cells;
  }
}
