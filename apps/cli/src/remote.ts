import { BookClient, ProblemError } from '@counterfoil/client';
import type { BookAnswer } from '@counterfoil/contract';
import { findServer } from './find-server';

const stallsMax = 12;

export function connectTo(book: string): BookClient {
  return new BookClient(findServer(), book);
}

/** Waits until the reports include a position, for as long as they keep moving towards it. */
export async function whenProjected(client: BookClient, minPosition: number | 'latest'): Promise<BookAnswer> {
  let reached: unknown;
  for (let stalls = 0; ; stalls++) {
    try {
      return await client.settings({ minPosition });
    } catch (error) {
      if (
        !(error instanceof ProblemError) ||
        error.problem.code !== 'position_not_reached' ||
        stalls === stallsMax
      )
        throw error;
      if (error.problem['position'] !== reached) stalls = 0;
      reached = error.problem['position'];
    }
  }
}

/**
 * A dialect's report from the server, on everything written so far. The clock is the user's, unless the book has
 * a time zone.
 */
export async function* runOnBook(
  book: string,
  dialect: string,
  args: string[],
  { asOf, now }: { asOf?: string; now: { date: string; time: string } },
): AsyncIterable<string> {
  const client = connectTo(book);
  const { position, timeZone } = await whenProjected(client, 'latest');
  yield* client.run(dialect, args, {
    asOf: asOf ?? position,
    now: timeZone === undefined ? `${now.date}T${now.time}` : undefined,
  });
}
