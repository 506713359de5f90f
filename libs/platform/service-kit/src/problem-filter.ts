/** Answers whatever a route throws as a problem. It is apart from `Problem`, which loads without NestJS. */
import { LogDamaged } from '@counterfoil/event-store';
import { ReadModelsUnavailable } from '@counterfoil/read-models';
import { Unavailable } from '@counterfoil/runtime';
import { InputError } from '@counterfoil/text';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Metrics } from './metrics';
import { damageProblem, Problem, refusalIn, type ErrorLog } from './problem';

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
  constructor(
    private readonly log: ErrorLog,
    private readonly metrics: Metrics,
  ) {}

  catch(error: unknown, host: ArgumentsHost): void {
    this.metrics.noteDamage(error);
    const { id, method, routeOptions } = host.switchToHttp().getRequest<FastifyRequest>();
    sendProblem(
      host.switchToHttp().getResponse(),
      toProblem(error, this.log, `${method} ${routeOptions.url ?? ''}`, id),
    );
  }
}
