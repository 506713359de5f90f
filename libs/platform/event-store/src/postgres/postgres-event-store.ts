import { binaryArray, migrate, type Migrations, type Postgres } from '@counterfoil/postgres';
import { checkGapless, type EventStore } from '../event-store';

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
  ],
};

const channel = 'counterfoil_log';

/** One statement, so one transaction. The lock on the stream's row makes a book's commit order its position order. */
const appendAfter = (moveHead: string): string => `
  WITH moved AS (${moveHead} RETURNING book),
       written AS (
         INSERT INTO events SELECT book, $2::bigint + number, line
         FROM moved, unnest($3::text[]) WITH ORDINALITY AS given (line, number))
  SELECT pg_notify('${channel}', book) FROM moved`;
const appendFirst = appendAfter(
  'INSERT INTO streams VALUES ($1, cardinality($3::text[])) ON CONFLICT DO NOTHING',
);
const appendNext = appendAfter(
  'UPDATE streams SET head = head + cardinality($3::text[]) WHERE book = $1 AND head = $2::bigint',
);

/** The database stays its opener's to close. */
export async function openPostgresEventStore(database: Postgres): Promise<EventStore> {
  await migrate(database, migrations);
  const head = async (book: string): Promise<number> =>
    (await database.query<{ head: number }>('SELECT head FROM streams WHERE book = $1', [book])).rows[0]
      ?.head ?? 0;

  return {
    async append(book, expectedPosition, events) {
      checkGapless(expectedPosition, events);
      if (events.length === 0) return (await head(book)) === expectedPosition ? 'appended' : 'conflict';
      const { rowCount } = await database.query(expectedPosition === 0 ? appendFirst : appendNext, [
        book,
        expectedPosition,
        binaryArray(
          'text',
          events.map(({ line }) => line),
        ),
      ]);
      return rowCount === 1 ? 'appended' : 'conflict';
    },
    async read(book, after, limit) {
      // Positions have no gaps, and a closed range is cheap whichever plan is chosen.
      const { rows } = await database.query<{ line: string }>(
        'SELECT line FROM events WHERE book = $1 AND position > $2 AND position <= $3 ORDER BY position',
        [book, after, after + limit],
      );
      return rows.map(({ line }) => line);
    },
    head,
    async heads() {
      const { rows } = await database.query<{ book: string; head: number }>('SELECT book, head FROM streams');
      return new Map(rows.map((row) => [row.book, row.head]));
    },
    watch: (listener) => database.listen(channel, listener),
    close: () => Promise.resolve(),
  };
}
