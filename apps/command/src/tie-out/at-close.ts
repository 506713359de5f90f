/** The tie-out that goes with the answer to a close. */
import type { ClosedYear } from '@counterfoil/contract';
import { tieOut, unexplainedIn } from '@counterfoil/tie-out';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CommandService } from '../command-service';
import type { Receipt } from '../handle';

/** For the reports to reach the close. */
const waitMsMax = 5_000;
const pollMs = 10;

/** The close is recorded by now, so nothing here may fail the request. */
export async function tieOutAtClose(
  { readModels, log }: CommandService,
  book: string,
  { position, events }: Receipt,
): Promise<Pick<ClosedYear, 'unexplained' | 'warnings'>> {
  const lock = events.find((event) => event.type === 'PeriodLocked');
  if (lock === undefined) throw new Error(`The close that ended at ${position} locked nothing`);
  const { date } = lock.data;
  const notRun = (cause: string): { warnings: string[] } => ({
    warnings: [`The year is closed, but ${cause}; ask for GET /tie-out?date=${date}.`],
  });
  if (readModels === undefined) return notRun('this service has no reports to tie it out with');
  try {
    const deadline = performance.now() + waitMsMax;
    for (let pauseMs = pollMs; (await readModels.position(book)) < position; pauseMs *= 1.25) {
      if (performance.now() > deadline) return notRun('the reports have not caught up with it yet');
      await sleep(pauseMs);
    }
    const result = await tieOut(await readModels.source(book, position), date);
    return { unexplained: unexplainedIn(result), warnings: result.warnings };
  } catch (error) {
    log(error, `tying out ${book} at its close`);
    return notRun('its tie-out failed');
  }
}
