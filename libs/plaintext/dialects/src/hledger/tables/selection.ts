import {
  addDays,
  laterOf,
  periodsCovering,
  type DateRange,
  type IsoDate,
  type Period,
  type Schedule,
} from '@counterfoil/calendar';
import { matchesPosting, termsAbout, type AccountDepth, type Filter } from '@counterfoil/expressions';
import { accountDepth, clipAccount, postingDate } from '@counterfoil/ledger';
import { matchingPostings, type BookPosting, type ReportSource } from '@counterfoil/reports';
import type { Converter } from './converter';

/** Which postings a report counts, in what periods, and as what. */
export interface Selection {
  source: ReportSource;
  filter: Filter;
  range: DateRange;
  /** Without an interval there is one period. */
  every: Pick<Schedule, 'interval' | 'on'>;
  depth?: number;
  /** For some accounts, in place of `depth`. */
  depths?: AccountDepth[];
  /** Counts the other postings of the entries that match. */
  related?: boolean;
  converter: Converter;
  /** Where the source's accounts stand for something else: the same source, of only some true accounts. */
  ofAccounts?: (filter: Filter) => ReportSource;
}

/** An account at its depth. Of several patterns that match it, the one that takes most of its name to match decides. */
export function clipped(
  account: string,
  { depth, depths = [] }: Pick<Selection, 'depth' | 'depths'>,
): string {
  const reach = ([pattern]: AccountDepth): number => {
    let level = accountDepth(account);
    while (level > 1 && pattern.test(clipAccount(account, level - 1))) level--;
    return level;
  };
  const deciding = depths.filter(([pattern]) => pattern.test(account)).sort((a, b) => reach(a) - reach(b));
  return clipAccount(account, depth === 0 ? 0 : (deciding.at(-1)?.[1] ?? depth));
}

/** An open side reaches to the book's first or last posting, or to its last quote if periods' ends are valued. */
export async function spanOf({ source, range, converter }: Selection): Promise<DateRange> {
  if (range.begin !== undefined && range.end !== undefined) return range;
  const booked = await source.span();
  const lastQuote = converter.conversion.value?.when === 'end' ? converter.quoteDates.at(-1) : undefined;
  return {
    begin: range.begin ?? booked?.begin,
    end: range.end ?? (lastQuote ? laterOf(addDays(lastQuote, 1), booked?.end) : booked?.end),
  };
}

/** The span, widened to whole periods. */
export async function columnsOf(selection: Selection): Promise<Period[]> {
  const { begin, end } = await spanOf(selection);
  return begin === undefined || end === undefined || begin >= end
    ? []
    : periodsCovering({ begin, end }, selection.every);
}

/** By date. */
export async function* selectedPostings(
  { source, filter, related }: Selection,
  range: DateRange,
): AsyncIterable<BookPosting[], void> {
  const pages = matchingPostings(source, filter, { range, order: 'date' });
  if (!related) {
    yield* pages;
    return;
  }
  const byAmount = termsAbout(filter, ['commodity', 'quantity']);
  const seen = new Set<number>();
  for await (const page of pages) {
    yield page
      .filter(({ position }) => !seen.has(position) && seen.add(position))
      .flatMap((item) =>
        item.entry.postings
          .map((posting, index) => ({ ...item, posting, index, when: postingDate(item.entry, posting) }))
          .filter((other) => !matchesPosting(filter, other) && matchesPosting(byAmount, other)),
      );
  }
}

export const lastDayOf = ({ end }: Pick<Period, 'end'>): IsoDate => addDays(end, -1);
