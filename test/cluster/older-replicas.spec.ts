/** Services of release 0.1.0 may not run beside today's. Their statements here are as that release sends them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { openPostgresEventStore } from '@counterfoil/event-store/postgres';
import { openPublishedPositions } from '@counterfoil/messaging/postgres';
import { Postgres } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Client } from 'pg';
import { releasesFolder } from '../compatibility/release/exchanges';
import { eventually } from '../support/waiting';
import { closedAfterAll, startPostgres } from './support/servers';

const parts = closedAfterAll();

const releasedStatements = [
  ['SELECT head FROM streams WHERE book = $1', ['new']],
  ['INSERT INTO streams VALUES ($1, cardinality($2::text[])) ON CONFLICT DO NOTHING', ['new', ['line']]],
  [
    'UPDATE streams SET head = head + cardinality($3::text[]) WHERE book = $1 AND head = $2::bigint',
    ['new', 1, ['line']],
  ],
  ['SELECT position, hash, claimed FROM published WHERE topic = $1 AND book = $2', ['events', 'new']],
  [
    `INSERT INTO checkpoints VALUES ($1, $2, $3, $4, $5) ON CONFLICT (book, projection) DO UPDATE
     SET position = $3, hash = $4, revision = greatest(checkpoints.revision, $5)`,
    ['new', 'balances', 1, 'hash', 0],
  ],
];

it('upgrades only once they are gone, and then takes no statement from one that was missed', async () => {
  const url = await (await startPostgres(parts)).createDatabase();
  const connect = async (name) => {
    const client = new Client({ connectionString: url, application_name: name });
    await client.connect();
    parts.onClose(() => client.end());
    return client;
  };
  const [older, missed] = [await connect('counterfoil'), await connect('a name from its URL')];
  await older.query(gunzipSync(readFileSync(join(releasesFolder, '0.1.0', 'cluster.sql.gz'))).toString());
  await missed.query('SET search_path = counterfoil');
  const outcomes = async () => {
    const found = [];
    for (const statement of releasedStatements) {
      await missed.query('BEGIN');
      found.push(
        await missed.query(...statement).then(
          () => 'taken',
          () => 'refused',
        ),
      );
      await missed.query('ROLLBACK');
    }
    return found;
  };

  const database = parts.own(new Postgres(url, 2));
  await expect(openPostgresEventStore(database)).rejects.toThrow('services of release 0.1.0 are connected');
  expect(await outcomes()).toEqual(Array(5).fill('taken'));

  await older.end();
  const log = await eventually(() => openPostgresEventStore(database));
  await Promise.all([openPostgresReadModels(database), openPublishedPositions(database)]);
  expect(await outcomes()).toEqual(Array(5).fill('refused'));
  expect((await log.movedSince(undefined)).heads.size).toBeGreaterThan(0);
});
