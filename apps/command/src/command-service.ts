import type { IsoDate } from '@counterfoil/calendar';
import { batchedLog, batchedSnapshots, type EventStore, type SnapshotStore } from '@counterfoil/event-store';
import type { BookEvent } from '@counterfoil/ledger';
import type { RefusalNews, RefusedMessages } from '@counterfoil/messaging';
import type { ReadModels } from '@counterfoil/read-models';
import type { WithLease } from '@counterfoil/runtime';
import { Problem, refusalIn, type ErrorLog } from '@counterfoil/service-kit';
import { traceAppend } from './append-traces';
import { readAheadFor } from './records/run-job';
import { eventsFor, handle, type Receipt, type Sender, type Instruction } from './handle';
import { ImportRun, type ImportHost, type ImportRequest, type ImportResult } from './imports/import-run';
import type { Task } from './writer/book-writer';
import { Writers } from './writer/writers';

export interface CommandServiceOptions {
  eventStore: EventStore;
  snapshotStore: SnapshotStore;
  log: ErrorLog;
  now?: () => Date;
  snapshotInterval?: number;
  withLease?: WithLease;
  /** How long a slow trip to a store may hold up those of other books. */
  patienceMs?: number;
  refusedMessages?: RefusedMessages;
  /** For the tie-out that goes with a close. No command is decided on them. */
  readModels?: ReadModels;
}

export interface SentCommand {
  command: Instruction;
  sender: Sender;
}

const waitingImportsMax = 16;

/** The only writer of the log. It knows nothing of how a command arrived. */
export class CommandService {
  readonly log: ErrorLog;
  readonly now: () => Date;
  readonly eventStore: EventStore;
  readonly readModels: ReadModels | undefined;
  private readonly refusedMessages: RefusedMessages | undefined;
  private readonly writers: Writers;
  /** The last import queued for each book. Imports into one book run one after another. */
  private readonly imports = new Map<string, Promise<unknown>>();
  private waitingImports = 0;
  private isClosing = false;

  constructor({
    eventStore,
    snapshotStore,
    log,
    now = (): Date => new Date(),
    snapshotInterval = 5_000,
    withLease,
    patienceMs,
    refusedMessages,
    readModels,
  }: CommandServiceOptions) {
    this.log = log;
    this.now = now;
    this.eventStore = batchedLog(eventStore, patienceMs);
    this.readModels = readModels;
    this.refusedMessages = refusedMessages;
    this.writers = new Writers(
      {
        log: this.eventStore,
        snapshots: batchedSnapshots(snapshotStore, patienceMs),
        snapshotInterval,
        withLease,
      },
      log,
    );
  }

  /** In UTC. A command that is decided in a book goes by the book's time zone instead. */
  get today(): IsoDate {
    return this.now().toISOString().slice(0, 10);
  }

  /** Resolves once the events are durable. A refusal is thrown as a `Problem`. */
  async execute(book: string, command: Instruction, sender: Sender): Promise<Receipt> {
    const startedAt = performance.now();
    const receipt = await this.writers.submit(
      book,
      (memory) => handle(memory, command, sender, this.now()),
      sender.idempotency?.key,
    );
    traceAppend(sender, receipt, startedAt);
    return receipt;
  }

  /** Queues a task with the book's writer. */
  submit<Result>(book: string, task: Task<Result>): Promise<Result> {
    return this.writers.submit(book, task);
  }

  /** Updates the list of refused messages, unless the book does not exist. A failure here fails no command. */
  async noteRefusals(book: string, news: RefusalNews): Promise<void> {
    try {
      if (news.refused.length === 0 || (await this.eventStore.head(book)) > 0)
        await this.refusedMessages?.note(book, news);
    } catch (error) {
      this.log(error, `listing the refused messages of ${book}`);
    }
  }

  /** What a command would record. */
  preview(book: string, command: Instruction): Promise<BookEvent[]> {
    return this.writers.submit(book, (memory) => eventsFor(memory, command, this.now()));
  }

  /**
   * Decides commands strictly in order, and gives each its receipt or refusal. A failure of ours is thrown,
   * and none after it is decided: one could be refused for want of the command that failed.
   */
  async executeInOrder(book: string, commands: SentCommand[]): Promise<(Receipt | Problem)[]> {
    try {
      return await this.writers.submit(book, async (memory) => {
        await memory.prefetch(
          'key',
          commands.flatMap(({ sender }) => sender.idempotency?.key ?? []),
        );
        await readAheadFor(
          memory,
          commands.flatMap(({ command }) => ('run' in command ? command : [])),
        );
        const results: (Receipt | Problem)[] = [];
        for (const { command, sender } of commands)
          results.push(await handle(memory, command, sender, this.now()).catch(refusalIn));
        return results;
      });
    } catch (error) {
      // The only refusal of the whole is that it is too large for the store.
      const refusal = refusalIn(error);
      if (commands.length === 1) return [refusal];
      const half = Math.ceil(commands.length / 2);
      const first = await this.executeInOrder(book, commands.slice(0, half));
      return first.concat(await this.executeInOrder(book, commands.slice(half)));
    }
  }

  async importJournal(
    book: string,
    request: ImportRequest,
    sender: Sender,
    onProgress?: ImportHost['onProgress'],
  ): Promise<ImportResult> {
    if (this.waitingImports >= waitingImportsMax)
      throw new Problem(429, 'too_many_imports', 'too many imports are under way');
    const host: ImportHost = {
      submit: (task) => this.writers.submit(book, task),
      now: this.now,
      onProgress: (done, total) => {
        if (this.isClosing && done < total)
          throw new Problem(503, 'shutting_down', 'the server is stopping; import again to finish');
        onProgress?.(done, total);
      },
    };
    const start = (): Promise<ImportResult> => new ImportRun(request, sender, host).run();
    const result = (this.imports.get(book) ?? Promise.resolve()).then(start, start);
    this.imports.set(book, result);
    this.waitingImports++;
    try {
      return await result;
    } finally {
      this.waitingImports--;
      if (this.imports.get(book) === result) this.imports.delete(book);
    }
  }

  /** Stops imports at their next commit and waits for what is queued. */
  async close(): Promise<void> {
    this.isClosing = true;
    await Promise.allSettled(this.imports.values());
    await this.writers.drain();
  }
}
