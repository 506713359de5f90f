import { setImmediate as yieldToOthers, setTimeout as sleep } from 'node:timers/promises';
import type { Backlog, Behind } from './backlog';
import { Failed, inBatches } from './batching';

/** For each book that a step has moved, its new position; or why it failed. */
export type Reached = Map<string, number | Failed>;

/** Work that follows many books at once. It keeps its own positions, so a step too many does no harm. */
export interface BatchFollowing {
  backlog: Backlog;
  /** A hint that some book has moved. Returns a function that stops watching. */
  watch?(wake: () => void): () => void;
  /** Narrows a round to the books that it is time for. */
  choose?(behind: Behind[]): Behind[] | Promise<Behind[]>;
  /** Takes each book at most `eventsPerBook` further. */
  step(batch: Behind[]): Promise<Reached>;
  eventsPerBook: number;
  eventsPerBatch: number;
  /** `book` is missing if a whole round failed. What fails is tried again at the next poll. */
  onError(error: unknown, book?: string): void;
  pollIntervalMs?: number;
  /** A pause after a round that left nothing waiting, so that the next has more to share its cost. */
  restMs?(workedMs: number): number;
}

/** A book costs a batch about as much as this many events do. */
const eventsPerVisit = 4;

export function batchesOf(
  behind: Behind[],
  { eventsPerBook, eventsPerBatch }: Pick<BatchFollowing, 'eventsPerBook' | 'eventsPerBatch'>,
): Iterable<Behind[]> {
  return inBatches(behind, {
    sizeMax: eventsPerBatch,
    sizeOf: ({ position, head }) =>
      eventsPerVisit + (head < position ? eventsPerBook : Math.min(head - position, eventsPerBook)),
  });
}

/**
 * Works through a backlog in rounds. Each round gives every book that is behind one step, so a big import does
 * not hold up the others. Returns a function that stops it.
 */
export function followInBatches(following: BatchFollowing): () => Promise<void> {
  const { backlog, pollIntervalMs = 1_000 } = following;
  /** Books that a step did not move from this position. They wait for the next poll. */
  const stuckAt = new Map<string, number>();
  /** A book that keeps failing in the same way is reported once. */
  const failures = new Map<string, string>();
  const state = { isStopped: false, isWoken: true, isPollDue: true, isWaitingForPoll: false };
  let running: Promise<void> | undefined;

  /** Returns whether a book has more to do at once. */
  function note({ book, position, head }: Behind, reached: number | Failed | undefined): boolean {
    if (typeof reached === 'number') {
      backlog.noteReached(book, reached);
      failures.delete(book);
      return reached < head;
    }
    stuckAt.set(book, position);
    if (reached instanceof Failed && failures.get(book) !== String(reached.error)) {
      failures.set(book, String(reached.error));
      following.onError(reached.error, book);
    }
    return false;
  }

  async function round(): Promise<void> {
    const [isPoll, started] = [state.isPollDue, performance.now()];
    state.isWoken = state.isPollDue = false;
    if (isPoll) stuckAt.clear();
    const behind = await backlog.behind({ checksRemovals: isPoll });
    const free = behind.filter(({ book, position }) => stuckAt.get(book) !== position);
    let hasMore = false;
    for (const batch of batchesOf((await following.choose?.(free)) ?? free, following)) {
      if (state.isStopped) return;
      const reached = await following.step(batch);
      for (const item of batch) hasMore = note(item, reached.get(item.book)) || hasMore;
      await yieldToOthers();
    }
    if (hasMore) state.isWoken = true;
    else if (following.restMs !== undefined) await sleep(following.restMs(performance.now() - started));
  }

  async function run(): Promise<void> {
    await yieldToOthers();
    while (state.isWoken && !state.isWaitingForPoll && !state.isStopped) {
      await round().catch((error: unknown) => {
        state.isWaitingForPoll = true;
        following.onError(error);
      });
    }
    running = undefined;
  }

  function wake(): void {
    state.isWoken = true;
    running ??= run();
  }

  const stopWatching = following.watch?.(wake);
  const timer = setInterval(() => {
    [state.isPollDue, state.isWaitingForPoll] = [true, false];
    wake();
  }, pollIntervalMs);
  wake();
  return async () => {
    state.isStopped = true;
    stopWatching?.();
    clearInterval(timer);
    await running;
  };
}
