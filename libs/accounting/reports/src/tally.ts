import type { DateRange } from '@counterfoil/calendar';
import {
  accountLiteralOf,
  matchesPosting,
  matchesTraits,
  needsPostings,
  termsAbout,
  textNeedOf,
  withoutTerms,
  type Filter,
} from '@counterfoil/expressions';
import { postingDate, type Entry, type Posting } from '@counterfoil/ledger';
import { Sum } from '@counterfoil/money';
import { SeriesIndex, type SeriesTotal } from './series';
import { indexOfRange, type BookPosting, type PostingScan, type ReportSource } from './source';

/** The totals of the matching postings in each range, from stored totals if the filter allows. */
export async function matchingTotals(
  source: ReportSource,
  filter: Filter,
  ranges: DateRange[],
): Promise<SeriesTotal[][]> {
  if (ranges.length === 0) return [];
  if (!needsPostings(withoutTerms(filter, termsAbout(filter, ['unit'])))) {
    // A journal's totals are not kept by unit.
    const verdicts = new Set<boolean | undefined>();
    const totals = await source.totals(
      ranges,
      (series) => {
        const verdict = matchesTraits(filter, series);
        verdicts.add(verdict);
        return verdict === true;
      },
      accountLiteralOf(filter),
    );
    if (!verdicts.has(undefined)) return totals;
  }
  const range = { begin: ranges[0]?.begin, end: ranges.at(-1)?.end };
  const tally = new SeriesTally(ranges);
  for await (const page of matchingPostings(source, filter, { range, order: 'date' })) {
    for (const { entry, posting } of page) tally.add(entry, posting);
  }
  return tally.result();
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
    accountLiteral: accountLiteralOf(filter),
    textNeed: isSettledByTraits ? undefined : (series) => textNeedOf(filter, series),
  })) {
    yield isSettledByTraits ? page : page.filter((item) => matchesPosting(filter, item));
  }
}

/** Adds up postings by range and series. */
export class SeriesTally {
  private readonly totals: SeriesTotal[][];
  private readonly index = new SeriesIndex((series) => ({ series, byRange: new Map<number, SeriesTotal>() }));

  constructor(private readonly ranges: DateRange[]) {
    this.totals = ranges.map(() => []);
  }

  add(entry: Entry, posting: Posting): void {
    const range = indexOfRange(this.ranges, postingDate(entry, posting));
    if (range < 0) return;
    const { series, byRange } = this.index.of(entry, posting);
    let total = byRange.get(range);
    if (total === undefined) {
      byRange.set(range, (total = { series, count: 0, quantity: new Sum(), cost: new Sum() }));
      this.totals[range]?.push(total);
    }
    total.count++;
    total.quantity.add(posting.amount.quantity);
    if (posting.cost !== undefined) total.cost.add(posting.cost.quantity);
  }

  result(): SeriesTotal[][] {
    return this.totals;
  }
}
