import { expireHolds } from '@counterfoil/holds';
import { ReadModelsUnavailable, type DueHold, type ReadModels } from '@counterfoil/read-models';
import type { CommandService } from '../command-service';

const usualPollMs = 1_000;
const holdsPerRound = 1_000;
const sender = { actor: 'expiry' };

/**
 * Records the end of holds whose time has come. Every replica runs one. The read models only say which holds to
 * look at: the book's writer decides, so a look too many records nothing.
 */
export class HoldExpiry {
  private readonly timer: NodeJS.Timeout;
  private round: Promise<void> | undefined;
  /** A book that keeps failing is reported once. */
  private failing = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly commands: CommandService,
    private readonly readModels: Pick<ReadModels, 'holdsDue'>,
    pollMs = usualPollMs,
  ) {
    this.timer = setInterval(() => void this.poll(), pollMs).unref();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await this.round;
  }

  /** Resolves when the holds that were found to be due have ended. */
  poll(): Promise<void> {
    return (this.round ??= this.expireDue()
      .catch((error: unknown) => {
        if (!(error instanceof ReadModelsUnavailable))
          this.commands.log(error, 'finding the holds that are due');
      })
      .finally(() => (this.round = undefined)));
  }

  private async expireDue(): Promise<void> {
    const [time, failed] = [this.commands.now().toISOString(), new Set<string>()];
    let after: DueHold | undefined;
    do {
      const due = await this.readModels.holdsDue(time, holdsPerRound, after);
      const byBook = new Map<string, string[]>();
      for (const { book, id } of due)
        if (!failed.has(book)) byBook.set(book, [...(byBook.get(book) ?? []), id]);
      await Promise.all(
        [...byBook].map(([book, ids]) =>
          this.commands
            .execute(book, { run: (work) => expireHolds(work, ids) }, sender)
            .catch((error: unknown) => {
              if (!this.failing.has(book)) this.commands.log(error, `expiring the holds of ${book}`);
              failed.add(book);
            }),
        ),
      );
      after = due[holdsPerRound - 1];
    } while (after !== undefined && !this.isClosed);
    this.failing = failed;
  }
}
