import type { Entry } from '@counterfoil/ledger';
import { add, momentOf } from '@counterfoil/money';
import { ChangeSignal, openDisposable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import { revisionOf, type BalanceChanges, type PriceChanges, type RecordRow } from '../rows';
import { readWholeDictionary } from '../sql/dictionary';
import { recordColumnNames, storedRecords } from '../sql/records';
import { tablesOf, type ProjectionName } from '../sql/tables';
import type { Checkpoint, ProjectionStore, ProjectionStores } from '../stores';
import { ReaderPool } from './reader-pool';
import { schema } from './schema';

/** Writes a book's rows, and returns the last position that changed its dictionary, or 0. */
type RowWriter<Changes> = (book: string, changes: Changes, position: number) => number;

export function openSqliteProjectionStores(file: string): ProjectionStores {
  const database = openDisposable(file, schema);
  const signal = new ChangeSignal(file);
  const pool = new ReaderPool(file);
  const selectEntry = database
    .prepare<{ book: string; position: number; asOf: number }, string>(
      `SELECT entry FROM entries WHERE book = $book AND position = $position
       AND since <= $asOf AND (until IS NULL OR until > $asOf)
       AND $asOf <= (SELECT position FROM checkpoints WHERE book = $book AND projection = 'balances')`,
    )
    .pluck();
  return {
    balances: {
      ...projectionStore(database, signal, 'balances', balanceWriter(database)),
      dictionary: (book) => pool.inSnapshot((queries) => readWholeDictionary(queries, book)),
      entryAsOf: (book, position, asOf) =>
        settle(() => {
          const entry = selectEntry.get({ book, position, asOf });
          return entry === undefined ? undefined : (JSON.parse(entry) as Entry);
        }),
    },
    prices: projectionStore(database, signal, 'prices', priceWriter(database)),
    records: projectionStore(database, signal, 'records', recordWriter(database)),
    async close() {
      signal.close();
      await pool.close();
      database.close();
    },
  };
}

function projectionStore<Changes>(
  database: SqliteDatabase,
  signal: ChangeSignal,
  name: ProjectionName,
  writeRows: RowWriter<Changes>,
): ProjectionStore<Changes> {
  const selectCheckpoint = database.prepare<[string, string], Checkpoint>(
    'SELECT position, hash FROM checkpoints WHERE book = ? AND projection = ?',
  );
  const selectPositions = database
    .prepare<[string], [string, number]>('SELECT book, position FROM checkpoints WHERE projection = ?')
    .raw();
  const moveCheckpoint = database.prepare(`
    INSERT INTO checkpoints VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET position = excluded.position, hash = excluded.hash, revision = max(revision, excluded.revision)`);

  const commit = database.transaction(
    (book: string, from: number, to: Checkpoint, changes: Changes): boolean => {
      if ((selectCheckpoint.get(book, name)?.position ?? 0) !== from) return false;
      moveCheckpoint.run(book, name, to.position, to.hash, writeRows(book, changes, to.position));
      return true;
    },
  );
  const reset = database.transaction((book: string): void => {
    for (const table of tablesOf[name]) database.prepare(`DELETE FROM ${table} WHERE book = ?`).run(book);
    database.prepare('DELETE FROM checkpoints WHERE book = ? AND projection = ?').run(book, name);
  });

  return {
    checkpoint: (book) => settle(() => selectCheckpoint.get(book, name)),
    positions: () => settle(() => new Map(selectPositions.all(name))),
    commit: (book, from, to, changes) =>
      settle(() => {
        const committed = commit.immediate(book, from, to, changes);
        if (committed) signal.send(book);
        return committed;
      }),
    reset: (book) => settle(() => reset.immediate(book)),
  };
}

function balanceWriter(database: SqliteDatabase): RowWriter<BalanceChanges> {
  database.function('decimal_add', { deterministic: true }, (left: string, right: string) =>
    add(left, right),
  );
  const insertChange = database.prepare('INSERT INTO catalog VALUES (?, ?, ?, ?)');
  const insertSeries = database.prepare('INSERT INTO series VALUES (?, ?, ?, ?)');
  const noteTime = database.prepare('INSERT OR REPLACE INTO times VALUES (?, ?, ?)');
  const insertEntry = database.prepare('INSERT INTO entries VALUES (?, ?, ?, NULL, ?, ?, ?)');
  const insertPosting = database.prepare('INSERT INTO postings VALUES (?, ?, ?, ?, ?, NULL, ?, ?, ?)');
  const endVersion = ['entries', 'postings INDEXED BY postings_as_recorded'].map((table) =>
    database.prepare(`UPDATE ${table} SET until = ? WHERE book = ? AND position = ? AND until IS NULL`),
  );
  const addTotal = database.prepare(`
    INSERT INTO totals VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET count = count + excluded.count, quantity = decimal_add(quantity, excluded.quantity),
        cost = CASE excluded.cost WHEN '0' THEN cost ELSE decimal_add(cost, excluded.cost) END`);

  const notePeriod = database.prepare('INSERT OR REPLACE INTO periods VALUES (?, ?, ?)');

  return (book, changes, reached) => {
    for (const [ordinal, { since, change }] of changes.catalog.entries()) {
      insertChange.run(book, since, ordinal, JSON.stringify(change));
    }
    for (const { id, since, series } of changes.series)
      insertSeries.run(book, id, since, JSON.stringify(series));
    for (const [time, position] of changes.times) noteTime.run(book, time, position);
    for (const { id, position, since, entry, reverses, postings } of changes.entries) {
      if (since > position) for (const end of endVersion) end.run(since, book, position);
      insertEntry.run(book, position, since, id, reverses ?? null, JSON.stringify(entry));
      for (const { date, index, series, quantity, cost } of postings) {
        insertPosting.run(book, date, position, index, since, series, quantity, cost);
      }
    }
    for (const { period, series, count, quantity, cost } of changes.totals) {
      addTotal.run(book, period, series, count, quantity, cost);
    }
    for (const period of new Set(changes.totals.map((total) => total.period)))
      notePeriod.run(book, period, reached);
    return revisionOf(changes);
  };
}

function priceWriter(database: SqliteDatabase): RowWriter<PriceChanges> {
  const insertPair = database.prepare('INSERT OR IGNORE INTO price_pairs VALUES (?, ?, ?, ?)');
  const insertPrice = database.prepare('INSERT INTO prices VALUES (?, ?, ?, NULL, ?, ?, ?, ?, ?)');
  const withdraw = database.prepare(
    'UPDATE prices SET until = ? WHERE book = ? AND position = ? AND until IS NULL',
  );
  return (book, { added, withdrawn }) => {
    for (const price of added) {
      const pair = [price.commodity, price.price.commodity, price.source];
      insertPair.run(book, ...pair);
      insertPrice.run(book, price.position, price.index, momentOf(price), ...pair, JSON.stringify(price));
    }
    for (const { position, until } of withdrawn) withdraw.run(until, book, position);
    return 0;
  };
}

function recordWriter(database: SqliteDatabase): RowWriter<RecordRow[]> {
  const end = database.prepare(
    'UPDATE records SET until = ? WHERE book = ? AND kind = ? AND id = ? AND until IS NULL',
  );
  const insert = database.prepare(
    `INSERT INTO records (book, ${recordColumnNames.join(', ')}) VALUES (?${', ?'.repeat(recordColumnNames.length)})`,
  );
  return (book, changes) => {
    const { rows, endings } = storedRecords(changes);
    for (const { kind, id, until } of endings) end.run(until, book, kind, id);
    for (const row of rows) insert.run(book, ...recordColumnNames.map((name) => row[name]));
    return 0;
  };
}
