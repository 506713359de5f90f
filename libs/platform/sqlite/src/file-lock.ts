import Database from 'better-sqlite3';

/**
 * Takes a lock that the system releases when the process ends, however it ends.
 * Returns a function that releases it earlier, or undefined if another process has it.
 */
export function tryLock(file: string): (() => void) | undefined {
  const database = new Database(file, { timeout: 0 });
  try {
    database.pragma('journal_mode = MEMORY');
    database.exec('BEGIN EXCLUSIVE');
    return () => database.close();
  } catch (error) {
    database.close();
    if (error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
}
