import { ReadModelsUnavailable, type ReadModels } from '@counterfoil/read-models';
import { earliestDue, reachDate, type DueDate } from '@counterfoil/schedules';
import { Problem, refusalIn } from '@counterfoil/service-kit';
import { refusalCategories, type RefusalCode } from '@counterfoil/ledger';
import type { CommandService } from '../command-service';

const usualPollMs = 30_000;
/** A book with more dates than this to catch up on goes on after the others have had their turn. */
const datesPerTurn = 100;
const sender = { actor: 'scheduler' };

/**
 * Posts the dates of schedules as they come. Every replica runs one. The read models only say which books to
 * look at: what is due is decided by the book's writer, so a look too many posts nothing.
 */
export class Scheduler {
  private readonly timer: NodeJS.Timeout;
  private round: Promise<void> | undefined;
  /** A book that keeps failing in the same way is reported once. */
  private failures = new Map<string, string>();
  private isClosed = false;

  constructor(
    private readonly commands: CommandService,
    private readonly readModels: Pick<ReadModels, 'booksDue'>,
    pollMs = usualPollMs,
  ) {
    this.timer = setInterval(() => void this.poll(), pollMs).unref();
    void this.poll();
  }

  /** Posts all that is due in a book. If that fails, a later round finishes it. */
  async catchUp(book: string): Promise<void> {
    while (await this.turn(book));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await this.round;
  }

  private poll(): Promise<void> {
    return (this.round ??= this.visitBooksDue()
      .catch((error: unknown) => {
        if (!(error instanceof ReadModelsUnavailable))
          this.commands.log(error, 'finding the schedules that are due');
      })
      .finally(() => (this.round = undefined)));
  }

  private async visitBooksDue(): Promise<void> {
    const waiting = await this.readModels.booksDue(this.commands.now().toISOString());
    const due = new Set(waiting);
    this.failures = new Map([...this.failures].filter(([book]) => due.has(book)));
    for (const book of waiting) if (await this.turn(book)) waiting.push(book);
  }

  /** Returns whether more may be due. */
  private async turn(book: string): Promise<boolean> {
    try {
      for (let count = 0; count < datesPerTurn; count++) {
        const due = this.isClosed ? undefined : await this.earliestDue(book);
        if (due === undefined) return false;
        await this.reach(book, due);
      }
      return true;
    } catch (error) {
      if (error instanceof Problem && error.code === 'book_not_found') return false;
      if (this.failures.get(book) !== String(error))
        this.commands.log(error, `posting the schedules of ${book}`);
      this.failures.set(book, String(error));
      return false;
    }
  }

  private async earliestDue(book: string): Promise<DueDate | undefined> {
    let due: DueDate | undefined;
    await this.commands.preview(book, { run: (work) => (due = earliestDue(work)) });
    return due;
  }

  /** An entry is checked only when its command ends, so holding a refused one takes a second command. */
  private async reach(book: string, due: DueDate): Promise<void> {
    try {
      await this.commands.execute(book, { run: (work) => reachDate(work, due) }, sender);
    } catch (error) {
      const { code, message } = refusalIn(error);
      if (!Object.hasOwn(refusalCategories, code)) throw error;
      const refusal = { code: code as RefusalCode, detail: message };
      await this.commands.execute(book, { run: (work) => reachDate(work, due, refusal) }, sender);
    }
  }
}
