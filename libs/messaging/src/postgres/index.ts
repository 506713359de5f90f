import { migrate, type Migrations, type Postgres } from '@counterfoil/postgres';
import { deliveryIdOf } from '../messages';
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
        rows.map(({ delivery, problem }) => [delivery, JSON.parse(problem) as object]),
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
