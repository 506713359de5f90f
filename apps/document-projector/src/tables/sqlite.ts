import { packText } from '@counterfoil/event-store';
import type { ProjectionFile, RowWriter } from '@counterfoil/read-models/sqlite';
import type { SqliteDatabase } from '@counterfoil/sqlite';
import {
  recordColumnNames,
  recordTables,
  storedRecords,
  type RecordChanges,
  type RecordRow,
  type RecordStore,
} from './rows';
import { sqliteMemoStore, summaryWriter } from './sqlite-summaries';

export function sqliteRecordStore(file: ProjectionFile): RecordStore {
  const [writeRecords, writeSummaries] = [recordWriter(file.database), summaryWriter(file.database)];
  const store = file.storeOf<RecordChanges>(recordTables, (book, { records, summaries }, position) => {
    writeSummaries(book, summaries);
    return writeRecords(book, records, position);
  });
  return { ...store, ...sqliteMemoStore(file.database) };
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
    for (const row of rows)
      insert.run(
        book,
        ...recordColumnNames.map((name) => (name === 'record' ? packText(row.record) : row[name])),
      );
    return 0;
  };
}
