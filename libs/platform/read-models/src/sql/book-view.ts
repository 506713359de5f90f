import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Series } from '@counterfoil/reports';
import type { PeriodTotals } from './period-totals';
import type { ProjectionName, Queries } from './tables';
import type { TextIndex } from './text-index';

/** A book at a position, as the query modules see it. */
export interface BookView {
  book: string;
  position: number;
  /** By id. */
  series: readonly Series[];
  /** The ids of the series that are wanted, in order. */
  seriesIds(wanted: (series: Series) => boolean, accountLiteral?: string): number[];
  periodTotals: PeriodTotals;
  textIndex: TextIndex;
  /** Runs queries on one state of a projection, which is at `reached`: the view's position or later. */
  read<Result>(
    projection: ProjectionName,
    work: (queries: Queries, reached: number) => Promise<Result>,
  ): Promise<Result>;
}

/** Fetches pages until one comes short. Other work runs in between, so a long scan holds nobody up. */
export async function* pagesOf<Row>(
  size: { first: number; most: number },
  fetch: (limit: number, last: Row | undefined) => Promise<Row[]>,
): AsyncIterable<Row[]> {
  let last: Row | undefined;
  for (let limit = size.first; ; limit = Math.min(limit * 4, size.most)) {
    const rows = await fetch(limit, last);
    last = rows.at(-1);
    if (rows.length > 0) yield rows;
    if (rows.length < limit) return;
    await yieldToOthers();
  }
}
