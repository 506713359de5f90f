import { setTimeout as sleep } from 'node:timers/promises';
import { Unavailable } from './unavailable';

const backoffMs = { first: 100, most: 2_000 };

/** Stops waiting for a dependency. The work itself goes on, so its outcome is unknown. */
export async function withTimeout<Result>(
  dependency: string,
  timeoutMs: number,
  work: Promise<Result>,
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Unavailable(dependency, `no answer in ${timeoutMs} ms`)), timeoutMs);
  });
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** Pauses before another attempt, longer after more failures. An abort ends the pause early. */
export async function backOff(failures: number, signal?: AbortSignal): Promise<void> {
  const ceiling = Math.min(backoffMs.first * 2 ** failures, backoffMs.most);
  // Jitter keeps replicas that failed together from coming back together.
  await sleep(ceiling * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => undefined);
}

/** Keeps a connection or subscription open until it is stopped, opening it again whenever it ends. */
export function keepOpen(
  session: (signal: AbortSignal) => Promise<void>,
  onError: (error: unknown) => void,
): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async (): Promise<void> => {
    for (let failures = 0; !signal.aborted; failures++) {
      const started = performance.now();
      await session(signal).catch((error: unknown) => signal.aborted || onError(error));
      if (performance.now() - started > backoffMs.most) failures = 0;
      await backOff(failures, signal);
    }
  })();
  return () => {
    stopping.abort();
    return running;
  };
}

/** Waits for a session's end or for the signal, and leaves no listener on a signal that outlives it. */
export function untilAborted(signal: AbortSignal, ended: Promise<unknown>): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve();
    signal.addEventListener('abort', abort);
    void ended.then(abort, reject).finally(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
  });
}
