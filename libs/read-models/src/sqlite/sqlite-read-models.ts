import { ChangeSignal, isDamage, openDisposable, removeDatabase } from '@counterfoil/sqlite';
import { ReadModelsUnavailable, type ReadModels } from '../read-models';
import { SqlReadModels } from '../sql/sql-read-models';
import type { InSnapshot } from '../sql/tables';
import { ReaderPool } from './reader-pool';
import { schema } from './schema';

export interface SqliteReadModels extends ReadModels {
  /** Replaces the file with an empty one. Nothing else may have it open. */
  renew(): Promise<void>;
}

interface Readers {
  inSnapshot: InSnapshot;
  close(): Promise<void>;
}

/** `onDamage` hears that the file is corrupt or gone. Until it is renewed and filled, reads are unavailable. */
export function openSqliteReadModels(file: string, onDamage?: () => void): SqliteReadModels {
  let readers: Readers | undefined = openReaders(file);
  const signal = new ChangeSignal(file);
  const closeReaders = async (): Promise<void> => {
    const closing = readers;
    readers = undefined;
    await closing?.close();
  };
  const models = new SqlReadModels({
    async inSnapshot(work) {
      const used = readers;
      try {
        if (used !== undefined) return await used.inSnapshot(work);
      } catch (error) {
        if (used === readers && (onDamage === undefined || !isUnreadable(error))) throw error;
      }
      if (used === readers) onDamage?.();
      throw new ReadModelsUnavailable('the read models were damaged, and are being made again from the log');
    },
    watch: (listener) => signal.listen(listener),
    close() {
      signal.close();
      return closeReaders();
    },
  });
  return Object.assign(models, {
    async renew() {
      await closeReaders();
      removeDatabase(file);
      readers = openReaders(file);
    },
  });
}

function openReaders(file: string): Readers {
  // Read-only connections cannot create the file or its write-ahead log.
  const owner = openDisposable(file, schema);
  const pool = new ReaderPool(file);
  return { inSnapshot: pool.inSnapshot, close: () => pool.close().finally(() => owner.close()) };
}

/** Every stored JSON text was valid when it was written. */
function isUnreadable(error: unknown): boolean {
  return (
    isDamage(error) ||
    error instanceof SyntaxError ||
    (error as { code?: unknown }).code === 'SQLITE_CANTOPEN'
  );
}
