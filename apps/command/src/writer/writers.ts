import type { ErrorLog } from '@counterfoil/service-kit';
import type { WriterStores } from './book-memory';
import { BookWriter, type Task } from './book-writer';

interface OpenWriter {
  writer: BookWriter;
  /** The idempotency keys of queued tasks that have not been looked up yet. */
  unreadKeys: Set<string>;
}

const idleWritersMax = 1_000;

/** A writer for each book in use. The least recently used are let go, and load again from their snapshots. */
export class Writers {
  private readonly writers = new Map<string, OpenWriter>();

  constructor(
    private readonly stores: WriterStores,
    private readonly log: ErrorLog,
  ) {}

  /** `key` is the idempotency key that the task will look up. Those of all queued tasks are read in one trip. */
  async submit<Result>(book: string, task: Task<Result>, key?: string): Promise<Result> {
    const { writer, unreadKeys } = this.open(book);
    if (key === undefined) return writer.submit(task);
    unreadKeys.add(key);
    try {
      return await writer.submit((memory) => {
        if (!unreadKeys.has(key)) return task(memory);
        const keys = [...unreadKeys];
        unreadKeys.clear();
        return memory.prefetch('key', keys).then(() => task(memory));
      });
    } catch (error) {
      unreadKeys.delete(key);
      throw error;
    }
  }

  async drain(): Promise<void> {
    await Promise.all([...this.writers.values()].map(({ writer }) => writer.drain()));
  }

  private open(book: string): OpenWriter {
    const open = this.writers.get(book) ?? {
      writer: new BookWriter(book, this.stores, this.log),
      unreadKeys: new Set<string>(),
    };
    this.writers.delete(book);
    for (const [name, other] of this.writers) {
      if (this.writers.size < idleWritersMax) break;
      if (other.writer.isIdle) this.writers.delete(name);
    }
    this.writers.set(book, open);
    return open;
  }
}
