import { migrate, watchBooks, type Postgres } from '@counterfoil/postgres';
import type { ReadModels } from '../read-models';
import { SqlReadModels } from '../sql/sql-read-models';
import { channel, migrations } from './schema';
import { queriesOf, snapshotsOf } from './snapshots';

/** The database stays its opener's to close. */
export async function openPostgresReadModels(database: Postgres): Promise<ReadModels> {
  await migrate(database, migrations);
  const queries = queriesOf(database);
  return new SqlReadModels({
    inSnapshot: snapshotsOf(database),
    alone: (work) => work(queries),
    watch: (listener) => watchBooks(database, channel, listener),
    close: () => Promise.resolve(),
  });
}
