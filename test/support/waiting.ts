import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until it stops throwing. The bound is generous, as it only ever matters to a test that fails. */
export async function eventually(attempt, timeoutMs = 120_000) {
  const deadline = performance.now() + timeoutMs;
  for (let pauseMs = 10; ; pauseMs = Math.min(pauseMs * 2, 400)) {
    try {
      return await attempt();
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
    await sleep(pauseMs);
  }
}
