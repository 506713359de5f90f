/** A book as a source for the tie-out, made from its events alone and sharing no table with the reports. */
import { isWithin, type DateRange } from '@counterfoil/calendar';
import { Catalog, evolve, postingDate, type RecordedEvent } from '@counterfoil/ledger';
import {
  SeriesIndex,
  SeriesTally,
  type BookEntry,
  type BookPosting,
  type PostingScan,
  type Series,
  type SeriesTotal,
} from '@counterfoil/reports';
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import type { TieOutSource } from './check';
import { LoggedRecords } from './logged-records';

/** Entries are kept compressed, since any account may turn out to be a control account. */
interface Page {
  series: Set<Series>;
  packed: Uint8Array;
}

const pageSize = 1_000;

export class LoggedBook implements TieOutSource {
  position = 0;
  readonly catalog = new Catalog();
  readonly records = new LoggedRecords(this.catalog);
  private readonly series = new SeriesIndex((series) => series);
  private readonly pages: Page[] = [];
  private open: { series: Set<Series>; entries: BookEntry[] } = { series: new Set(), entries: [] };

  add(event: RecordedEvent & { recordedAt: string; actor: string }): void {
    const { id, position } = event;
    this.position = position;
    for (const change of evolve(this.catalog, event)) this.catalog.apply(change);
    if (event.type === 'RecordChanged') this.records.add(event.data, event);
    if (event.type !== 'EntryPosted') return;
    const entry = event.data;
    for (const posting of entry.postings) this.open.series.add(this.series.of(entry, posting));
    if (this.open.entries.push({ id, position, entry }) < pageSize) return;
    const packed = deflateSync(strToU8(JSON.stringify(this.open.entries)), { level: 1 });
    this.pages.push({ series: this.open.series, packed });
    this.open = { series: new Set(), entries: [] };
  }

  async totals(ranges: DateRange[], wanted: (series: Series) => boolean): Promise<SeriesTotal[][]> {
    const tally = new SeriesTally(ranges);
    for await (const page of this.postings({ range: {}, wanted }))
      for (const { entry, posting } of page) tally.add(entry, posting);
    return tally.result();
  }

  /** As recorded, whichever order is asked for: no check depends on it. */
  // eslint-disable-next-line @typescript-eslint/require-await -- the port is asynchronous; memory is not
  async *postings(scan: Pick<PostingScan, 'range' | 'wanted'>): AsyncIterable<BookPosting[]> {
    for (const page of [...this.pages, this.open]) {
      const wanted = new Set([...page.series].filter((series) => scan.wanted(series)));
      if (wanted.size === 0) continue;
      const entries =
        'packed' in page ? (JSON.parse(strFromU8(inflateSync(page.packed))) as BookEntry[]) : page.entries;
      yield entries.flatMap((own) =>
        own.entry.postings.flatMap((posting, index) => {
          const when = postingDate(own.entry, posting);
          const counts = isWithin(when, scan.range) && wanted.has(this.series.of(own.entry, posting));
          return counts ? { ...own, posting, index, when } : [];
        }),
      );
    }
  }
}
