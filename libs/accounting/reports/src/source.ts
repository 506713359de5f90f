import type { DateRange, IsoDate, Period } from '@counterfoil/calendar';
import type { PostingInEntry } from '@counterfoil/expressions';
import type { Catalog, Entry } from '@counterfoil/ledger';
import { momentOf, type Price } from '@counterfoil/money';
import { compareText, type TextNeed } from '@counterfoil/text';
import type { Series, SeriesTotal } from './series';

/** By date and then as recorded, or only as recorded, which for a journal is the order of its files. */
export type Order = 'date' | 'recorded';

/** `newest` is the order by date, backwards. */
export type PostingOrder = Order | 'newest';

/** Where a posting or price stands in either order. */
export interface ItemKey {
  /** A posting's date, or a price's moment. */
  when: string;
  /** Its record's position in the book. */
  position: number;
  index: number;
}

export interface BookEntry {
  id: string;
  position: number;
  entry: Entry;
}

export interface BookPosting extends BookEntry, PostingInEntry, ItemKey {}

export interface BookPrice extends Price {
  /** Of the quote, or of the entry whose cost implies the price. */
  id: string;
  source: 'quote' | 'cost';
  position: number;
  index: number;
}

export interface PostingScan {
  range: DateRange;
  order: PostingOrder;
  wanted(series: Series): boolean;
  /** As for `totals`. */
  accountLiteral?: string;
  /** Given the wanted series, what an entry's `searchedText` must have. A source may leave out the other entries. */
  textNeed?: (series: readonly Series[]) => TextNeed;
  after?: ItemKey;
}

export interface PriceScan {
  range: DateRange;
  order: Order;
  commodity?: string;
  source?: BookPrice['source'];
  after?: ItemKey;
}

/** A book as it stood at one position. Scans come in pages, and cost only as much as is read of them. */
export interface ReportSource {
  readonly position: number;
  readonly catalog: Catalog;
  /**
   * For each range, the totals of the series that have postings in it. Ranges are in order and apart.
   * No series is wanted whose account lacks `accountLiteral`, so a source need not ask about those.
   */
  totals(
    ranges: DateRange[],
    wanted: (series: Series) => boolean,
    accountLiteral?: string,
  ): Promise<SeriesTotal[][]>;
  postings(scan: PostingScan): AsyncIterable<BookPosting[]>;
  /** As recorded. */
  entries(): AsyncIterable<BookEntry[]>;
  /** From the first posting's date to the day after the last's. */
  span(): Promise<Period | undefined>;
  /** The last price up to the moment for each pair of commodities and each source, oldest first. */
  latestPrices(moment: string): Promise<BookPrice[]>;
  prices(scan: PriceScan): AsyncIterable<BookPrice[]>;
}

export function compareKeys(left: ItemKey, right: ItemKey, order: PostingOrder): number {
  if (order === 'newest') return compareKeys(right, left, 'date');
  const byDate = order === 'date' ? compareText(left.when, right.when) : 0;
  return byDate || left.position - right.position || left.index - right.index;
}

export function priceKey(price: BookPrice): ItemKey {
  return { when: momentOf(price), position: price.position, index: price.index };
}

/** Which of some ranges, in order and apart, holds the date; -1 if none does. */
export function indexOfRange(ranges: DateRange[], date: IsoDate): number {
  let [low, high] = [0, ranges.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const { begin, end } = ranges[middle] ?? {};
    if (begin !== undefined && date < begin) high = middle - 1;
    else if (end !== undefined && date >= end) low = middle + 1;
    else return middle;
  }
  return -1;
}
