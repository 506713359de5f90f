/** The tie-out that goes with the answer to a close. This service has no read models, so it reads the log. */
import type { ClosedYear } from '@counterfoil/contract';
import { readEvents } from '@counterfoil/event-store';
import { LoggedBook, tieOut, unexplainedIn } from '@counterfoil/tie-out';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { CommandService } from '../command-service';
import type { Receipt } from '../handle';

const eventsMax = 100_000;
const pageSize = 500;

/** The close is recorded by now, so nothing here may fail the request. */
export async function tieOutAtClose(
  { eventStore, log }: CommandService,
  book: string,
  { position, events }: Receipt,
): Promise<Pick<ClosedYear, 'unexplained' | 'warnings'>> {
  const lock = events.find((event) => event.type === 'PeriodLocked');
  if (lock === undefined) throw new Error(`The close that ended at ${position} locked nothing`);
  const { date } = lock.data;
  const notRun = (cause: string): { warnings: string[] } => ({
    warnings: [`The year is closed, but ${cause}; ask for GET /tie-out?date=${date}.`],
  });
  if (position > eventsMax) return notRun(`a book of more than ${eventsMax} events is not tied out with it`);
  try {
    const logged = new LoggedBook();
    for (let after = 0; after < position; after += pageSize) {
      for (const event of await readEvents(eventStore, book, after, Math.min(pageSize, position - after)))
        logged.add(event);
      await yieldToOthers();
    }
    const result = await tieOut(logged, date);
    return { unexplained: unexplainedIn(result), warnings: result.warnings };
  } catch (error) {
    log(error, `tying out ${book} at its close`);
    return notRun('its tie-out failed');
  }
}
