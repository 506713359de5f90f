import { Catalog } from '@counterfoil/ledger';
import type { Series } from '@counterfoil/reports';
import { inBatches } from '@counterfoil/runtime';
import { LRUCache } from 'lru-cache';
import { ReadModelsUnavailable, type BookSource, type DueHold, type ReadModels } from '../read-models';
import type { Dictionary } from '../rows';
import { AuditQueries } from './audit-queries';
import type { BookView } from './book-view';
import { readCheckpoint, readDictionary, type CheckpointRow } from './dictionary';
import { readHoldsDue } from './holds';
import { PeriodTotals } from './period-totals';
import { readEntries, readEntriesAt, readEntry, readSpan } from './postings';
import { readLatestPrices, readPrices } from './prices';
import { recordsOf } from './records';
import { readBooksDue } from './schedules';
import { readPostings } from './search';
import { SeriesFinder } from './series-finder';
import { readSummary } from './summaries';
import { projections, type InSnapshot, type ProjectionName, type Queries } from './tables';
import { TextIndex } from './text-index';
import { readTotals } from './totals';

/** What a database adds to the shared queries. */
export interface SqlConnection extends Pick<ReadModels, 'watch' | 'close'> {
  inSnapshot: InSnapshot;
  /** For a single statement, which needs no transaction around it. */
  alone: InSnapshot;
}

interface Names {
  catalog: Catalog;
  series: Series[];
}

/** A book's dictionary up to `revision`, the last position that changed it. */
interface CachedNames extends Names {
  revision: number;
  rows: Dictionary;
  finder: SeriesFinder;
}

/** Rows of all books' dictionaries together. A very large book counts for less, so that it stays too. */
const cachedNamesMax = 200_000;
/** Each is a parameter of the statement. */
const booksPerQuery = 10_000;

export class SqlReadModels implements ReadModels {
  private readonly cache = new LRUCache<string, CachedNames>({
    maxSize: cachedNamesMax,
    sizeCalculation: ({ rows }) =>
      Math.min(1 + rows.series.length + rows.catalog.length, cachedNamesMax / 10),
  });
  private readonly periodTotals = new PeriodTotals();
  private readonly textIndex = new TextIndex();

  constructor(private readonly connection: SqlConnection) {}

  async position(book: string): Promise<number> {
    const rows = await this.connection.alone((queries) =>
      queries.selectFrom('checkpoints').select('position').where('book', '=', book).execute(),
    );
    return rows.length < projections.length ? 0 : Math.min(...rows.map(({ position }) => position));
  }

  async positions(books?: string[]): Promise<Map<string, number>> {
    const positions = new Map<string, number>();
    for (const some of books === undefined ? [undefined] : inBatches(books, { sizeMax: booksPerQuery })) {
      const rows = await this.connection.alone((queries) =>
        queries
          .selectFrom('checkpoints')
          .select(({ fn }) => ['book', fn.min('position').as('position')])
          .$if(some !== undefined, (query) => query.where('book', 'in', some ?? []))
          .groupBy('book')
          .having(({ fn }) => fn.countAll(), '=', projections.length)
          .execute(),
      );
      for (const { book, position } of rows) positions.set(book, position);
    }
    return positions;
  }

  async removals(): Promise<number> {
    const row = await this.connection.alone((queries) =>
      queries.selectFrom('checkpoints_removals').select('count').executeTakeFirst(),
    );
    return row?.count ?? 0;
  }

  async positionAt(book: string, time: string): Promise<number> {
    const row = await this.connection.inSnapshot((queries) =>
      queries
        .selectFrom('times')
        .select('position')
        .where('book', '=', book)
        .where('recorded_at', '<=', time)
        .orderBy('recorded_at', 'desc')
        .limit(1)
        .executeTakeFirst(),
    );
    return row?.position ?? 0;
  }

  async source(book: string, position: number): Promise<BookSource> {
    const read = <Result>(
      projection: ProjectionName,
      work: (queries: Queries, at: CheckpointRow) => Promise<Result>,
    ): Promise<Result> =>
      this.connection.inSnapshot(async (queries) => {
        const checkpoint = (await readCheckpoint(queries, book, projection)) ?? {
          position: 0,
          hash: '',
          revision: 0,
        };
        if (checkpoint.position < position)
          throw new ReadModelsUnavailable(`the reports of ${book} are being rebuilt`);
        return work(queries, checkpoint);
      });
    const latest = await read('balances', (queries, { revision }) => this.namesUpTo(queries, book, revision));
    const { catalog, series } = position >= latest.revision ? latest : namesAt(latest.rows, position);
    const view: BookView = {
      book,
      position,
      // Totals of a later series cancel out when they are rewound, so it can be left out.
      series,
      seriesIds: (wanted, accountLiteral) => latest.finder.idsOf(series, wanted, accountLiteral),
      periodTotals: this.periodTotals,
      textIndex: this.textIndex,
      read: (projection, work) =>
        read(projection, (queries, checkpoint) => work(queries, checkpoint.position)),
    };
    return {
      position,
      catalog,
      records: { ...recordsOf(view), summary: (summary, range) => readSummary(view, summary, range) },
      audit: new AuditQueries(view),
      totals: (...question) => readTotals(view, ...question),
      postings: (scan) => readPostings(view, scan),
      entries: () => readEntries(view),
      entry: (id) => readEntry(view, id),
      entriesAt: (wanted) => readEntriesAt(view, wanted),
      span: () => readSpan(view),
      latestPrices: (moment) => readLatestPrices(view, moment),
      prices: (scan) => readPrices(view, scan),
    };
  }

  holdsDue(time: string, limit: number, after?: DueHold): Promise<DueHold[]> {
    return this.connection.alone((queries) => readHoldsDue(queries, time, limit, after));
  }

  booksDue(time: string): Promise<string[]> {
    return this.connection.inSnapshot((queries) => readBooksDue(queries, time));
  }

  watch(listener: (book: string) => void): () => void {
    return this.connection.watch(listener);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  /** A rebuild gives the same rows again, so what is cached stays true and only needs topping up. */
  private async namesUpTo(queries: Queries, book: string, revision: number): Promise<CachedNames> {
    const cached = this.cache.get(book);
    if (cached !== undefined && cached.revision >= revision) return cached;
    const added = await readDictionary(queries, book, cached?.revision);
    const rows = {
      catalog: (cached?.rows.catalog ?? []).concat(added.catalog),
      series: (cached?.rows.series ?? []).concat(added.series),
    };
    // Reports that are under way keep the catalog that they began with.
    const catalog = cached?.catalog.copy() ?? new Catalog();
    for (const { change } of added.catalog) catalog.apply(change);
    const series = (cached?.series ?? []).concat(added.series.map((row) => row.series));
    const names = { revision, rows, catalog, series, finder: cached?.finder ?? new SeriesFinder() };
    this.cache.set(book, names);
    return names;
  }
}

function namesAt({ catalog, series }: Dictionary, position: number): Names {
  return {
    catalog: new Catalog(catalog.filter(({ since }) => since <= position).map(({ change }) => change)),
    series: series.filter(({ since }) => since <= position).map((row) => row.series),
  };
}
