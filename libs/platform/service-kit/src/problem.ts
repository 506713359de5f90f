import { STATUS_CODES } from 'node:http';
import type { ProblemDetails } from '@counterfoil/contract';
import { LogDamaged } from '@counterfoil/event-store';
import { ReadModelsUnavailable } from '@counterfoil/read-models';
import { Unavailable } from '@counterfoil/runtime';
import { InputError } from '@counterfoil/text';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';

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

export function toProblem(error: unknown, log: ErrorLog, context?: string, requestId?: string): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return refusalIn(error);
  if (error instanceof LogDamaged) return damageProblem(error);
  if (error instanceof ReadModelsUnavailable) return new Problem(503, 'reports_unavailable', error.message);
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : (error as { statusCode?: unknown } | null)?.statusCode;
  if (error instanceof Error && typeof status === 'number' && status >= 400 && status < 500) {
    return new Problem(status, status === 404 ? 'route_not_found' : 'invalid_request', error.message);
  }
  log(error, context, requestId);
  if (error instanceof Unavailable)
    return new Problem(503, 'store_unavailable', `${error.dependency} cannot be reached; try again`);
  return new Problem(500, 'internal_error', 'the server failed; its log says why');
}

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  if (problem.status === 401) void reply.header('www-authenticate', 'Bearer');
  if (problem.status === 429 || problem.status === 503) void reply.header('retry-after', '1');
  void reply.status(problem.status).type('application/problem+json').send(JSON.stringify(problem));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: ErrorLog) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const { id, method, routeOptions } = host.switchToHttp().getRequest<FastifyRequest>();
    sendProblem(
      host.switchToHttp().getResponse(),
      toProblem(error, this.log, `${method} ${routeOptions.url ?? ''}`, id),
    );
  }
}
