import { Scheduler } from '@counterfoil/command';
import { createDocumentProjector } from '@counterfoil/document-projector';
import { openPostgresEventStore, openPostgresSnapshotStore } from '@counterfoil/event-store/postgres';
import { Postgres } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { saveSchedule } from '@counterfoil/schedules';
import { openPostgresProjectionStores } from '../../apps/cli/src/cluster-projections';
import { transfer } from '../support/books';
import { replicaOn } from '../support/replica';
import { closedAfterEach } from '../support/scratch';
import { eventually } from '../support/waiting';
import { closedAfterAll, startPostgres } from './support/servers';

const parts = closedAfterAll();
const own = closedAfterEach();

it('three replicas on PostgreSQL find a schedule that is due, and post each date once', async () => {
  const url = await (await startPostgres(parts)).createDatabase();
  const database = () => own(new Postgres(url, 4));
  const failures = [];
  const options = { now: () => new Date('2026-01-30T00:00:00Z'), log: (error) => failures.push(error) };
  const replica = async () =>
    own(
      replicaOn(
        await openPostgresEventStore(database()),
        await openPostgresSnapshotStore(database()),
        options,
      ),
    );
  const replicas = [await replica(), await replica(), await replica()];
  const daily = {
    name: 'Rent',
    start: '2026-01-01',
    every: 'day',
    entry: { postings: transfer('1').postings },
  };
  await replicas[0].open();
  await replicas[0].send({ run: (work) => saveSchedule(work, undefined, daily) });

  const log = await openPostgresEventStore(database());
  const projector = createDocumentProjector(log, (await openPostgresProjectionStores(database())).records);
  const readModels = await openPostgresReadModels(database());
  await projector.catchUp('b');
  const schedulers = replicas.map(({ commands }) => own(new Scheduler(commands, readModels)));
  await eventually(async () => {
    await projector.catchUp('b');
    expect(await readModels.booksDue('2026-01-30T23:59:59.999Z')).toEqual([]);
  }, 60_000);
  await Promise.all(schedulers.map((scheduler) => scheduler.close()));

  const entries = (await log.read('b', 0, 1_000))
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'EntryPosted');
  expect(entries.map(({ data }) => Number(data.date.slice(8)))).toEqual(
    Array.from({ length: 30 }, (_, at) => at + 1),
  );
  expect([failures, await readModels.booksDue('2026-01-31T00:00:00.000Z')]).toEqual([[], ['b']]);
});
