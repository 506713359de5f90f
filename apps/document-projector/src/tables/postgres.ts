import { givenRows, insertRows, type Connection, type Postgres } from '@counterfoil/postgres';
import { openPostgresProjectionStore } from '@counterfoil/read-models/postgres';
import { recordColumnNames, recordTables, storedRecords, type RecordRow, type RecordStore } from './rows';

const columns = Object.fromEntries(
  recordColumnNames.map((name) => [name, name === 'since' || name === 'until' ? 'bigint' : 'text']),
) as { [Name in (typeof recordColumnNames)[number]]: Name extends 'since' | 'until' ? 'bigint' : 'text' };

export function openPostgresRecordStore(database: Postgres): Promise<RecordStore> {
  return openPostgresProjectionStore(database, recordTables, writeRecords);
}

export async function writeRecords(
  connection: Connection,
  book: string,
  changes: RecordRow[],
): Promise<number> {
  if (changes.length === 0) return 0;
  const { rows, endings } = storedRecords(changes);
  const given = givenRows({ kind: 'text', id: 'text', until: 'bigint' }, endings);
  // Only the primary key can find "the row before this key". Asked for an equal key, a planner with stale
  // statistics may take another index, and read all of the book's records for each one.
  await connection.query(
    `UPDATE records SET until = ended.until FROM (
       SELECT held.place, given.until FROM ${given.table}, LATERAL (
         SELECT ctid AS place, book, kind, id FROM records
         WHERE (book, kind, id, since) < ($1, given.kind, given.id, given.until)
         ORDER BY book DESC, kind DESC, id DESC, since DESC LIMIT 1) held
       WHERE (held.book, held.kind, held.id) = ($1, given.kind, given.id) OFFSET 0
     ) ended WHERE records.ctid = ended.place`,
    [book, ...given.values],
  );
  await insertRows(connection, { table: 'records', book }, columns, rows);
  return 0;
}
