import type { ProblemDetails, RefusedMessage } from '@counterfoil/contract';
import {
  countingRemovals,
  givenRows,
  migrate,
  prepared,
  removalsFrom,
  type Migrations,
  type Postgres,
} from '@counterfoil/postgres';
import { batched } from '@counterfoil/runtime';
import { deliveryIdOf } from '../messages';
import { listedRefusalsMax, refusalRows, type RefusedMessages } from '../refused-messages';
import type { PublishedPosition, PublishedPositions, RefusalMemory } from '../stores';

const migrations: Migrations = {
  part: 'messaging',
  steps: [
    `CREATE TABLE published (
       topic text COLLATE "C", book text COLLATE "C", position bigint NOT NULL, hash text NOT NULL,
       claimed bigint, PRIMARY KEY (topic, book));
     CREATE TABLE refusals (
       delivery text COLLATE "C" PRIMARY KEY, problem text NOT NULL, refused_at timestamptz NOT NULL DEFAULT now());
     CREATE INDEX refusals_by_age ON refusals (refused_at)`,
    `CREATE TABLE refused (
       book text COLLATE "C", name text COLLATE "C", turn bigint GENERATED ALWAYS AS IDENTITY, message text NOT NULL,
       PRIMARY KEY (book, name))`,
    // Without `claimed`, a relay of release 0.1.0 that still runs finds no position to publish from.
    `ALTER TABLE published RENAME claimed TO claimed_to; ${countingRemovals('published')}`,
  ],
};

export const refusalDaysMax = 30;
const namesPerStatement = 10_000;

const isStillAfter = '(published.book, published.position) IN (SELECT book, after FROM given)';
/** A position that was deleted meanwhile stays so, and its book is sent from the start. */
const isNewOrHeld =
  'after = 0 OR EXISTS (SELECT FROM published WHERE topic = $1 AND book = given.book OFFSET 0)';

export async function openPublishedPositions(database: Postgres): Promise<PublishedPositions> {
  await migrate(database, migrations);
  // Rows are locked in the order of their books, so that two replicas cannot wait for each other.
  return {
    async get(topic, books) {
      const { rows } = await database.query<PublishedPosition & { book: string }>(
        prepared(`SELECT held.* FROM unnest($2::text[]) AS given (book), LATERAL (
           SELECT book, position, hash, claimed_to AS claimed FROM published WHERE topic = $1 AND book = given.book OFFSET 0) held`),
        [topic, books],
      );
      return new Map(rows.map(({ book, ...saved }) => [book, saved]));
    },
    async claim(topic, runs) {
      if (runs.length === 0) return new Map();
      const rows = runs.map(({ book, after, end }) => ({ book, after, last: end }));
      const given = givenRows({ book: 'text', after: 'bigint', last: 'bigint' }, rows, 2);
      const claims = await database.query<{ book: string; claimed_to: number }>(
        prepared(`WITH given AS (SELECT * FROM ${given.table})
         INSERT INTO published SELECT $1, book, 0, '', last FROM given WHERE ${isNewOrHeld} ORDER BY book
         ON CONFLICT (topic, book) DO UPDATE SET claimed_to = coalesce(published.claimed_to, excluded.claimed_to)
         WHERE ${isStillAfter} RETURNING book, claimed_to`),
        [topic, ...given.values],
      );
      return new Map(claims.rows.map((row) => [row.book, row.claimed_to]));
    },
    async advance(topic, runs) {
      if (runs.length === 0) return;
      const given = givenRows({ book: 'text', after: 'bigint', position: 'bigint', hash: 'text' }, runs, 2);
      await database.query(
        prepared(`WITH given AS (SELECT * FROM ${given.table})
         INSERT INTO published SELECT $1, book, position, hash FROM given WHERE ${isNewOrHeld} ORDER BY book
         ON CONFLICT (topic, book) DO UPDATE SET position = excluded.position, hash = excluded.hash, claimed_to = NULL
         WHERE ${isStillAfter}`),
        [topic, ...given.values],
      );
    },
    removals: () => removalsFrom(database, 'published'),
    async forget(topic, book) {
      await database.query('DELETE FROM published WHERE topic = $1 AND book = $2', [topic, book]);
    },
  };
}

export async function openRefusalMemory(database: Postgres): Promise<RefusalMemory> {
  await migrate(database, migrations);
  return {
    async recall(messages) {
      const deliveries = messages.map(deliveryIdOf);
      const { rows } = await database.query<{ delivery: string; problem: string }>(
        'SELECT delivery, problem FROM refusals WHERE delivery = ANY ($1)',
        [deliveries],
      );
      const problems = new Map(
        rows.map(({ delivery, problem }) => [delivery, JSON.parse(problem) as ProblemDetails]),
      );
      return deliveries.map((delivery) => problems.get(delivery));
    },
    async remember(refusals) {
      if (refusals.length === 0) return;
      await database.query(
        `WITH forgotten AS (DELETE FROM refusals WHERE refused_at < now() - make_interval(days => $3))
         INSERT INTO refusals SELECT * FROM unnest($1::text[], $2::text[]) ON CONFLICT DO NOTHING`,
        [
          refusals.map(({ message }) => deliveryIdOf(message)),
          refusals.map(({ problem }) => JSON.stringify(problem)),
          refusalDaysMax,
        ],
      );
    },
  };
}

/** The database stays its opener's to close. */
export async function openPostgresRefusedMessages(database: Postgres): Promise<RefusedMessages> {
  await migrate(database, migrations);
  // Every book of an inbox batch has names to remove.
  const remove = batched(
    async (books: { book: string; names: string[] }[]) => {
      const rows = books.flatMap(({ book, names }) => names.map((name) => ({ book, name })));
      const given = givenRows({ book: 'text', name: 'text' }, rows);
      await database.query(
        `DELETE FROM refused WHERE (book, name) IN (SELECT * FROM ${given.table})`,
        given.values,
      );
      return books.map(() => undefined);
    },
    { sizeMax: namesPerStatement, sizeOf: ({ names }) => names.length },
  );
  return {
    async note(book, news) {
      const { removed, added } = refusalRows(news);
      await remove({ book, names: removed });
      if (added.length === 0) return;
      await database.query(
        'INSERT INTO refused (book, name, message) SELECT $1, * FROM unnest($2::text[], $3::text[]) ON CONFLICT DO NOTHING',
        [book, added.map(([name]) => name), added.map(([, message]) => message)],
      );
      await database.query(
        'DELETE FROM refused WHERE book = $1 AND turn <= (SELECT turn FROM refused WHERE book = $1 ORDER BY turn DESC OFFSET $2 LIMIT 1)',
        [book, listedRefusalsMax],
      );
    },
    async list(book) {
      const select = 'SELECT message FROM refused WHERE book = $1 ORDER BY turn DESC';
      return (await database.query<{ message: string }>(select, [book])).rows.map(
        ({ message }) => JSON.parse(message) as RefusedMessage,
      );
    },
    close: () => Promise.resolve(),
  };
}
