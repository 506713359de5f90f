import { Unavailable } from '@counterfoil/runtime';
import { ChangeSignal, isDamage, openDurable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import type { SealedEvent } from '../chain';
import { LogDamaged } from '../damage';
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

  /** Reads a row at a time after a failure, to find the first that is lost. */
  function read(book: string, after: number, limit: number): string[] {
    try {
      return selectLines.all(book, after, limit);
    } catch (error) {
      if (!isDamage(error)) throw error;
      if (limit === 1) throw new LogDamaged(book, after + 1, 'that part of the file is unreadable');
      for (let skipped = 0; skipped < limit; skipped++) read(book, after + skipped, 1);
      throw new Unavailable('the event store', error);
    }
  }

  /** Keeps damage to this file from being taken for damage to one that can be made again. */
  const listed = <Result>(work: () => Result): Promise<Result> =>
    settle(work).catch((error: unknown) => {
      throw isDamage(error) ? new Unavailable('the event store', error) : error;
    });

  return {
    append: (book, expectedPosition, events) =>
      settle(() => {
        if (!append.immediate(book, expectedPosition, events)) return 'conflict';
        signal.send(book);
        return 'appended';
      }),
    read: (book, after, limit) => settle(() => read(book, after, limit)),
    head: (book) => listed(() => selectHead.get(book) ?? 0),
    heads: () => listed(() => new Map(selectHeads.all())),
    watch: (listener) => signal.listen(listener),
    close: () =>
      settle(() => {
        signal.close();
        database.close();
      }),
  };
}
