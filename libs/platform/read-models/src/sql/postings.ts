import { addDays, isWithin, type Period } from '@counterfoil/calendar';
import { positionOfId } from '@counterfoil/event-store';
import type { Entry } from '@counterfoil/ledger';
import {
  compareKeys,
  type BookEntry,
  type BookPosting,
  type ItemKey,
  type PostingScan,
} from '@counterfoil/reports';
import { sql, type SelectQueryBuilder, type SqlBool } from 'kysely';
import { pagesOf, type BookView } from './book-view';
import { bounded } from './cover';
import { following, validAt, type Queries, type Tables } from './tables';

type PostingKey = ItemKey & { series: number };

const pageSize = { first: 128, most: 2_048 };
/** Up to this many series are read through their index. For more, all postings are scanned and filtered. */
export const indexedSeriesMax = 32;

/** Goes through the postings of some series in order. Only entries whose position passes `mayMatch` are read. */
export async function* scanPostings(
  view: BookView,
  scan: PostingScan,
  ids: number[],
  mayMatch: (position: number) => boolean = () => true,
): AsyncIterable<BookPosting[], void> {
  const wanted = new Set(ids);
  const { begin, end } = bounded(scan.range);
  const start = { when: scan.order === 'newest' ? end : begin, position: 0, index: 0 };
  const first = scan.after && compareKeys(scan.after, start, scan.order) > 0 ? scan.after : start;
  const pages = pagesOf<PostingKey>(pageSize, (limit, last) =>
    view.read('balances', (queries) => keysAfter(queries, view, scan, ids, last ?? first, limit)),
  );
  for await (const page of pages) {
    const keys = page.filter(
      ({ series, when, position }) => wanted.has(series) && isWithin(when, scan.range) && mayMatch(position),
    );
    if (keys.length > 0) yield await view.read('balances', (queries) => withEntries(queries, view, keys));
  }
}

export async function* readEntries(view: BookView): AsyncIterable<BookEntry[]> {
  const pages = pagesOf<EntryRow>(pageSize, (limit, last) =>
    view.read('balances', (queries) =>
      entriesOf(queries, view)
        .where('position', '>', last?.position ?? 0)
        .orderBy('position')
        .limit(limit)
        .execute(),
    ),
  );
  for await (const page of pages) yield page.map(parseEntry);
}

export function readEntry(
  view: BookView,
  id: string,
): Promise<(BookEntry & { reversedBy?: string }) | undefined> {
  const position = positionOfId(id) ?? 0;
  return view.read('balances', async (queries) => {
    const row = await entriesOf(queries, view).where('position', '=', position).executeTakeFirst();
    if (row?.id !== id) return undefined;
    const reversal = await entriesOf(queries, view).where('reverses', '=', position).executeTakeFirst();
    return { ...parseEntry(row), reversedBy: reversal?.id };
  });
}

export async function readEntriesAt(view: BookView, wanted: (number | string)[]): Promise<BookEntry[]> {
  const positions = wanted.map((own) => (typeof own === 'number' ? own : (positionOfId(own) ?? 0)));
  const found: BookEntry[] = [];
  for (let start = 0; start < positions.length; start += pageSize.most) {
    const some = sql<SqlBool>`position in (${sql.raw(positions.slice(start, start + pageSize.most).join())})`;
    const rows = await view.read('balances', (queries) => entriesOf(queries, view).where(some).execute());
    found.push(...rows.map(parseEntry));
  }
  return found;
}

export function readSpan(view: BookView): Promise<Period | undefined> {
  return view.read('balances', async (queries) => {
    const dates = queries
      .selectFrom('postings')
      .select('date')
      .where('book', '=', view.book)
      .where(validAt(view.position));
    const first = await dates.orderBy('date', 'asc').limit(1).executeTakeFirst();
    const last = await dates.orderBy('date', 'desc').limit(1).executeTakeFirst();
    return first && last && { begin: first.date, end: addDays(last.date, 1) };
  });
}

export function keysOf(queries: Queries, view: BookView): SelectQueryBuilder<Tables, 'postings', PostingKey> {
  return queries
    .selectFrom('postings')
    .select(['date as when', 'position', 'ordinal as index', 'series'])
    .where('book', '=', view.book)
    .where(validAt(view.position));
}

async function keysAfter(
  queries: Queries,
  view: BookView,
  scan: PostingScan,
  ids: number[],
  { when, position, index }: ItemKey,
  limit: number,
): Promise<PostingKey[]> {
  const keys = keysOf(queries, view).limit(limit);
  if (scan.order === 'recorded') {
    return keys
      .where(following(['position', 'ordinal'], [position, index]))
      .orderBy('position')
      .orderBy('ordinal')
      .execute();
  }
  const { begin, end } = bounded(scan.range);
  const direction = scan.order === 'newest' ? 'desc' : 'asc';
  const byDate = (
    scan.order === 'newest'
      ? keys
          .where(sql<SqlBool>`(date, position, ordinal) < (${when}, ${position}, ${index})`)
          .where('date', '>=', begin)
      : keys
          .where(following(['date', 'position', 'ordinal'], [when, position, index]))
          .where('date', '<', end)
  )
    .orderBy('date', direction)
    .orderBy('position', direction)
    .orderBy('ordinal', direction);
  if (ids.length > indexedSeriesMax) return byDate.execute();
  const found: PostingKey[] = [];
  for (const id of ids) found.push(...(await byDate.where('series', '=', id).execute()));
  return found.sort((a, b) => compareKeys(a, b, scan.order)).slice(0, limit);
}

async function withEntries(queries: Queries, view: BookView, keys: PostingKey[]): Promise<BookPosting[]> {
  const positions = [...new Set(keys.map(({ position }) => position))];
  return postingsOf(view, keys, await entriesAt(queries, view, positions));
}

export async function entriesAt(queries: Queries, view: BookView, positions: number[]): Promise<BookEntry[]> {
  const rows = await entriesOf(queries, view)
    .where(sql<SqlBool>`position in (${sql.raw(positions.join())})`)
    .execute();
  return rows.map(parseEntry);
}

export function postingsOf(view: BookView, keys: ItemKey[], read: BookEntry[]): BookPosting[] {
  const entries = new Map(read.map((item) => [item.position, item]));
  return keys.map(({ when, position, index }) => {
    const found = entries.get(position);
    const posting = found?.entry.postings[index];
    if (found === undefined || posting === undefined)
      throw new Error(`A posting of ${view.book} has no entry at ${position}`);
    return { id: found.id, position, entry: found.entry, posting, when, index };
  });
}

interface EntryRow {
  id: string;
  position: number;
  entry: string;
}

function entriesOf(
  queries: Queries,
  { book, position }: BookView,
): SelectQueryBuilder<Tables, 'entries', EntryRow> {
  return queries
    .selectFrom('entries')
    .select(['id', 'position', 'entry'])
    .where('book', '=', book)
    .where(validAt(position));
}

function parseEntry({ id, position, entry }: EntryRow): BookEntry {
  return { id, position, entry: JSON.parse(entry) as Entry };
}
