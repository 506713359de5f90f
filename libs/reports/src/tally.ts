import type { DateRange } from '@counterfoil/calendar';
import { matchesPosting, matchesTraits, needsPostings, type Filter } from '@counterfoil/expressions';
import { Sum } from '@counterfoil/money';
import { seriesKey, seriesOf, type SeriesTotal } from './series';
import { indexOfRange, type BookPosting, type PostingScan, type ReportSource } from './source';

/** The totals of the matching postings in each range, from stored totals if the filter allows. */
export function matchingTotals(
  source: ReportSource,
  filter: Filter,
  ranges: DateRange[],
): Promise<SeriesTotal[][]> {
  if (ranges.length === 0) return Promise.resolve([]);
  if (!needsPostings(filter))
    return source.totals(ranges, (series) => matchesTraits(filter, series) === true);
  const range = { begin: ranges[0]?.begin, end: ranges.at(-1)?.end };
  return tally(matchingPostings(source, filter, { range, order: 'date' }), ranges);
}

export async function* matchingPostings(
  source: ReportSource,
  filter: Filter,
  scan: Omit<PostingScan, 'wanted'>,
): AsyncIterable<BookPosting[]> {
  const isSettledByTraits = !needsPostings(filter);
  for await (const page of source.postings({
    ...scan,
    wanted: (series) => matchesTraits(filter, series) !== false,
  })) {
    yield isSettledByTraits ? page : page.filter((item) => matchesPosting(filter, item));
  }
}

export async function tally(
  pages: AsyncIterable<BookPosting[]>,
  ranges: DateRange[],
): Promise<SeriesTotal[][]> {
  const buckets = ranges.map(() => new Map<string, SeriesTotal>());
  for await (const page of pages) {
    for (const item of page) {
      const bucket = buckets[indexOfRange(ranges, item.when)];
      if (bucket === undefined) continue;
      const series = seriesOf(item);
      const key = seriesKey(series);
      let total = bucket.get(key);
      if (total === undefined)
        bucket.set(key, (total = { series, count: 0, quantity: new Sum(), cost: new Sum() }));
      total.count++;
      total.quantity.add(item.posting.amount.quantity);
      if (item.posting.cost !== undefined) total.cost.add(item.posting.cost.quantity);
    }
  }
  return buckets.map((bucket) => [...bucket.values()]);
}
