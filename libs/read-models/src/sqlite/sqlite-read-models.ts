import { ChangeSignal, openDisposable } from '@counterfoil/sqlite';
import type { ReadModels } from '../read-models';
import { SqlReadModels } from '../sql/sql-read-models';
import { ReaderPool } from './reader-pool';
import { schema } from './schema';

export function openSqliteReadModels(file: string): ReadModels {
  // Read-only connections cannot create the file or its write-ahead log.
  const owner = openDisposable(file, schema);
  const pool = new ReaderPool(file);
  const signal = new ChangeSignal(file);
  return new SqlReadModels({
    inSnapshot: pool.inSnapshot,
    watch: (listener) => signal.listen(listener),
    async close() {
      signal.close();
      await pool.close();
      owner.close();
    },
  });
}
