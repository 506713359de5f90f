import type { WithLease } from '@counterfoil/runtime';

export interface Attempt<Result> {
  /** Undefined if the race was lost. */
  result: Result | undefined;
  /** Whether another replica had written to the book. */
  wasBehind: boolean;
}

const lossesBeforeLease = 2;
/** After this many commits in a row with no sign of another replica, a writer stops looking for one first. */
const commitsToTrust = 3;

/**
 * How a book's writer gets along with those of other replicas. As a rule it just appends, and the expected position
 * keeps the chain whole. One that keeps losing takes the book's lease. The others see that after their next commit
 * and queue for it too, so a stream of small commands cannot starve a large one.
 */
export class Rivalry {
  private readonly lease: string;
  private commitsAlone = commitsToTrust;
  private isLeaseWanted = false;
  private isAsking = false;

  constructor(
    book: string,
    private readonly withLease: WithLease | undefined,
  ) {
    this.lease = `write ${book}`;
  }

  /** Undefined if every attempt was lost. */
  async race<Result>(
    attemptsMax: number,
    attempt: (mayBeBehind: boolean) => Promise<Attempt<Result>>,
  ): Promise<Result | undefined> {
    const tryUpTo = async (attempts: number, isLeased: boolean): Promise<Result | undefined> => {
      for (let made = 0; made < attempts; made++) {
        const { result, wasBehind } = await attempt(isLeased || this.commitsAlone < commitsToTrust);
        this.commitsAlone = wasBehind ? 0 : this.commitsAlone + 1;
        if (result !== undefined) return result;
      }
      return undefined;
    };
    const { withLease, lease } = this;
    if (withLease === undefined) return tryUpTo(attemptsMax, false);
    const unleased = this.isLeaseWanted ? undefined : await tryUpTo(lossesBeforeLease, false);
    const result = unleased ?? (await withLease(lease, () => tryUpTo(attemptsMax, true)));
    if (unleased === undefined && this.commitsAlone > 0) this.isLeaseWanted = false;
    else this.ask(withLease);
    return result;
  }

  /** No commit waits for the answer. */
  private ask(withLease: WithLease): void {
    if (this.isAsking) return;
    this.isAsking = true;
    void withLease
      .isWanted(this.lease)
      .catch(() => false)
      .then((isWanted) => ([this.isLeaseWanted, this.isAsking] = [isWanted, false]));
  }
}
