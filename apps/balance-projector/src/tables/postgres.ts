import type { Entry } from '@counterfoil/ledger';
import { add } from '@counterfoil/money';
import {
  givenRows,
  insertAll,
  insertion,
  prepared,
  type Connection,
  type Insertion,
  type Postgres,
} from '@counterfoil/postgres';
import { readWholeDictionaries, type Commit } from '@counterfoil/read-models';
import { endRows, openPostgresProjectionStore, snapshotsOf } from '@counterfoil/read-models/postgres';
import { filledPages, storedPartOf } from '../text-pages';
import { balanceTables, revisionOf, type BalanceChanges, type BalanceStore, type TotalChange } from './rows';

type Commits = Commit<BalanceChanges>[];
type BookTotal = TotalChange & { book: string };

const versionColumns = { book: 'text', position: 'bigint', since: 'bigint', until: 'bigint' } as const;
const amountColumns = { series: 'bigint', quantity: 'text', cost: 'text' } as const;

export async function openPostgresBalanceStore(database: Postgres): Promise<BalanceStore> {
  const inSnapshot = snapshotsOf(database);
  const rows = { write: writeBalances, hasRows: (): boolean => true, revisionOf };
  return {
    ...(await openPostgresProjectionStore(database, balanceTables, rows)),
    dictionaries: (books) => inSnapshot((queries) => readWholeDictionaries(queries, books)),
    async entriesAsOf(wanted) {
      const given = givenRows(
        { number: 'bigint', book: 'text', position: 'bigint', as_of: 'bigint' },
        wanted.map(({ book, position, asOf }, number) => ({ number, book, position, as_of: asOf })),
      );
      const found = await database.query<{ number: number; entry: string }>(
        `SELECT number, entry FROM ${given.table}, LATERAL (
           SELECT entry FROM entries WHERE book = given.book AND position = given.position
           AND since <= as_of AND (until IS NULL OR until > as_of) LIMIT 1) held
         WHERE as_of <= (SELECT position FROM checkpoints WHERE book = given.book AND projection = 'balances')`,
        given.values,
      );
      const entries = new Map(found.rows.map(({ number, entry }) => [number, JSON.parse(entry) as Entry]));
      return wanted.map((_, number) => entries.get(number));
    },
  };
}

async function writeBalances(connection: Connection, commits: Commits): Promise<void> {
  const endings = commits.flatMap(({ book, changes }) =>
    changes.entries.flatMap(({ position, since }) =>
      since > position ? { book, position, until: since } : [],
    ),
  );
  for (const table of ['entries', 'postings'] as const) await endRows(connection, table, endings);
  await insertAll(connection, [
    ...dictionaryRows(commits),
    ...entryRows(commits),
    await textPageRows(connection, commits),
    insertion(
      { table: 'times', onConflict: replacing('recorded_at', ['position']) },
      { book: 'text', recorded_at: 'text', position: 'bigint' },
      commits.flatMap(({ book, changes }) =>
        [...changes.times].map(([time, position]) => ({ book, recorded_at: time, position })),
      ),
    ),
    insertion(
      { table: 'totals', onConflict: replacing('period, series', ['count', 'quantity', 'cost']) },
      { ...amountColumns, book: 'text', period: 'text', count: 'bigint' },
      await newTotals(connection, commits),
    ),
    insertion(
      { table: 'periods', onConflict: replacing('period', ['revision']) },
      { book: 'text', period: 'text', revision: 'bigint' },
      commits.flatMap(({ book, to, changes }) =>
        [...new Set(changes.totals.map(({ period }) => period))].map((period) => ({
          book,
          period,
          revision: to.position,
        })),
      ),
    ),
  ]);
}

function dictionaryRows(commits: Commits): Insertion[] {
  return [
    insertion(
      { table: 'catalog' },
      { book: 'text', since: 'bigint', ordinal: 'bigint', change: 'text' },
      commits.flatMap(({ book, changes }) =>
        changes.catalog.map(({ since, change }, ordinal) => ({
          book,
          since,
          ordinal,
          change: JSON.stringify(change),
        })),
      ),
    ),
    insertion(
      { table: 'series' },
      { book: 'text', id: 'bigint', since: 'bigint', traits: 'text' },
      commits.flatMap(({ book, changes }) =>
        changes.series.map(({ id, since, series }) => ({ book, id, since, traits: JSON.stringify(series) })),
      ),
    ),
  ];
}

