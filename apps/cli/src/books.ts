import { ProblemError, type BookClient } from '@counterfoil/client';

export const hasCode = (error: unknown, code: string): error is ProblemError =>
  error instanceof ProblemError && error.problem.code === code;

/** Runs `act`, and if there is no such book yet, makes it and runs it again. */
export async function openingIfNeeded<Result>(
  client: BookClient,
  act: () => Promise<Result>,
): Promise<Result> {
  try {
    return await act();
  } catch (error) {
    if (!hasCode(error, 'book_not_found')) throw error;
    await client.open();
    return act();
  }
}
