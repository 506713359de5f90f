import type { ReadModels } from '@counterfoil/read-models';

const pollIntervalMs = 250;

/** Waits for a book to move, in the projections or in the log. */
export class Progress {
  private readonly sleepers = new Map<string, Set<() => void>>();
  private readonly stopWatching: () => void;
  private isClosed = false;

  constructor(private readonly models: Pick<ReadModels, 'position' | 'watch'>) {
    this.stopWatching = models.watch((book) => this.sleepers.get(book)?.forEach((wake) => wake()));
  }

  /** The projected position once it is at least `wanted`, or wherever it is when time runs out. */
  async reach(book: string, wanted: number, timeoutMs: number): Promise<number> {
    const deadline = performance.now() + timeoutMs;
    for (;;) {
      // Starts waiting before it reads the position, so that a change in between is not missed.
      const alarm = this.alarm(book, Math.min(pollIntervalMs, deadline - performance.now()));
      try {
        const position = await this.models.position(book);
        if (position >= wanted || performance.now() >= deadline || this.isClosed) return position;
        await alarm.rings;
      } finally {
        alarm.cancel();
      }
    }
  }

  close(): void {
    this.isClosed = true;
    this.stopWatching();
    for (const sleepers of this.sleepers.values()) sleepers.forEach((wake) => wake());
  }

  private alarm(book: string, afterMs: number): { rings: Promise<void>; cancel(): void } {
    let wake = (): void => undefined;
    const rings = new Promise<void>((resolve) => (wake = resolve));
    const timer = setTimeout(wake, Math.max(0, afterMs));
    const sleepers = this.sleepers.get(book) ?? new Set();
    this.sleepers.set(book, sleepers.add(wake));
    const cancel = (): void => {
      clearTimeout(timer);
      if (sleepers.delete(wake) && sleepers.size === 0) this.sleepers.delete(book);
    };
    return { rings, cancel };
  }
}
