import type { Entry } from '@counterfoil/ledger';
import { add } from '@counterfoil/money';
import { readWholeDictionaries } from '@counterfoil/read-models';
import type { ProjectionFile, RowWriter } from '@counterfoil/read-models/sqlite';
import { settle, type SqliteDatabase } from '@counterfoil/sqlite';
import { filledPages, storedPartOf } from '../text-pages';
import { bulkInsert } from './bulk-insert';
import { balanceTables, revisionOf, type BalanceChanges, type BalanceStore, type EntryVersion } from './rows';

export function sqliteBalanceStore(file: ProjectionFile): BalanceStore {
  const selectEntry = file.database
    .prepare<{ book: string; position: number; asOf: number }, string>(
      `SELECT entry FROM entries WHERE book = $book AND position = $position
       AND since <= $asOf AND (until IS NULL OR until > $asOf)
       AND $asOf <= (SELECT position FROM checkpoints WHERE book = $book AND projection = 'balances')`,
    )
    .pluck();
  return {
    ...file.storeOf(balanceTables, balanceWriter(file.database)),
    dictionaries: (books) => file.inSnapshot((queries) => readWholeDictionaries(queries, books)),
    entriesAsOf: (wanted) =>
      settle(() =>
        wanted.map((one) => {
          const entry = selectEntry.get(one);
          return entry === undefined ? undefined : (JSON.parse(entry) as Entry);
        }),
      ),
  };
}

/** More would outlive a collection of garbage. */
const entriesPerWrite = 256;

function entryWriter(database: SqliteDatabase): (book: string, versions: EntryVersion[]) => void {
  const insertEntries = bulkInsert(database, 'entries', 7);
  const insertPostings = bulkInsert(database, 'postings', 9);
  const endVersion = ['entries', 'postings INDEXED BY postings_as_recorded'].map((table) =>
    database.prepare(`UPDATE ${table} SET until = ? WHERE book = ? AND position = ? AND until IS NULL`),
  );
  return (book, versions) => {
    const [entryValues, postingValues]: [unknown[], unknown[]] = [[], []];
    const write = (): void => {
      insertEntries(entryValues.splice(0));
      insertPostings(postingValues.splice(0));
    };
    for (const [at, { id, position, since, entry, reverses, postings }] of versions.entries()) {
      // The version that this one ends may be among those that wait.
      if (since > position || at % entriesPerWrite === 0) write();
      if (since > position) for (const end of endVersion) end.run(since, book, position);
      entryValues.push(book, position, since, null, id, reverses ?? null, JSON.stringify(entry));
      for (const { date, index, series, quantity, cost } of postings)
        postingValues.push(book, date, position, index, since, null, series, quantity, cost);
    }
    write();
  };
}

function balanceWriter(database: SqliteDatabase): RowWriter<BalanceChanges> {
  database.function('decimal_add', { deterministic: true }, (left: string, right: string) =>
    add(left, right),
  );
  const insertChange = database.prepare('INSERT INTO catalog VALUES (?, ?, ?, ?)');
  const insertSeries = database.prepare('INSERT INTO series VALUES (?, ?, ?, ?)');
  const noteTime = database.prepare('INSERT OR REPLACE INTO times VALUES (?, ?, ?)');
  const writeEntries = entryWriter(database);
  const addTotals = bulkInsert(
    database,
    'totals',
    6,
    `ON CONFLICT DO UPDATE
    SET count = count + excluded.count, quantity = decimal_add(quantity, excluded.quantity),
        cost = CASE excluded.cost WHEN '0' THEN cost ELSE decimal_add(cost, excluded.cost) END`,
  );

  const selectPosted = database.prepare<[string, number, number], { position: number; entry: string }>(
    'SELECT position, entry FROM entries WHERE book = ? AND position > ? AND position <= ? AND since = position',
  );
  const insertPage = database.prepare('INSERT INTO text_pages VALUES (?, ?, ?, ?, ?)');
  const notePeriod = database.prepare('INSERT OR REPLACE INTO periods VALUES (?, ?, ?)');

  return (book, changes, reached) => {
    for (const [ordinal, { since, change }] of changes.catalog.entries()) {
      insertChange.run(book, since, ordinal, JSON.stringify(change));
    }
    for (const { id, since, series } of changes.series)
      insertSeries.run(book, id, since, JSON.stringify(series));
    for (const [time, position] of changes.times) noteTime.run(book, time, position);
    writeEntries(book, changes.entries);
    const part = storedPartOf(changes);
    const stored = part === undefined ? [] : selectPosted.all(book, part.after, part.through);
    for (const { page, earliest, latest, filters } of filledPages(changes, stored))
      insertPage.run(book, page, earliest, latest, filters);
    const totals: unknown[] = [];
    for (const { period, series, count, quantity, cost } of changes.totals)
      totals.push(book, period, series, count, quantity, cost);
    addTotals(totals);
    for (const period of new Set(changes.totals.map((total) => total.period)))
      notePeriod.run(book, period, reached);
    return revisionOf(changes);
  };
}
