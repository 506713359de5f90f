/** Reads the postings of the entries that have some text, through the index. */
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { isWithin } from '@counterfoil/calendar';
import { searchedText } from '@counterfoil/expressions';
import { compareKeys, type BookPosting, type ItemKey, type PostingScan } from '@counterfoil/reports';
import { compareText, meetsNeed, type TextNeed } from '@counterfoil/text';
import { sql, type SqlBool } from 'kysely';
import {
  blockFinderOf,
  blockOf,
  blockPositions,
  blocksPerPage,
  countOf,
  pageOf,
  pagePositions,
} from '../text-pages';
import type { BookView } from './book-view';
import { bounded } from './cover';
import { entriesAt, indexedSeriesMax, keysOf, postingsOf, scanPostings } from './postings';
import type { Queries } from './tables';
import type { Candidate } from './text-index';

interface Search {
  view: BookView;
  scan: PostingScan;
  need: TextNeed;
  /** Of the wanted series. */
  ids: number[];
}

const blocksPerRead = { first: 64, most: 256 };
/** Matches that wait for their turn, because pages that are still unread may have earlier ones. */
const waitingMax = 5_000;
/** Where more of a book's blocks than this may match, a plain scan soon finds enough. */
const commonShare = 0.5;
/** So few are read without asking whether another way is shorter. */
const fewBlocks = 256;
/** Counting an account's postings takes time too. */
const countedPostingsMax = 20_000;

/** Leaves out only postings that are not wanted, or whose entry does not meet the scan's need. */
export async function* readPostings(view: BookView, scan: PostingScan): AsyncIterable<BookPosting[], void> {
  const ids = view.seriesIds((series) => scan.wanted(series), scan.accountLiteral);
  if (ids.length === 0) return;
  const need = scan.textNeed?.(ids.flatMap((id) => view.series[id] ?? []));
  const find = need && blockFinderOf(need);
  if (!find) return yield* scanPostings(view, scan, ids);

  const search = { view, scan, need, ids };
  const candidates = (await view.textIndex.candidatesOf(view, find)).filter(isAhead(scan));
  const scanFrom = (after: ItemKey | undefined): AsyncIterable<BookPosting[], void> => {
    const blocksByPage = new Map(candidates.map(({ page, blocks }) => [page, blocks]));
    const mayMatch = (position: number): boolean =>
      ((blocksByPage.get(pageOf(position)) ?? 0) & (1 << blockOf(position))) !== 0;
    return scanPostings(view, { ...scan, after }, ids, mayMatch);
  };
  if (await isScanShorter(search, blockCountOf(candidates))) return yield* scanFrom(scan.after);

  const unread = inReadingOrder(candidates, scan).reverse();
  let waiting: BookPosting[] = [];
  let after = scan.after;
  for (let size = blocksPerRead.first; unread.length > 0; size = Math.min(size * 2, blocksPerRead.most)) {
    const positions = takePositions(unread, size);
    const found = await view.read('balances', (queries) => matchesAt(queries, search, positions));
    waiting = waiting.concat(found).sort((a, b) => compareKeys(a, b, scan.order));
    const next = unread.at(-1);
    const early = next === undefined ? -1 : waiting.findIndex((item) => !comesBefore(item, next, scan));
    const due = waiting.splice(0, early < 0 ? waiting.length : early);
    after = due.at(-1) ?? after;
    if (due.length > 0) yield due;
    if (waiting.length > waitingMax) return yield* scanFrom(after);
    if (next !== undefined) await yieldToOthers();
  }
}

const blockCountOf = (candidates: Candidate[]): number =>
  candidates.reduce((sum, { blocks }) => sum + countOf(blocks), 0);

/** Whether a page can have postings in the range, and after the scan's start. */
function isAhead({ range, order, after }: PostingScan): (candidate: Candidate) => boolean {
  const { begin, end } = bounded(range);
  return ({ page, earliest, latest }) => {
    if (latest < begin || earliest >= end) return false;
    if (after === undefined) return true;
    if (order === 'recorded') return page >= pageOf(after.position);
    return order === 'date' ? latest >= after.when : earliest <= after.when;
  };
}

async function isScanShorter({ view, scan, ids }: Search, blockCount: number): Promise<boolean> {
  if (blockCount <= fewBlocks) return false;
  const entryCount = blockCount * blockPositions;
  if (entryCount > view.position * commonShare) return true;
  if (ids.length > indexedSeriesMax) return false;
  // The wanted accounts may have fewer postings than there are entries to read.
  const { begin, end } = bounded(scan.range);
  const beyond = await view.read('balances', (queries) =>
    queries
      .selectFrom('postings')
      .select('series')
      .where('book', '=', view.book)
      .where('series', 'in', ids)
      .where('date', '>=', begin)
      .where('date', '<', end)
      .limit(1)
      .offset(Math.min(entryCount, countedPostingsMax))
      .executeTakeFirst(),
  );
  return beyond === undefined;
}

/** By the first posting that each page can have. */
function inReadingOrder(candidates: Candidate[], { order }: PostingScan): Candidate[] {
  if (order === 'recorded') return [...candidates];
  return order === 'date'
    ? candidates.toSorted((a, b) => compareText(a.earliest, b.earliest) || a.page - b.page)
    : candidates.toSorted((a, b) => compareText(b.latest, a.latest) || b.page - a.page);
}

/** Whether a posting comes before all that this page, and those that are read after it, can have. */
function comesBefore(item: ItemKey, { page, earliest, latest }: Candidate, { order }: PostingScan): boolean {
  const first =
    order === 'newest'
      ? { when: latest, position: (page + 1) * pagePositions + 1, index: 0 }
      : { when: earliest, position: page * pagePositions + 1, index: 0 };
  return compareKeys(item, first, order) < 0;
}

/** Takes pages off the end, until they have this many blocks. */
function takePositions(unread: Candidate[], blockCount: number): number[] {
  const positions: number[] = [];
  while (positions.length < blockCount * blockPositions) {
    const candidate = unread.pop();
    if (candidate === undefined) break;
    for (let block = 0; block < blocksPerPage; block++) {
      if ((candidate.blocks & (1 << block)) === 0) continue;
      const start = candidate.page * pagePositions + block * blockPositions;
      for (let offset = 1; offset <= blockPositions; offset++) positions.push(start + offset);
    }
  }
  return positions;
}

async function matchesAt(
  queries: Queries,
  { view, scan, need, ids }: Search,
  positions: number[],
): Promise<BookPosting[]> {
  const entries = (await entriesAt(queries, view, positions)).filter(({ entry }) =>
    meetsNeed(searchedText(entry), need),
  );
  if (entries.length === 0) return [];
  const keys = await keysOf(queries, view)
    .where(sql<SqlBool>`position in (${sql.raw(entries.map(({ position }) => position).join())})`)
    // Without an order, SQLite would go through a whole index that has all these columns.
    .orderBy('position')
    .orderBy('ordinal')
    .execute();
  const wanted = new Set(ids);
  const kept = keys.filter(
    (key) =>
      wanted.has(key.series) &&
      isWithin(key.when, scan.range) &&
      (scan.after === undefined || compareKeys(key, scan.after, scan.order) > 0),
  );
  return postingsOf(view, kept, entries);
}
