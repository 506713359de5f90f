import {
  binaryArray,
  migrate,
  noticeOf,
  prepared,
  watchBooks,
  type Migrations,
  type Postgres,
} from '@counterfoil/postgres';
import { checkGapless, type Append, type AppendOutcome, type EventStore, type Span } from '../event-store';
import { movedSince } from './moves';

const migrations: Migrations = {
  part: 'event log',
  steps: [
    // A line is text, because jsonb would respell what was hashed.
    `CREATE TABLE streams (book text COLLATE "C" PRIMARY KEY, head bigint NOT NULL);
     CREATE TABLE events (
       book text COLLATE "C", position bigint, line text NOT NULL, PRIMARY KEY (book, position)
     );
     CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql
       AS $$ BEGIN RAISE EXCEPTION 'The log is append-only'; END $$;
     CREATE TRIGGER events_are_not_changed BEFORE UPDATE OR DELETE OR TRUNCATE ON events
       FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()`,
    // Release 0.1.0 does not set `moved_by`. For want of that and of `head`, it can neither append nor answer.
    `ALTER TABLE streams RENAME head TO last_position;
     ALTER TABLE streams ADD moved_by xid8 NOT NULL DEFAULT '0';
     ALTER TABLE streams ALTER moved_by DROP DEFAULT;
     CREATE INDEX streams_by_move ON streams (moved_by)`,
  ],
};

const channel = 'counterfoil_appends';

/**
 * One statement, so one transaction. The lock on a stream's row makes a book's commit order its position order.
 * `IS TRUE` has the books looked up in a hash table, where a join might loop over them for each event.
 * It gives the books that it moved, and those that are plainly not where they were expected.
 */
const appendStatement = (whenLocked: string): string => `
  WITH given AS (SELECT * FROM unnest($1::text[], $2::bigint[], $3::bigint[]) AS given (book, expected, last)),
       seen AS (SELECT given.*, coalesce((SELECT last_position FROM streams WHERE book = given.book), 0) AS head FROM given),
       held AS (
         SELECT seen.book, seen.last FROM seen, LATERAL (
           SELECT FROM streams WHERE book = seen.book AND last_position = seen.expected FOR UPDATE ${whenLocked}) locked),
       moved AS (
         INSERT INTO streams SELECT book, last, pg_current_xact_id() FROM (
           SELECT * FROM held UNION ALL SELECT book, last FROM seen WHERE expected = 0 AND head = 0) free ORDER BY book
         ON CONFLICT (book) DO UPDATE SET last_position = excluded.last_position, moved_by = excluded.moved_by
           WHERE streams.book IN (SELECT book FROM held)
         RETURNING book),
       written AS (
         INSERT INTO events SELECT * FROM unnest($4::text[], $5::bigint[], $6::text[]) AS event (book, position, line)
         WHERE (book IN (SELECT book FROM moved)) IS TRUE)
  SELECT ARRAY(SELECT book FROM moved) AS moved, ARRAY(SELECT book FROM seen WHERE head <> expected) AS elsewhere,
         ${noticeOf(channel, 'moved')}`;
const [appendWaiting, appendSkipping] = [appendStatement(''), appendStatement('SKIP LOCKED')];

/** The database stays its opener's to close. */
export async function openPostgresEventStore(database: Postgres): Promise<EventStore> {
  await migrate(database, migrations);

  async function heads(books?: string[]): Promise<Map<string, number>> {
    const { rows } = await database.query<{ book: string; last_position: number }>(
      `SELECT book, last_position FROM streams ${books ? 'WHERE book = ANY ($1)' : ''}`,
      books && [books],
    );
    return new Map(rows.map((row) => [row.book, row.last_position]));
  }
  const head = async (book: string): Promise<number> => (await heads([book])).get(book) ?? 0;

  return {
    async append(book, expectedPosition, events) {
      if (events.length === 0) return (await head(book)) === expectedPosition ? 'appended' : 'conflict';
      const [outcome] = await write(database, appendWaiting, [{ book, expectedPosition, events }]);
      return outcome === 'appended' ? outcome : 'conflict';
    },
    appendMany: (appends) => write(database, appendSkipping, appends),
    async read(book, after, limit) {
      // Positions have no gaps, and a closed range is cheap whichever plan is chosen.
      const { rows } = await database.query<{ line: string }>(
        'SELECT line FROM events WHERE book = $1 AND position > $2 AND position <= $3 ORDER BY position',
        [book, after, after + limit],
      );
      return rows.map(({ line }) => line);
    },
    readMany: (spans) => readMany(database, spans),
    head,
    heads,
    movedSince: (cursor) => movedSince(database, cursor),
    watch: (listener) => watchBooks(database, channel, listener),
    close: () => Promise.resolve(),
  };
}

async function write(
  database: Postgres,
  statement: string,
  appends: Append[],
): Promise<(AppendOutcome | 'busy')[]> {
  // A statement can move a row only once.
  const byBook = new Map<string, Append>();
  for (const append of appends) {
    checkGapless(append.expectedPosition, append.events);
    if (append.events.length > 0 && !byBook.has(append.book)) byBook.set(append.book, append);
  }
  const tried = [...byBook.values()];
  const sealed = tried.flatMap(({ events }) => events);
  const { rows } = await database.query<{ moved: string[]; elsewhere: string[] }>(prepared(statement), [
    binaryArray('text', [...byBook.keys()]),
    binaryArray(
      'bigint',
      tried.map(({ expectedPosition }) => expectedPosition),
    ),
    binaryArray(
      'bigint',
      tried.map(({ expectedPosition, events }) => expectedPosition + events.length),
    ),
    binaryArray(
      'text',
      tried.flatMap(({ book, events }) => events.map(() => book)),
    ),
    binaryArray(
      'bigint',
      sealed.map(({ event }) => event.position),
    ),
    binaryArray(
      'text',
      sealed.map(({ line }) => line),
    ),
  ]);
  const [moved, elsewhere] = [new Set(rows[0]?.moved), new Set(rows[0]?.elsewhere)];
  return appends.map((append) => {
    if (byBook.get(append.book) !== append) return 'busy';
    return moved.has(append.book) ? 'appended' : elsewhere.has(append.book) ? 'conflict' : 'busy';
  });
}

async function readMany(database: Postgres, spans: Span[]): Promise<string[][]> {
  const { rows } = await database.query<{ span: number; line: string }>(
    prepared(`SELECT span, line FROM unnest($1::text[], $2::bigint[], $3::bigint[]) WITH ORDINALITY AS given (book, after, last, span),
       LATERAL (SELECT position, line FROM events
                WHERE book = given.book AND position > given.after AND position <= given.last OFFSET 0) held
     ORDER BY span, position`),
    [
      binaryArray(
        'text',
        spans.map(({ book }) => book),
      ),
      binaryArray(
        'bigint',
        spans.map(({ after }) => after),
      ),
      binaryArray(
        'bigint',
        spans.map(({ after, limit }) => after + limit),
      ),
    ],
  );
  const found = spans.map((): string[] => []);
  for (const { span, line } of rows) found[span - 1]?.push(line);
  return found;
}
