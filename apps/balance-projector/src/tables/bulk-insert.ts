import type { SqliteDatabase } from '@counterfoil/sqlite';

const rowsPerStatement = 32;

/** Inserts many rows with one statement, which takes half the time of a statement for each. */
export function bulkInsert(
  database: SqliteDatabase,
  table: string,
  columns: number,
  onConflict = '',
): (values: unknown[]) => void {
  const row = `(${Array<string>(columns).fill('?').join()})`;
  // Without OR FAIL, SQLite would keep a journal to undo the one statement. A failure undoes the whole transaction.
  const insertOf = (rows: number): string =>
    `INSERT OR FAIL INTO ${table} VALUES ${Array<string>(rows).fill(row).join()} ${onConflict}`;
  const [one, many] = [database.prepare(insertOf(1)), database.prepare(insertOf(rowsPerStatement))];
  const size = columns * rowsPerStatement;
  return (values) => {
    let at = 0;
    for (; at + size <= values.length; at += size) many.run(...values.slice(at, at + size));
    for (; at < values.length; at += columns) one.run(...values.slice(at, at + columns));
  };
}
