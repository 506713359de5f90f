/** A database or broker cannot be reached just now. What was asked of it may or may not have happened. */
export class Unavailable extends Error {
  override name = 'Unavailable';

  constructor(
    readonly dependency: string,
    cause: unknown,
  ) {
    super(`${dependency} is unavailable: ${describeCause(cause)}`, { cause });
  }
}

/** A connection that failed on several addresses has no message of its own. */
function describeCause(cause: unknown): string {
  if (cause instanceof AggregateError && cause.message === '') return describeCause(cause.errors[0]);
  return (cause as Partial<Error> | undefined)?.message ?? String(cause);
}
