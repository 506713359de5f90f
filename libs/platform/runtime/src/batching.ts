/** Paying for a round trip, or a commit, once for everyone who is waiting. */
import { setImmediate as yieldToOthers, setTimeout as sleep } from 'node:timers/promises';

export interface BatchLimits<Item> {
  /** A batch ends with the item that brings it to this size. */
  sizeMax: number;
  /** 1 unless given. */
  sizeOf?: (item: Item) => number;
}

export interface BatchOptions<Item> extends BatchLimits<Item> {
  /** The next batch does not wait longer than this for the one before it. Without it, they never overlap. */
  patienceMs?: number;
  /** After a batch of several items, it rests as long as that took, up to this, so that the next is larger. */
  restMsMax?: number;
}

interface Call<Item, Result> {
  item: Item;
  resolve(result: Result | Promise<Result>): void;
  reject(error: unknown): void;
}

/** One item's failure, where the others of its batch may have succeeded. */
export class Failed {
  constructor(readonly error: unknown) {}
}

export const asFailed = (error: unknown): Failed => new Failed(error);

/**
 * Turns work on many items into a function of one. Calls that come together, or while a batch is under way,
 * share the next batch, so a lone call waits for nobody. `run` answers in the order of its items, and
 * with a promise for one that the next batch need not wait for.
 */
export function batched<Item, Result>(
  run: (items: Item[]) => Promise<(Result | Promise<Result> | Failed)[]>,
  options: BatchOptions<Item>,
): (item: Item) => Promise<Result> {
  const waiting: Call<Item, Result>[] = [];
  let isWorking = false;

  async function answer(calls: Call<Item, Result>[]): Promise<void> {
    try {
      const results = await run(calls.map(({ item }) => item));
      if (results.length !== calls.length) throw new Error('A batch must answer each of its items');
      for (const [index, result] of results.entries()) {
        if (result instanceof Failed) calls[index]?.reject(result.error);
        else calls[index]?.resolve(result);
      }
    } catch (error) {
      for (const call of calls) call.reject(error);
    }
  }

  async function work(): Promise<void> {
    isWorking = true;
    while (waiting.length > 0) {
      await yieldToOthers();
      const [items = []] = inBatches(
        waiting.map(({ item }) => item),
        options,
      );
      const started = performance.now();
      await atMost(options.patienceMs, answer(waiting.splice(0, items.length)));
      if (options.restMsMax !== undefined && items.length > 1)
        await sleep(Math.min(performance.now() - started, options.restMsMax));
    }
    isWorking = false;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (!isWorking) void work();
    });
}

export function* inBatches<Item>(
  items: Iterable<Item>,
  { sizeMax, sizeOf = (): number => 1 }: BatchLimits<Item>,
): Generator<Item[]> {
  let batch: Item[] = [];
  let size = 0;
  for (const item of items) {
    batch.push(item);
    if ((size += sizeOf(item)) < sizeMax) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

function atMost(ms: number | undefined, work: Promise<void>): Promise<void> {
  if (ms === undefined) return work;
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    void work.then(() => (clearTimeout(timer), resolve()));
  });
}
