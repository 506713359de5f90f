import { ConnectionError, ProblemError } from '@counterfoil/client';
import { capitalised, inWords } from '../format/words';

/** Whether the same request may succeed a little later. */
export function isPassing(error: unknown): boolean {
  return (
    error instanceof ConnectionError ||
    (error instanceof ProblemError && [429, 502, 503, 504].includes(error.problem.status))
  );
}

export const codeOf = (error: unknown): string | undefined =>
  error instanceof ProblemError ? error.problem.code : undefined;

export function messageOf(error: unknown): string {
  if (error instanceof ConnectionError) return 'The server did not answer. It is safe to try again.';
  if (codeOf(error) === 'idempotency_key_reused')
    return 'An earlier attempt was recorded, with the details as they were then. Close this and check it.';
  const message = error instanceof Error ? error.message : String(error);
  // The API counts a form's lines from 0, and people from 1.
  return capitalised(
    message
      .replace(/^postings: /, '')
      .replace(
        /\b(?:postings|lines|credits|parts)\[(\d+)\](?:\.(\w+))?/g,
        (_, index: string, field?: string) =>
          `line ${Number(index) + 1}${field ? `, ${inWords(field).toLowerCase()}` : ''}`,
      ),
  );
}
