import { STATUS_CODES } from 'node:http';
import type { ProblemDetails } from '@counterfoil/contract';
import type { LogDamaged } from '@counterfoil/event-store';
import { InputError } from '@counterfoil/text';

/** Hears of failures that are ours, which a caller is told nothing about. */
export type ErrorLog = (error: unknown, context?: string, requestId?: string) => void;

/** An error that goes to the caller as RFC 9457 problem details. */
export class Problem extends Error {
  override name = 'Problem';

  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly extras: object = {},
  ) {
    super(detail);
  }

  toJSON(): ProblemDetails {
    const { status, code, message, extras } = this;
    return { type: 'about:blank', title: STATUS_CODES[status], status, code, detail: message, ...extras };
  }
}

export function invalidField(field: string, cause: string): Problem {
  return new Problem(400, 'invalid_request', `${field}: ${cause}`, { field });
}

export function damageProblem({ message, position }: LogDamaged): Problem {
  const detail = `${message}; the book takes no writes until it is restored from a backup`;
  return new Problem(503, 'log_damaged', detail, { position });
}

/** Runs a parser of one field's text, and names the field in what it throws. */
export function parsingField<Result>(field: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw error instanceof InputError ? invalidField(field, error.message) : error;
  }
}

/**
 * The error as a refusal of what was sent. Anything that a later attempt might get past is thrown again,
 * except a damaged log: waiting for its repair would hold up the messages of other books.
 */
export function refusalIn(error: unknown): Problem {
  if (error instanceof InputError) return new Problem(400, 'invalid_request', error.message);
  if (error instanceof Problem && error.code === 'log_damaged') return error;
  if (error instanceof Problem && error.status < 500 && error.status !== 429) return error;
  throw error;
}
