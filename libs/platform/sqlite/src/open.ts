import { rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';

export type SqliteDatabase = Database.Database;

export interface Schema {
  version: number;
  /** Creates the tables in an empty file. */
  definition: string;
  /** Brings a file of an earlier version up to this one. It runs in a transaction. */
  upgrade?: (database: SqliteDatabase, from: number) => void;
}

const busyTimeoutMs = 60_000;
const cacheKibibytes = 32_000;
/** Eight times the default, so that a page which every commit changes is copied out of the write-ahead log less often. */
const walPagesMax = 8_000;
/** Checking this much takes about a second. */
const checkedBytesMax = 256 * 2 ** 20;

/** Opens a file whose every commit reaches the disk before it returns. */
export function openDurable(file: string, schema: Schema): SqliteDatabase {
  const database = open(file, schema, 'FULL');
  if (database !== undefined) return database;
  throw new Error(`${file} was written by a later release of Counterfoil`);
}

/** Opens a file that can be derived again from the log. An unreadable or outdated one is started afresh. */
export function openDisposable(file: string, schema: Schema): SqliteDatabase {
  try {
    const database = open(file, schema, 'NORMAL');
    if (database !== undefined) return database;
  } catch (error) {
    if (!isDamage(error)) throw error;
  }
  removeDatabase(file);
  return openDisposable(file, schema);
}

/** Reads every page of a file that is not too large, as a query can pass over a damaged row without failing. */
export function isFoundDamaged(file: string): boolean {
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  if (size === undefined || size > checkedBytesMax) return false;
  const database = new Database(file, { timeout: busyTimeoutMs });
  try {
    return database.pragma('quick_check(1)', { simple: true }) !== 'ok';
  } catch (error) {
    if (!isDamage(error)) throw error;
    return true;
  } finally {
    database.close();
  }
}

/** Goes by the code alone, which is all that is left of an error that has crossed threads. */
export function isDamage(error: unknown): boolean {
  return /^SQLITE_(NOTADB|CORRUPT)/.test(String((error as { code?: unknown } | undefined)?.code));
}

export function openReader(file: string): SqliteDatabase {
  return new Database(file, { readonly: true, fileMustExist: true, timeout: busyTimeoutMs });
}

export function removeDatabase(file: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(file + suffix, { force: true });
}

/** Undefined if the file has another version of the schema. */
function open(file: string, schema: Schema, synchronous: 'FULL' | 'NORMAL'): SqliteDatabase | undefined {
  const database = new Database(file, { timeout: busyTimeoutMs });
  try {
    database.pragma('journal_mode = WAL');
    database.pragma(`synchronous = ${synchronous}`);
    database.pragma(`cache_size = -${cacheKibibytes}`);
    // On macOS a plain fsync leaves the data in the drive's cache.
    if (synchronous === 'FULL') database.pragma('fullfsync = ON');
    else database.pragma(`wal_autocheckpoint = ${walPagesMax}`);
    const version = (): number => database.pragma('user_version', { simple: true }) as number;
    const isBehind = (): boolean => version() < (schema.upgrade ? schema.version : 1);
    const bringUp = database.transaction(() => {
      if (!isBehind()) return;
      if (version() === 0) database.exec(schema.definition);
      else schema.upgrade?.(database, version());
      database.pragma(`user_version = ${schema.version}`);
    });
    if (isBehind()) bringUp.immediate();
    // Parses the schema, so that damage to it shows now.
    database.prepare('SELECT 1 FROM sqlite_schema');
    if (version() === schema.version) return database;
  } catch (error) {
    database.close();
    throw error;
  }
  database.close();
  return undefined;
}

/** The driver is synchronous and the ports are not: this turns what it throws into a rejection. */
export function settle<Result>(work: () => Result): Promise<Result> {
  return new Promise((resolve) => resolve(work()));
}
