import { Unavailable, type Moves } from '@counterfoil/runtime';
import { ChangeSignal, isDamage, openDurable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import type { SealedEvent } from '../chain';
import { LogDamaged } from '../damage';
import { checkGapless, type Append, type EventStore } from '../event-store';
import { lineOf, schema, storedLine, type StoredLine } from './log-file';

export function openSqliteEventStore(file: string): EventStore {
  const database: SqliteDatabase = openDurable(file, schema);
  const signal = new ChangeSignal(file);
  const selectHead = database.prepare<[string], number>('SELECT head FROM streams WHERE book = ?').pluck();
  const selectHeads = database.prepare<[], [string, number]>('SELECT book, head FROM streams').raw();
  const selectLines = database
    .prepare<[string, number, number], StoredLine>(
      'SELECT line FROM events WHERE book = ? AND position > ? ORDER BY position LIMIT ?',
    )
    .pluck();
  const selectMoved = database
    .prepare<[number], [string, number]>(
      'SELECT book, max(position) FROM events NOT INDEXED WHERE rowid > ? GROUP BY book',
    )
    .raw();
  const selectLastRow = database.prepare<[], number | null>('SELECT max(rowid) FROM events').pluck();
  const insertEvent = database.prepare('INSERT INTO events VALUES (?, ?, ?)');
  const moveHead = database.prepare('INSERT OR REPLACE INTO streams VALUES (?, ?)');

  function write(book: string, expectedPosition: number, events: SealedEvent[]): boolean {
    if ((selectHead.get(book) ?? 0) !== expectedPosition) return false;
    checkGapless(expectedPosition, events);
    for (const sealed of events) insertEvent.run(book, sealed.event.position, storedLine(sealed));
    if (events.length > 0) moveHead.run(book, expectedPosition + events.length);
    return true;
  }
  const append = database.transaction(write);
  const appendMany = database.transaction((appends: Append[]) =>
    appends.map(({ book, expectedPosition, events }) => write(book, expectedPosition, events)),
  );

  function heads(books?: string[]): Map<string, number> {
    if (books === undefined) return new Map(selectHeads.all());
    const found = books.map((book): [string, number] => [book, selectHead.get(book) ?? 0]);
    return new Map(found.filter(([, head]) => head > 0));
  }

  /** There is one writer at a time and nothing is deleted, so rows are numbered in the order of their commits. */
  const movedSince = database.transaction((cursor: string | undefined): Moves => {
    const moved = cursor === undefined ? selectHeads.all() : selectMoved.all(Number(cursor));
    return { heads: new Map(moved), cursor: String(selectLastRow.get() ?? 0) };
  });

  /** Reads a row at a time after a failure, to find the first that is lost. */
  function read(book: string, after: number, limit: number): string[] {
    try {
      return selectLines.all(book, after, limit).map(lineOf);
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
        signal.send([book]);
        return 'appended';
      }),
    appendMany: (appends) =>
      settle(() => {
        const written = appendMany.immediate(appends);
        signal.send(appends.filter((_, index) => written[index]).map(({ book }) => book));
        return written.map((isWritten) => (isWritten ? 'appended' : 'conflict'));
      }),
    read: (book, after, limit) => settle(() => read(book, after, limit)),
    head: (book) => listed(() => selectHead.get(book) ?? 0),
    heads: (books) => listed(() => heads(books)),
    // Damage among the latest rows is one book's, and must not hide the moves of the others.
    movedSince: (cursor) =>
      listed(() => movedSince(cursor)).catch(() => listed(() => ({ heads: heads(), cursor: cursor ?? '0' }))),
    watch: (listener) => signal.listen(listener),
    close: () =>
      settle(() => {
        signal.close();
        database.close();
      }),
  };
}