function entryRows(commits: Commits): Insertion[] {
  const versions = commits.flatMap(({ book, changes }) => {
    // A version may be replaced by a later one of the same commit.
    const nextSince = new Map<number, number>();
    const ended = changes.entries
      .toReversed()
      .map(({ id, position, since, reverses = null, entry, postings }) => {
        const until = nextSince.get(position) ?? null;
        nextSince.set(position, since);
        return { book, id, position, since, until, reverses, entry: JSON.stringify(entry), postings };
      });
    return ended.reverse();
  });
  return [
    insertion(
      { table: 'entries' },
      { ...versionColumns, id: 'text', reverses: 'bigint', entry: 'text' },
      versions,
    ),
    insertion(
      { table: 'postings' },
      { ...versionColumns, ...amountColumns, date: 'text', ordinal: 'bigint' },
      versions.flatMap(({ book, position, since, until, postings }) =>
        postings.map(({ date, index: ordinal, series, quantity, cost }) => ({
          book,
          position,
          since,
          until,
          series,
          quantity,
          cost,
          date,
          ordinal,
        })),
      ),
    ),
  ];
}

async function textPageRows(connection: Connection, commits: Commits): Promise<Insertion> {
  const parts = commits.flatMap(({ book, changes }) => {
    const part = storedPartOf(changes);
    return part === undefined ? [] : { book, ...part };
  });
  const stored = new Map(parts.map(({ book }) => [book, [] as { position: number; entry: string }[]]));
  if (parts.length > 0) {
    const given = givenRows({ book: 'text', after: 'bigint', through: 'bigint' }, parts);
    const { rows } = await connection.query<{ book: string; position: number; entry: string }>(
      prepared(`SELECT held.* FROM ${given.table}, LATERAL (
         SELECT book, position, entry FROM entries WHERE book = given.book
         AND position > given.after AND position <= given.through AND since = position OFFSET 0) held`),
      given.values,
    );
    for (const row of rows) stored.get(row.book)?.push(row);
  }
  return insertion(
    { table: 'text_pages' },
    { book: 'text', page: 'bigint', earliest: 'text', latest: 'text', filters: 'bytea' },
    commits.flatMap(({ book, changes }) =>
      filledPages(changes, stored.get(book) ?? []).map((page) => ({ book, ...page })),
    ),
  );
}

/** Amounts are added here, by the same code as everywhere else. The checkpoints' locks keep others out meanwhile. */
async function newTotals(connection: Connection, commits: Commits): Promise<BookTotal[]> {
  const changes = commits.flatMap(({ book, changes: { totals } }) =>
    totals.map(({ period, series, count, quantity, cost }) => ({
      book,
      period,
      series,
      count,
      quantity,
      cost,
    })),
  );
  if (changes.length === 0) return [];
  const keys = givenRows({ book: 'text', period: 'text', series: 'bigint' }, changes);
  const { rows } = await connection.query<BookTotal>(
    prepared(`SELECT held.* FROM ${keys.table}, LATERAL (
       SELECT * FROM totals WHERE book = given.book AND period = given.period AND series = given.series LIMIT 1) AS held`),
    keys.values,
  );
  const keyOf = ({ book, period, series }: BookTotal): string => `${book} ${period} ${series}`;
  const stored = new Map(rows.map((row) => [keyOf(row), row]));
  for (const change of changes) {
    const before = stored.get(keyOf(change));
    if (before === undefined) continue;
    change.count += before.count;
    change.quantity = add(before.quantity, change.quantity);
    change.cost = change.cost === '0' ? before.cost : add(before.cost, change.cost);
  }
  return changes;
}

function replacing(key: string, columns: string[]): string {
  return `ON CONFLICT (book, ${key}) DO UPDATE SET ${columns.map((name) => `${name} = excluded.${name}`).join(', ')}`;
}
