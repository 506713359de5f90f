import type { ProblemDetails, RefusedMessage } from '@counterfoil/contract';
import { migrate, type Migrations, type Postgres } from '@counterfoil/postgres';
import { deliveryIdOf } from '../messages';
import { listedRefusalsMax, refusalRows, type RefusedMessages } from '../refused-messages';
import type { PublishedPositions, RefusalMemory } from '../stores';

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
  ],
};

export const refusalDaysMax = 30;

export async function openPublishedPositions(database: Postgres): Promise<PublishedPositions> {
  await migrate(database, migrations);
  return {
    async get(topic, book) {
      const select = 'SELECT position, hash, claimed FROM published WHERE topic = $1 AND book = $2';
      type Row = { position: number; hash: string; claimed: number | null };
      return (await database.query<Row>(select, [topic, book])).rows[0];
    },
    async all(topic) {
      const select = 'SELECT book, position FROM published WHERE topic = $1';
      const { rows } = await database.query<{ book: string; position: number }>(select, [topic]);
      return new Map(rows.map(({ book, position }) => [book, position]));
    },
    async claim(topic, book, after, end) {
      const { rows } = await database.query<{ claimed: number }>(
        `INSERT INTO published VALUES ($1, $2, 0, '', $4) ON CONFLICT (topic, book) DO UPDATE
         SET claimed = coalesce(published.claimed, $4) WHERE published.position = $3 RETURNING claimed`,
        [topic, book, after, end],
      );
      return rows[0]?.claimed;
    },
    async advance(topic, book, after, { position, hash }) {
      await database.query(
        `INSERT INTO published VALUES ($1, $2, $4, $5) ON CONFLICT (topic, book) DO UPDATE
         SET position = $4, hash = $5, claimed = NULL WHERE published.position = $3`,
        [topic, book, after, position, hash],
      );
    },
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
  return {
    async note(book, news) {
      const { removed, added } = refusalRows(news);
      await database.query('DELETE FROM refused WHERE book = $1 AND name = ANY ($2)', [book, removed]);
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
