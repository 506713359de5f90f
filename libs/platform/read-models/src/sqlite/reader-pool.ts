import { openReader } from '@counterfoil/sqlite';
import { Kysely, SqliteDialect, type SqliteDatabase, type SqliteStatement } from 'kysely';
import { LRUCache } from 'lru-cache';
import { ReadModelsUnavailable } from '../read-models';
import type { InSnapshot, Queries, Tables } from '../sql/tables';
import { unpackingRecords } from './packed-records';

const connectionsMax = 16;
const waitingMax = 1_000;
const keptStatementsMax = 100;

/** Kysely prepares every query anew, which takes longer than most of them run. */
function keepingStatements(database: SqliteDatabase): SqliteDatabase {
  const statements = new LRUCache<string, SqliteStatement>({
    max: keptStatementsMax,
    memoMethod: (text): SqliteStatement => database.prepare(text),
  });
  return { prepare: (text) => statements.memo(text), close: () => database.close() };
}

/** Read-only connections. Each snapshot has one to itself, so it can pause without seeing later commits. */
export class ReaderPool {
  private readonly all: Queries[] = [];
  private readonly idle: Queries[] = [];
  private readonly waiting: ((queries: Queries) => void)[] = [];

  constructor(private readonly file: string) {}

  inSnapshot: InSnapshot = async (work) => {
    const queries = await this.acquire();
    try {
      return await queries.transaction().execute(work);
    } finally {
      const next = this.waiting.shift();
      if (next === undefined) this.idle.push(queries);
      else next(queries);
    }
  };

  async close(): Promise<void> {
    await Promise.all(this.all.map((queries) => queries.destroy()));
  }

  private acquire(): Queries | Promise<Queries> {
    const idle = this.idle.pop();
    if (idle !== undefined) return idle;
    if (this.all.length < connectionsMax) {
      const queries = new Kysely<Tables>({
        dialect: new SqliteDialect({ database: keepingStatements(openReader(this.file)) }),
        plugins: [unpackingRecords],
      });
      this.all.push(queries);
      return queries;
    }
    if (this.waiting.length >= waitingMax) throw new ReadModelsUnavailable('too many reports are waiting');
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}
