import { setImmediate as yieldToOthers, setTimeout as sleep } from 'node:timers/promises';

/** Work that follows books as they grow, such as webhooks. It keeps its own checkpoints, so a visit too many does no harm. */
export interface Following {
  /** A hint that a book has moved. Returns a function that stops watching. */
  watch?(listener: (book: string) => void): () => void;
  booksToVisit(): Promise<Iterable<string>>;
  /** Does a bounded piece of work, and returns whether there may be more. */
  step(book: string): Promise<boolean>;
  /** `book` is missing if the poll failed. What fails is tried again at the next poll. */
  onError(error: unknown, book?: string): void;
  pollIntervalMs?: number;
  /** A pause after each round that left nothing waiting, so that the next step has more to share its cost. */
  restMs?: number;
}

/**
 * Visits books when they move, and polls for the hints that were missed. Books are served in turn, one step
 * each, so that a big import does not hold up the others. Returns a function that stops it.
 */
export function follow(following: Following): () => Promise<void> {
  const behind = new Set<string>();
  /** A book that keeps failing in the same way is reported once. */
  const failures = new Map<string, string>();
  let draining: Promise<void> | undefined;
  let polling: Promise<void> | undefined;
  let isStopped = false;

  async function drain(): Promise<void> {
    await yieldToOthers();
    while (behind.size > 0 && !isStopped) {
      let hasMore = false;
      for (const book of [...behind]) hasMore = (!isStopped && (await visit(book))) || hasMore;
      if (!hasMore && following.restMs !== undefined) await sleep(following.restMs);
    }
    draining = undefined;
  }

  async function visit(book: string): Promise<boolean> {
    let hasMore = false;
    behind.delete(book);
    try {
      hasMore = await following.step(book);
      if (hasMore) behind.add(book);
      failures.delete(book);
    } catch (error) {
      if (failures.get(book) !== String(error)) following.onError(error, book);
      failures.set(book, String(error));
    }
    await yieldToOthers();
    return hasMore;
  }

  function wake(book: string): void {
    behind.add(book);
    draining ??= drain();
  }

  function poll(): void {
    polling ??= following
      .booksToVisit()
      .then((books) => [...books].forEach(wake))
      .catch((error: unknown) => following.onError(error))
      .finally(() => (polling = undefined));
  }

  const stopWatching = following.watch?.(wake);
  const timer = setInterval(poll, following.pollIntervalMs ?? 1_000);
  poll();
  return async () => {
    isStopped = true;
    stopWatching?.();
    clearInterval(timer);
    await polling;
    await draining;
  };
}
