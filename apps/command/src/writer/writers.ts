import type { ErrorLog } from '@counterfoil/service-kit';
import type { WriterStores } from './book-memory';
import { BookWriter, type Task } from './book-writer';

const idleWritersMax = 1_000;

/** A writer for each book in use. The least recently used are let go, and load again from their snapshots. */
export class Writers {
  private readonly writers = new Map<string, BookWriter>();

  constructor(
    private readonly stores: WriterStores,
    private readonly log: ErrorLog,
  ) {}

  submit<Result>(book: string, task: Task<Result>): Promise<Result> {
    const writer = this.writers.get(book) ?? new BookWriter(book, this.stores, this.log);
    this.writers.delete(book);
    for (const [name, other] of this.writers) {
      if (this.writers.size < idleWritersMax) break;
      if (other.isIdle) this.writers.delete(name);
    }
    this.writers.set(book, writer);
    return writer.submit(task);
  }

  async drain(): Promise<void> {
    await Promise.all([...this.writers.values()].map((writer) => writer.drain()));
  }
}
