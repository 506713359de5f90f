import type { Entry } from '@counterfoil/ledger';
import { add } from '@counterfoil/money';
import { givenRows, insertRows, type Connection, type Postgres } from '@counterfoil/postgres';
import { readWholeDictionary } from '@counterfoil/read-models';
import { endRows, openPostgresProjectionStore, snapshotsOf } from '@counterfoil/read-models/postgres';
import {
  balanceTables,
  revisionOf,
  type BalanceChanges,
  type BalanceStore,
  type EntryVersion,
  type TotalChange,
} from './rows';

const versionColumns = { position: 'bigint', since: 'bigint', until: 'bigint' } as const;
const amountColumns = { series: 'bigint', quantity: 'text', cost: 'text' } as const;

export async function openPostgresBalanceStore(database: Postgres): Promise<BalanceStore> {
  const inSnapshot = snapshotsOf(database);
  return {
    ...(await openPostgresProjectionStore(database, balanceTables, writeBalances)),
    dictionary: (book) => inSnapshot((queries) => readWholeDictionary(queries, book)),
    async entryAsOf(book, position, asOf) {
      const { rows } = await database.query<{ entry: string }>(
        `SELECT entry FROM entries WHERE book = $1 AND position = $2 AND since <= $3 AND (until IS NULL OR until > $3)
           AND $3 <= (SELECT position FROM checkpoints WHERE book = $1 AND projection = 'balances')`,
        [book, position, asOf],
      );
      return rows[0] && (JSON.parse(rows[0].entry) as Entry);
    },
  };
}

async function writeBalances(
  connection: Connection,
  book: string,
  changes: BalanceChanges,
  reached: number,
): Promise<number> {
  await insertRows(
    connection,
    { table: 'catalog', book },
    { since: 'bigint', ordinal: 'bigint', change: 'text' },
    changes.catalog.map(({ since, change }, ordinal) => ({ since, ordinal, change: JSON.stringify(change) })),
  );
  await insertRows(
    connection,
    { table: 'series', book },
    { id: 'bigint', since: 'bigint', traits: 'text' },
    changes.series.map(({ id, since, series }) => ({ id, since, traits: JSON.stringify(series) })),
  );
  await insertRows(
    connection,
    { table: 'times', book, onConflict: replacing('recorded_at', ['position']) },
    { recorded_at: 'text', position: 'bigint' },
    [...changes.times].map(([time, position]) => ({ recorded_at: time, position })),
  );
  await writeEntries(connection, book, changes.entries);
  await addTotals(connection, book, changes.totals);
  await insertRows(
    connection,
    { table: 'periods', book, onConflict: replacing('period', ['revision']) },
    { period: 'text', revision: 'bigint' },
    [...new Set(changes.totals.map(({ period }) => period))].map((period) => ({ period, revision: reached })),
  );
  return revisionOf(changes);
}

async function writeEntries(connection: Connection, book: string, versions: EntryVersion[]): Promise<void> {
  const endings = versions.flatMap(({ position, since }) =>
    since > position ? { position, until: since } : [],
  );
  for (const table of ['entries', 'postings'] as const) await endRows(connection, { table, book }, endings);

  // A version may be replaced by a later one of the same commit.
  const nextSince = new Map<number, number>();
  const ended = versions.toReversed().map(({ id, position, since, reverses = null, entry, postings }) => {
    const until = nextSince.get(position) ?? null;
    nextSince.set(position, since);
    return { id, position, since, until, reverses, entry: JSON.stringify(entry), postings };
  });
  ended.reverse();
  await insertRows(
    connection,
    { table: 'entries', book },
    { ...versionColumns, id: 'text', reverses: 'bigint', entry: 'text' },
    ended,
  );
  await insertRows(
    connection,
    { table: 'postings', book },
    { ...versionColumns, ...amountColumns, date: 'text', ordinal: 'bigint' },
    ended.flatMap(({ position, since, until, postings }) =>
      postings.map(({ date, index: ordinal, series, quantity, cost }) => ({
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
  );
}

/** Amounts are added here, by the same code as everywhere else. The caller's lock keeps others out meanwhile. */
async function addTotals(connection: Connection, book: string, changes: TotalChange[]): Promise<void> {
  if (changes.length === 0) return;
  const keys = givenRows({ period: 'text', series: 'bigint' }, changes);
  const { rows } = await connection.query<TotalChange>(
    `SELECT held.* FROM ${keys.table}, LATERAL (
       SELECT * FROM totals WHERE book = $1 AND period = given.period AND series = given.series LIMIT 1) AS held`,
    [book, ...keys.values],
  );
  const keyOf = ({ period, series }: TotalChange): string => `${period} ${series}`;
  const stored = new Map(rows.map((row) => [keyOf(row), row]));
  await insertRows(
    connection,
    { table: 'totals', book, onConflict: replacing('period, series', ['count', 'quantity', 'cost']) },
    { ...amountColumns, period: 'text', count: 'bigint' },
    changes.map((change) => {
      const before = stored.get(keyOf(change));
      if (before === undefined) return change;
      const cost = change.cost === '0' ? before.cost : add(before.cost, change.cost);
      return {
        ...change,
        count: before.count + change.count,
        quantity: add(before.quantity, change.quantity),
        cost,
      };
    }),
  );
}

function replacing(key: string, columns: string[]): string {
  return `ON CONFLICT (book, ${key}) DO UPDATE SET ${columns.map((name) => `${name} = excluded.${name}`).join(', ')}`;
}
