import { closeSync, openSync } from 'node:fs';
import { isDamage, openDurable, settle, type Schema, type SqliteDatabase } from '@counterfoil/sqlite';
import { InputError } from '@counterfoil/text';
import { AttachmentStore } from '../attachment-store';

const schema: Schema = {
  version: 1,
  definition: `
    CREATE TABLE attachment_parts (
      book TEXT NOT NULL, id TEXT NOT NULL, part INTEGER NOT NULL, bytes BLOB NOT NULL,
      PRIMARY KEY (book, id, part)
    ) STRICT`,
};

export function openSqliteAttachmentStore(file: string): AttachmentStore {
  const database = open(file);
  const write = database.prepare(
    `INSERT INTO attachment_parts VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET bytes = excluded.bytes WHERE bytes <> excluded.bytes`,
  );
  const read = database
    .prepare<unknown[], Buffer>('SELECT bytes FROM attachment_parts WHERE book = ? AND id = ? AND part = ?')
    .pluck();
  return new AttachmentStore({
    write: (...row) => settle(() => void write.run(...row)),
    read: (...key) => settle(() => read.get(...key)),
    close: () => settle(() => void database.close()),
  });
}

function open(file: string): SqliteDatabase {
  try {
    // SQLite gives its side files the same mode.
    closeSync(openSync(file, 'a', 0o600));
    return openDurable(file, schema);
  } catch (error) {
    const advice = isDamage(error)
      ? '. Move it away, and "counterfoil restore" brings the attachments back from a backup'
      : '';
    throw new InputError(`cannot open ${file}: ${(error as Error).message}${advice}`);
  }
}
