import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { endOfTime, type IsoDate } from '@counterfoil/calendar';
import { LRUCache } from 'lru-cache';
import { everyBlock, pageOf, pagePositions, type BlockFinder } from '../text-pages';
import type { Queries } from './tables';

/** A page with blocks that a search has to read. */
export interface Candidate {
  page: number;
  blocks: number;
  earliest: IsoDate;
  latest: IsoDate;
}

interface IndexedBook {
  book: string;
  position: number;
  read: <Result>(projection: 'balances', work: (queries: Queries) => Promise<Result>) => Promise<Result>;
}

type HeldPage = Pick<Candidate, 'earliest' | 'latest'> & { words: Int32Array };

/** Pages are read and kept in runs of this many. */
const pagesPerRun = 128;
const cachedBytesMax = 128 * 2 ** 20;
const bytesBesideWords = 300;
/** What is known of a page that is not full yet. */
const unindexed: Omit<Candidate, 'page'> = { blocks: everyBlock, earliest: '', latest: endOfTime };

/** The pages of `text-pages.ts`, of the books searched last. A page never changes, so only new ones are read. */
export class TextIndex {
  private readonly runs = new LRUCache<string, (HeldPage | undefined)[]>({
    maxSize: cachedBytesMax,
    sizeCalculation: (pages) =>
      pages.reduce((sum, page) => sum + bytesBesideWords + (page?.words.byteLength ?? 0), 1),
  });

  /** In the order of the pages, up to the one that has the view's position. */
  async candidatesOf(view: IndexedBook, find: BlockFinder): Promise<Candidate[]> {
    const fullPages = Math.floor(view.position / pagePositions);
    const candidates: Candidate[] = [];
    for (let first = 0; first < fullPages; first += pagesPerRun) {
      const count = Math.min(pagesPerRun, fullPages - first);
      const key = `${view.book} ${first}`;
      let run = this.runs.get(key) ?? [];
      if (run.length < count) {
        run = run.concat(await readPages(view, first + run.length, first + count));
        this.runs.set(key, run);
        await yieldToOthers();
      }
      for (let at = 0; at < count; at++) {
        const held = run[at];
        const blocks = held === undefined ? everyBlock : find(held.words);
        if (blocks === 0) continue;
        const { earliest, latest } = held ?? unindexed;
        candidates.push({ page: first + at, blocks, earliest, latest });
      }
    }
    if (pageOf(view.position) === fullPages) candidates.push({ page: fullPages, ...unindexed });
    return candidates;
  }
}

async function readPages(
  { book, read }: IndexedBook,
  from: number,
  to: number,
): Promise<(HeldPage | undefined)[]> {
  const rows = await read('balances', (queries) =>
    queries
      .selectFrom('text_pages')
      .select(['page', 'earliest', 'latest', 'filters'])
      .where('book', '=', book)
      .where('page', '>=', from)
      .where('page', '<', to)
      .execute(),
  );
  const pages = Array.from<HeldPage | undefined>({ length: to - from });
  // Copied, because the driver's bytes need not start at a multiple of four.
  for (const { page, earliest, latest, filters } of rows)
    pages[page - from] = { earliest, latest, words: new Int32Array(new Uint8Array(filters).buffer) };
  return pages;
}
