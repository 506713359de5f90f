/** How the log's file holds events: a row each, with the line as text or, for records and documents, packed. */
import type { Schema, SqliteDatabase } from '@counterfoil/sqlite';
import type { SealedEvent } from '../chain';
import { packText, unpackText } from '../packing/packed-text';

export type StoredLine = string | Buffer;

/** Version 1 held only text. Its release refuses a file of another version, and so never meets a packed line. */
export const schema: Schema = {
  version: 2,
  definition: `
    CREATE TABLE streams (book TEXT PRIMARY KEY, head INTEGER NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE events (
      book TEXT NOT NULL, position INTEGER NOT NULL, line ANY NOT NULL, UNIQUE (book, position)
    ) STRICT;
    CREATE TRIGGER events_are_not_edited BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END;
    CREATE TRIGGER events_are_not_deleted BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END`,
  upgrade: allowPackedLines,
};

/**
 * Lifts the check that a line is text, in the way that SQLite's manual gives for dropping a constraint. No row is
 * read or written, so it takes no time on a long log, and a damaged page does not keep the other books shut.
 */
function allowPackedLines(database: SqliteDatabase): void {
  const edition = database.pragma('schema_version', { simple: true }) as number;
  database.unsafeMode(true).pragma('writable_schema = ON');
  const { changes } = database
    .prepare(
      `UPDATE sqlite_schema SET sql = replace(sql, 'line TEXT NOT NULL', 'line ANY NOT NULL')
       WHERE name = 'events' AND instr(sql, 'line TEXT NOT NULL')`,
    )
    .run();
  database.pragma(`schema_version = ${edition + 1}`);
  database.pragma('writable_schema = RESET');
  database.unsafeMode(false);
  if (changes !== 1)
    throw new Error(`${database.name} does not have the table of events that its version has`);
}

/** Plain entries stay text: they are short, and come by the hundred thousand in imports. */
export function storedLine({ event: { type, data }, line }: SealedEvent): StoredLine {
  const isOfDocument =
    type === 'EntryPosted' && (data as { document?: string } | null)?.document !== undefined;
  if (type !== 'RecordChanged' && !isOfDocument) return line;
  const packed = packText(line);
  // The log cannot be made again, so nothing goes into it that has not been seen to come back.
  return unpackText(packed) === line ? packed : line;
}

/** What cannot be unpacked becomes a line that is no event, so that every check of the log names its position. */
export function lineOf(stored: StoredLine): string {
  if (!Buffer.isBuffer(stored)) return String(stored);
  return unpackText(stored) ?? `unreadable packed line ${stored.toString('base64')}`;
}
