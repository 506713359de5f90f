/** The user can put this right, so it gets one plain message and no stack trace. */
export class UserError extends Error {
  override name = 'UserError';
}

const expectedErrors = [
  'UserError',
  'InputError',
  'JournalError',
  'ProblemError',
  'ConnectionError',
  'LogDamaged',
];

export function isExpectedFailure(error: unknown): error is Error {
  return error instanceof Error && (expectedErrors.includes(error.name) || 'syscall' in error);
}

export function reportFailure(error: unknown): void {
  process.exitCode = 1;
  if (isExpectedFailure(error)) process.stderr.write(`counterfoil: ${error.message}\n`);
  else logError(error);
}

export function logError(error: unknown, context?: string): void {
  const isPlain = error instanceof Error && error.name === 'LogDamaged';
  const text =
    error instanceof Error ? (isPlain ? error.message : (error.stack ?? error.message)) : String(error);
  process.stderr.write(`counterfoil: ${context === undefined ? '' : `${context}: `}${text}\n`);
}
