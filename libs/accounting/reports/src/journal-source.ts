import { addDays, earlierOf, isWithin, laterOf, type DateRange, type Period } from '@counterfoil/calendar';
import type { Journal } from '@counterfoil/journal';
import { Catalog, postingDate, pricesImpliedBy } from '@counterfoil/ledger';
import { momentOf } from '@counterfoil/money';
import { SeriesIndex, type Series, type SeriesTotal } from './series';
import { compareKeys, priceKey } from './source';
import type { BookEntry, BookPosting, BookPrice, PostingScan, PriceScan, ReportSource } from './source';
import { SeriesTally } from './tally';

const pageSize = 1_000;

/** Answers reports from a journal in memory. A record's position and id are its number in the journal. */
export class JournalSource<Read extends Pick<Journal, 'items'> = Journal> implements ReportSource {
  readonly position: number;
  private allPrices: BookPrice[] | undefined;

  constructor(
    readonly journal: Read,
    readonly catalog: Catalog,
  ) {
    this.position = journal.items.length;
  }

  static of(journal: Journal): JournalSource {
    const catalog = new Catalog();
    catalog.apply({ kind: 'book', name: '', value: { valuation: journal.dialect } });
    catalog.apply({ kind: 'preamble', name: '', value: journal.preamble });
    for (const [name, value] of journal.commodities) catalog.apply({ kind: 'commodity', name, value });
    for (const [name, value] of journal.accounts) catalog.apply({ kind: 'account', name, value });
    journal.items.forEach(({ kind, data }, index) => {
      if (kind === 'budget') catalog.apply({ kind: 'budget', name: String(index + 1), value: data });
    });
    return new JournalSource(journal, catalog);
  }

  totals(ranges: DateRange[], wanted: (series: Series) => boolean): Promise<SeriesTotal[][]> {
    const tally = new SeriesTally(ranges);
    for (const { kind, data } of this.journal.items) {
      if (kind === 'entry') for (const posting of data.postings) tally.add(data, posting);
    }
    return Promise.resolve(tally.result().map((inRange) => inRange.filter(({ series }) => wanted(series))));
  }

  postings(scan: PostingScan): AsyncIterable<BookPosting[]> {
    const matching = this.wantedPostings(scan);
    return paged(
      scan.order === 'recorded' ? matching : [...matching].sort((a, b) => compareKeys(a, b, scan.order)),
    );
  }

  entries(): AsyncIterable<BookEntry[]> {
    return paged(this.allEntries());
  }

  span(): Promise<Period | undefined> {
    let first: string | undefined;
    let last: string | undefined;
    for (const { entry } of this.allEntries()) {
      for (const posting of entry.postings.length > 0 ? entry.postings : [{ account: '' }]) {
        const date = postingDate(entry, posting);
        first = earlierOf(date, first);
        last = laterOf(date, last);
      }
    }
    return Promise.resolve(first && last ? { begin: first, end: addDays(last, 1) } : undefined);
  }

  latestPrices(moment: string): Promise<BookPrice[]> {
    const latest = new Map<string, BookPrice>();
    for (const price of this.pricesByDate()) {
      if (momentOf(price) > moment) break;
      const pair = `${price.commodity}\0${price.price.commodity}\0${price.source}`;
      latest.delete(pair);
      latest.set(pair, price);
    }
    return Promise.resolve([...latest.values()]);
  }

  prices({ range, order, commodity, source, after }: PriceScan): AsyncIterable<BookPrice[]> {
    const matching = this.pricesByDate().filter(
      (price) =>
        isWithin(price.date, range) &&
        price.commodity === (commodity ?? price.commodity) &&
        price.source === (source ?? price.source) &&
        (after === undefined || compareKeys(priceKey(price), after, order) > 0),
    );
    return paged(matching.sort((a, b) => compareKeys(priceKey(a), priceKey(b), order)));
  }

  private *wantedPostings(scan: PostingScan): Iterable<BookPosting> {
    const verdicts = new SeriesIndex((series) => scan.wanted(series));
    for (const item of this.postingsIn(scan.range)) {
      if (scan.after !== undefined && compareKeys(item, scan.after, scan.order) <= 0) continue;
      if (verdicts.of(item.entry, item.posting)) yield item;
    }
  }

  private *allEntries(): Iterable<BookEntry> {
    let position = 0;
    for (const { kind, data } of this.journal.items) {
      position++;
      if (kind === 'entry') yield { id: String(position), position, entry: data };
    }
  }

  private *postingsIn(range: DateRange): Iterable<BookPosting> {
    for (const { id, position, entry } of this.allEntries()) {
      for (const [index, posting] of entry.postings.entries()) {
        const when = postingDate(entry, posting);
        if (isWithin(when, range)) yield { id, position, entry, posting, index, when };
      }
    }
  }

  private pricesByDate(): BookPrice[] {
    this.allPrices ??= this.journal.items
      .flatMap(({ kind, data }, at): BookPrice[] => {
        const record = { id: String(at + 1), position: at + 1 };
        if (kind === 'price') return [{ ...data, ...record, source: 'quote', index: 0 }];
        if (kind === 'budget') return [];
        return pricesImpliedBy(data).map((price, index) => ({ ...price, ...record, source: 'cost', index }));
      })
      .sort((a, b) => compareKeys(priceKey(a), priceKey(b), 'date'));
    return this.allPrices;
  }
}

// eslint-disable-next-line @typescript-eslint/require-await -- the port is asynchronous; memory is not
async function* paged<Item>(items: Iterable<Item>): AsyncIterable<Item[]> {
  let page: Item[] = [];
  for (const item of items) {
    if (page.push(item) < pageSize) continue;
    yield page;
    page = [];
  }
  if (page.length > 0) yield page;
}
