import { givenRows, insertRows, type Connection, type Postgres } from '@counterfoil/postgres';
import type { Commit } from '@counterfoil/read-models';
import { openPostgresProjectionStore } from '@counterfoil/read-models/postgres';
import { postgresMemoStore, writeSummaries } from './postgres-summaries';
import {
  recordColumnNames,
  recordTables,
  storedRecords,
  type RecordChanges,
  type RecordRow,
  type RecordStore,
} from './rows';
import { hasSummaryRows } from './summary-rows';

const columns = Object.fromEntries(
  recordColumnNames.map((name) => [name, name === 'since' || name === 'until' ? 'bigint' : 'text']),
) as { [Name in (typeof recordColumnNames)[number]]: Name extends 'since' | 'until' ? 'bigint' : 'text' };

export async function openPostgresRecordStore(database: Postgres): Promise<RecordStore> {
  const store = await openPostgresProjectionStore<RecordChanges>(database, recordTables, {
    async write(connection, commits) {
      await writeRecords(
        connection,
        commits.map(({ book, changes }) => ({ book, changes: changes.records })),
      );
      await writeSummaries(
        connection,
        commits.map(({ book, changes }) => ({ book, ...changes.summaries })),
      );
    },
    hasRows: ({ records, summaries }) => records.length > 0 || hasSummaryRows(summaries),
  });
  return { ...store, ...postgresMemoStore(database) };
}

export async function writeRecords(
  connection: Connection,
  commits: Pick<Commit<RecordRow[]>, 'book' | 'changes'>[],
): Promise<void> {
  const stored = commits.map(({ book, changes }) => ({ book, ...storedRecords(changes) }));
  const rows = stored.flatMap(({ book, rows: own }) => own.map((row) => Object.assign(row, { book })));
  if (rows.length === 0) return;
  const given = givenRows(
    { book: 'text', kind: 'text', id: 'text', until: 'bigint' },
    stored.flatMap(({ book, endings }) => endings.map((ending) => Object.assign(ending, { book }))),
  );
  // Only the primary key can find "the row before this key". Asked for an equal key, a planner with stale
  // statistics may take another index, and read all of the book's records for each one.
  await connection.query(
    `UPDATE records SET until = ended.until FROM (
       SELECT held.place, given.until FROM ${given.table}, LATERAL (
         SELECT ctid AS place, book, kind, id FROM records
         WHERE (book, kind, id, since) < (given.book, given.kind, given.id, given.until)
         ORDER BY book DESC, kind DESC, id DESC, since DESC LIMIT 1) held
       WHERE (held.book, held.kind, held.id) = (given.book, given.kind, given.id) OFFSET 0
     ) ended WHERE records.ctid = ended.place`,
    given.values,
  );
  await insertRows(connection, { table: 'records' }, { ...columns, book: 'text' }, rows);
}
