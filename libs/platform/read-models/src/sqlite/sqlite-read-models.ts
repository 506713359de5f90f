import { ChangeSignal, isDamage, openDisposable, removeDatabase } from '@counterfoil/sqlite';
import { ReadModelsUnavailable, type ReadModels } from '../read-models';
import { SqlReadModels, type SqlConnection } from '../sql/sql-read-models';
import type { InSnapshot } from '../sql/tables';
import { ReaderPool } from './reader-pool';
import { schema } from './schema';

export interface SqliteReadModels extends ReadModels {
  /** Replaces the file with an empty one. Nothing else may have it open. */
  renew(): Promise<void>;
}

const removalsPerFileMax = 2 ** 32;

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
  const fail = (used: Readers | undefined, error?: unknown): never => {
    const isCurrent = used !== undefined && used === readers;
    if (isCurrent && (onDamage === undefined || !isUnreadable(error))) throw error;
    if (isCurrent) onDamage?.();
    throw new ReadModelsUnavailable('the read models were damaged, and are being made again from the log');
  };
  const inSnapshot: InSnapshot = async (work) => {
    const used = readers ?? fail(undefined);
    return used.inSnapshot(work).catch((error: unknown) => fail(used, error));
  };
  const connection: SqlConnection = {
    inSnapshot,
    alone: inSnapshot,
    watch: (listener) => signal.listen(listener),
    close() {
      signal.close();
      return closeReaders();
    },
  };
  /** A new file counts from nothing again, and must not seem unchanged. */
  let removalsBefore = 0;
  let models = new SqlReadModels(connection);
  return {
    position: (book) => models.position(book),
    positions: (books) => models.positions(books),
    removals: async () => removalsBefore + (await models.removals()),
    positionAt: (book, time) => models.positionAt(book, time),
    holdsDue: (...page) => models.holdsDue(...page),
    booksDue: (time) => models.booksDue(time),
    /** Most rows are parsed only after their snapshot has ended. */
    async source(book, position) {
      const [used, source] = [readers, await models.source(book, position)];
      const onError = (error: unknown): never => fail(used, error);
      return { ...guarded(source, onError), records: guarded(source.records, onError) };
    },
    watch: (listener) => models.watch(listener),
    close: () => models.close(),
    async renew() {
      await closeReaders();
      removeDatabase(file);
      removalsBefore += removalsPerFileMax;
      // What was cached may have come from the damaged file.
      models = new SqlReadModels(connection);
      readers = openReaders(file);
    },
  };
}

function openReaders(file: string): Readers {
  // Read-only connections cannot create the file or its write-ahead log.
  const owner = openDisposable(file, schema);
  const pool = new ReaderPool(file);
  return { inSnapshot: pool.inSnapshot, close: () => pool.close().finally(() => owner.close()) };
}

/** The same queries, with the failures of their promises and scans passed to `onError`. */
function guarded<Queries extends object>(queries: Queries, onError: (error: unknown) => never): Queries {
  async function* scan(pages: AsyncIterable<unknown>): AsyncIterable<unknown> {
    try {
      yield* pages;
    } catch (error) {
      onError(error);
    }
  }
  const guard =
    (query: (...args: unknown[]) => unknown) =>
    (...args: unknown[]): unknown => {
      const result = query.apply(queries, args);
      if (result instanceof Promise) return result.catch(onError);
      return Symbol.asyncIterator in Object(result) ? scan(result as AsyncIterable<unknown>) : result;
    };
  const members = Object.entries(queries).map(([name, member]: [string, unknown]) => [
    name,
    typeof member === 'function' ? guard(member as (...args: unknown[]) => unknown) : member,
  ]);
  return Object.fromEntries(members) as Queries;
}

/** Every stored JSON text was valid when it was written. */
function isUnreadable(error: unknown): boolean {
  return (
    isDamage(error) ||
    (error instanceof SyntaxError && error.message.includes('JSON')) ||
    (error as { code?: unknown }).code === 'SQLITE_CANTOPEN'
  );
}
