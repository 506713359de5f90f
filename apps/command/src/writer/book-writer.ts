import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { AppendTooLarge, LogDamaged, logHolds, withChecksums } from '@counterfoil/event-store';
import { damageProblem, Problem, type ErrorLog } from '@counterfoil/service-kit';
import { BookMemory, StaleMemory, type WriterStores } from './book-memory';
import { LogGuard } from './log-guard';
import { Rivalry, type Attempt } from './rivalry';

/** Looks at the book and may stage events. It can be run again, so it must have no other effect. */
export type Task<Result> = (memory: BookMemory) => Promise<Result>;

interface Waiting {
  /** Returns a function that delivers the task's outcome. */
  run(memory: BookMemory): Promise<() => void>;
  fail(error: unknown): void;
}

export const queuedTasksMax = 10_000;
const eventsPerGroup = 5_000;
const attemptsMax = 50;
/** As SQLite and PostgreSQL name it. */
const diskFullCodes: unknown[] = ['SQLITE_FULL', '53100'];

/**
 * The one writer of a book in this process. Tasks queue, run in order, and share one durable append. No
 * outcome leaves before that append has succeeded, refusals included, as they too may rest on staged events.
 */
export class BookWriter {
  private readonly queue: Waiting[] = [];
  private memory: BookMemory | undefined;
  private working: Promise<void> | undefined;
  /** Lowered while the queue holds tasks that were too large for the store together. */
  private tasksPerGroup = Infinity;

  private readonly stores: WriterStores;
  private readonly guard: LogGuard;
  private readonly rivalry: Rivalry;

  constructor(
    private readonly book: string,
    stores: WriterStores,
    private readonly log: ErrorLog,
  ) {
    this.stores = { ...stores, snapshots: withChecksums(stores.snapshots) };
    this.guard = new LogGuard(book, stores.log, log);
    this.rivalry = new Rivalry(book, stores.withLease);
  }

  get isIdle(): boolean {
    return this.working === undefined;
  }

  submit<Result>(task: Task<Result>): Promise<Result> {
    return new Promise((resolve, reject: (error: Error) => void) => {
      if (this.queue.length >= queuedTasksMax)
        throw new Problem(429, 'book_busy', 'too many commands are waiting for this book');
      const run = async (memory: BookMemory): Promise<() => void> => {
        try {
          const result = await task(memory);
          return () => resolve(result);
        } catch (error) {
          if (error instanceof StaleMemory || error instanceof LogDamaged) throw error;
          return () => reject(error as Error);
        }
      };
      this.queue.push({ run, fail: reject });
      this.working ??= this.work();
    });
  }

  async drain(): Promise<void> {
    await this.working;
    await this.guard.stop();
  }

  private async work(): Promise<void> {
    while (this.queue.length > 0) {
      // Lets the requests that are already on the wire join the group.
      await yieldToOthers();
      const group = this.queue.splice(0, 1);
      try {
        await this.guard.clear();
        for (const deliver of await this.commit(group)) deliver();
      } catch (error) {
        if (error instanceof AppendTooLarge) this.split(group, error);
        else if (error instanceof LogDamaged) this.refuse(group, error);
        else this.fail(group, error);
      }
      await this.memory?.saveSnapshotIfDue().catch((error: unknown) => {
        if (error instanceof StaleMemory) this.memory = undefined;
        else this.log(error, `saving a snapshot of ${this.book}`);
      });
    }
    this.tasksPerGroup = Infinity;
    this.working = undefined;
  }

  /** Only a command that is too large by itself is refused: cutting it up would break its atomicity. */
  private split(group: Waiting[], { message }: AppendTooLarge): void {
    this.memory?.dropStaged();
    if (group.length === 1) {
      group[0]?.fail(new Problem(413, 'too_large_for_store', `${message}; send less at once`));
      return;
    }
    this.tasksPerGroup = Math.ceil(group.length / 2);
    this.queue.unshift(...group);
  }

  private refuse(group: Waiting[], damage: LogDamaged): void {
    this.memory = undefined;
    this.guard.note(damage);
    for (const waiting of [...group, ...this.queue.splice(0)]) waiting.fail(damageProblem(damage));
  }

  private fail(group: Waiting[], error: unknown): void {
    this.memory = undefined;
    this.log(error, `writing to ${this.book}`);
    const isFull = diskFullCodes.includes((error as { code?: unknown } | undefined)?.code);
    const cause = isFull ? "the server's disk is full" : 'the event store failed';
    const detail = `${cause}, and the command may not be recorded; send it again with the same Idempotency-Key`;
    for (const waiting of group) waiting.fail(new Problem(503, 'store_unavailable', detail));
  }

  /** A writer that loses a race catches up and decides again. */
  private async commit(group: Waiting[]): Promise<(() => void)[]> {
    const outcomes = await this.rivalry.race(attemptsMax, (mayBeBehind) => this.attempt(group, mayBeBehind));
    if (outcomes !== undefined) return outcomes;
    // If the log has lost its last events, every append conflicts, as if another writer always came first.
    await this.guard.checkAfter(Math.max(0, (this.memory?.head.position ?? 0) - 1));
    throw new Error(`Lost ${attemptsMax} races in a row to other writers`);
  }

  private async attempt(group: Waiting[], mayBeBehind: boolean): Promise<Attempt<(() => void)[]>> {
    try {
      const known = this.memory?.head.position;
      if (mayBeBehind) await this.memory?.catchUp();
      const memory = (this.memory ??= await BookMemory.load(this.book, this.stores));
      const wasBehind = known !== undefined && memory.head.position > known;
      const outcomes = await this.decide(group, memory);
      if (await this.append(memory)) {
        memory.keepStaged();
        return { result: outcomes, wasBehind };
      }
      memory.dropStaged();
    } catch (error) {
      if (!(error instanceof StaleMemory)) throw error;
      this.memory = undefined;
    }
    return { result: undefined, wasBehind: true };
  }

  /** Runs the group, and takes more tasks into it until it is large enough. */
  private async decide(group: Waiting[], memory: BookMemory): Promise<(() => void)[]> {
    const outcomes: (() => void)[] = [];
    for (const waiting of group) {
      outcomes.push(await waiting.run(memory));
      const hasRoom =
        waiting === group.at(-1) &&
        group.length < this.tasksPerGroup &&
        memory.staged.length < eventsPerGroup;
      if (hasRoom) group.push(...this.queue.splice(0, 1));
    }
    return outcomes;
  }

  /** False if the log has moved on. Even with nothing to append, the answers must rest on its latest state. */
  private async append({ head, staged }: BookMemory): Promise<boolean> {
    const { log } = this.stores;
    if (staged.length === 0) {
      const position = await log.head(this.book);
      if (position < head.position) throw new Error(`The log of ${this.book} has lost events`);
      return position === head.position;
    }
    try {
      return (await log.append(this.book, head.position - staged.length, staged)) === 'appended';
    } catch (error) {
      // The append may have gone through with only its answer lost.
      if (!(error instanceof AppendTooLarge) && (await logHolds(log, this.book, head))) return true;
      throw error;
    }
  }
}
