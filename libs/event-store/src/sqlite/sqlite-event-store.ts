import { ChangeSignal, openDurable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import type { SealedEvent } from '../chain';
import { checkGapless, type EventStore } from '../event-store';

const schema = {
  version: 1,
  definition: `
    CREATE TABLE streams (book TEXT PRIMARY KEY, head INTEGER NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE events (
      book TEXT NOT NULL, position INTEGER NOT NULL, line TEXT NOT NULL, UNIQUE (book, position)
    ) STRICT;
    CREATE TRIGGER events_are_not_edited BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END;
    CREATE TRIGGER events_are_not_deleted BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END`,
};

export function openSqliteEventStore(file: string): EventStore {
  const database: SqliteDatabase = openDurable(file, schema);
  const signal = new ChangeSignal(file);
  const selectHead = database.prepare<[string], number>('SELECT head FROM streams WHERE book = ?').pluck();
  const selectHeads = database.prepare<[], [string, number]>('SELECT book, head FROM streams').raw();
  const selectLines = database
    .prepare<[string, number, number], string>(
      'SELECT line FROM events WHERE book = ? AND position > ? ORDER BY position LIMIT ?',
    )
    .pluck();
  const insertEvent = database.prepare('INSERT INTO events VALUES (?, ?, ?)');
  const moveHead = database.prepare('INSERT OR REPLACE INTO streams VALUES (?, ?)');

  const append = database.transaction(
    (book: string, expectedPosition: number, events: SealedEvent[]): boolean => {
      if ((selectHead.get(book) ?? 0) !== expectedPosition) return false;
      checkGapless(expectedPosition, events);
      for (const { event, line } of events) insertEvent.run(book, event.position, line);
      if (events.length > 0) moveHead.run(book, expectedPosition + events.length);
      return true;
    },
  );

  return {
    append: (book, expectedPosition, events) =>
      settle(() => {
        if (!append.immediate(book, expectedPosition, events)) return 'conflict';
        signal.send(book);
        return 'appended';
      }),
    read: (book, after, limit) => settle(() => selectLines.all(book, after, limit)),
    head: (book) => settle(() => selectHead.get(book) ?? 0),
    heads: () => settle(() => new Map(selectHeads.all())),
    watch: (listener) => signal.listen(listener),
    close: () =>
      settle(() => {
        signal.close();
        database.close();
      }),
  };
}
