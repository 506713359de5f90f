import { migrate, type Postgres } from '@counterfoil/postgres';
import type { ReadModels } from '../read-models';
import { SqlReadModels } from '../sql/sql-read-models';
import { channel, migrations } from './schema';
import { snapshotsOf } from './snapshots';

/** The database stays its opener's to close. */
export async function openPostgresReadModels(database: Postgres): Promise<ReadModels> {
  await migrate(database, migrations);
  return new SqlReadModels({
    inSnapshot: snapshotsOf(database),
    watch: (listener) => database.listen(channel, listener),
    close: () => Promise.resolve(),
  });
}
