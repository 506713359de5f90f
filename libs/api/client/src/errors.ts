import type { ProblemDetails } from './wire';

/** The server answered with a problem. */
export class ProblemError extends Error {
  override name = 'ProblemError';

  constructor(readonly problem: ProblemDetails) {
    super(problem.detail);
  }
}

/** No whole answer came. A write may or may not have been recorded: send it again with the same key. */
export class ConnectionError extends Error {
  override name = 'ConnectionError';
}
