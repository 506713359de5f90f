import { todayIn, upgradeEvent, type RecordedEvent } from '@counterfoil/ledger';
import { UserError } from '@counterfoil/runtime';
import { LoggedBook, tieOut, type TieOut } from '@counterfoil/tie-out';

type Logged = RecordedEvent & { version: number; recordedAt: string; actor: string };

/** Follows a log that nobody vouches for. An event that cannot be read stops the tie-out, and not the other checks. */
export class TieOutOfLog {
  private readonly book = new LoggedBook();
  private failure: string | undefined;

  follow(event: { position: number }): undefined {
    try {
      if (this.failure === undefined) this.book.add(upgradeEvent(event as Logged));
    } catch (error) {
      this.failure = `the event at position ${event.position} cannot be read (${(error as Error).message})`;
    }
  }

  /** By default on the book's today. */
  async on(date = todayIn(this.book.catalog.settings, new Date())): Promise<TieOut> {
    const refusal = (cause: string): UserError =>
      new UserError(`the log cannot be tied out: ${cause}; --no-tie-out runs the other checks`);
    if (this.failure !== undefined) throw refusal(this.failure);
    return tieOut(this.book, date).catch((error: unknown) => {
      throw refusal((error as Error).message);
    });
  }
}
