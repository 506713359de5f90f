import type { ServerResponse } from 'node:http';
import { everyBook, may, type Access, type Caller } from '@counterfoil/access';
import type { Permission } from '@counterfoil/contract';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { Problem } from './problem';

export const defaultRequestsPerSecond = 20_000;
const recheckMs = 500;

const callers = new WeakMap<FastifyRequest, Caller>();

/** Lets a request in by its route's rule, and ends an answer under way when its token ends. */
export class Gate {
  /** It only counts, because each token can have a limit of its own. */
  private readonly requests = new RateLimiterMemory({ points: Number.MAX_SAFE_INTEGER, duration: 1 });

  constructor(
    private readonly access: Access,
    private readonly requestsPerSecond = defaultRequestsPerSecond,
  ) {}

  async admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const rule = request.is404 ? 'any token' : request.routeOptions.config.permission;
    if (rule === 'anyone') return;
    const secret = secretOf(request);
    const caller = await this.access.identify(secret);
    if (caller === undefined) throw invalidToken();
    if (caller.kind === 'code' && rule !== 'token or code')
      throw new Problem(401, 'unauthenticated', 'a sign-in code is good only for POST /v1/sessions');
    callers.set(request, caller);
    const limit = Math.min(caller.requestsPerSecond ?? Infinity, this.requestsPerSecond);
    if ((await this.requests.consume(caller.actor)).consumedPoints > limit)
      throw new Problem(429, 'rate_limited', `this token may send ${limit} requests a second`);
    // A route that states no permission is closed to all but an administrator of every book.
    if (rule === undefined) demand(request, 'administer', everyBook);
    else if (rule !== 'any token' && rule !== 'token or code')
      demand(request, rule, (request.params as { book?: string }).book ?? everyBook);
    if (request.method === 'GET' && caller.kind !== 'admin') this.watch(secret, reply.raw);
  }

  /** A token that cannot be checked counts as ended. The caller can resume once it can be. */
  private watch(secret: string, response: ServerResponse): void {
    if (response.destroyed) return;
    const end = (): void => void response.destroy();
    const timer = setInterval(
      () => void this.access.identify(secret).then((caller) => caller ?? end(), end),
      recheckMs,
    );
    response.once('close', () => clearInterval(timer));
  }
}

export function secretOf(request: FastifyRequest): string {
  const secret = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (secret === undefined)
    throw new Problem(401, 'unauthenticated', 'send the header "Authorization: Bearer TOKEN"');
  return secret;
}

export function invalidToken(): Problem {
  return new Problem(
    401,
    'unauthenticated',
    'the token is not valid: it is unknown, expired, used up or revoked',
  );
}

export function callerOf(request: FastifyRequest): Caller {
  const caller = callers.get(request);
  if (caller === undefined) throw new Error(`${request.routeOptions.url} was reached without authentication`);
  return caller;
}

/** The name that a request's events are recorded under. */
export function actorOf(request: FastifyRequest): string {
  return callerOf(request).actor;
}

/** Refuses alike whether or not the book exists. `place` stands in for a name that the caller may not learn. */
export function demand(request: FastifyRequest, permission: Permission, book: string, place?: string): void {
  if (may(callerOf(request), permission, book)) return;
  const where = place ?? (book === everyBook ? 'every book' : 'this book');
  throw new Problem(403, 'forbidden', `this takes the permission "${permission}" on ${where}`, {
    permission,
  });
}
