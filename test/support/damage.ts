import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { firstPreviousHash, seal } from '@counterfoil/event-store';
import Database from 'better-sqlite3';

/** What a forger who can rewrite the whole log would do. Lines that are not events stay as they are. */
export function rehashed(lines) {
  let previousHash = firstPreviousHash;
  return lines.map((line) => {
    try {
      const sealed = seal({ ...JSON.parse(line), previousHash, hash: undefined });
      previousHash = sealed.event.hash;
      return sealed.line;
    } catch {
      return line;
    }
  });
}

/** Edits a SQLite file behind the back of whoever has it open. */
export function tamper(file, statement) {
  const database = new Database(file);
  database.exec(
    `DROP TRIGGER IF EXISTS events_are_not_edited; DROP TRIGGER IF EXISTS events_are_not_deleted; ${statement}`,
  );
  database.close();
}

export function overwrite(file, from = 0, to = statSync(file).size) {
  const descriptor = openSync(file, 'r+');
  writeSync(descriptor, Buffer.alloc(to - from, 0xa5), 0, to - from, from);
  closeSync(descriptor);
}

/** Where the pages of a table lie in a SQLite file. */
export function pagesOf(file, table) {
  const database = new Database(file);
  const pages = database
    .prepare("SELECT pgoffset, pgoffset + pgsize FROM dbstat WHERE name = ? AND pagetype = 'leaf'")
    .raw()
    .all(table);
  database.close();
  return pages;
}
