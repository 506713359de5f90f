import { hash, timingSafeEqual } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { Problem } from './problem';

/** Returns the name that a token's events are recorded under, or undefined for a token it does not know. */
export type Authenticator = (token: string) => Promise<string | undefined>;

const actors = new WeakMap<FastifyRequest, string>();

export function administratorOnly(adminToken: string): Authenticator {
  // Hashes have one length, which a comparison in constant time needs.
  const expected = hash('sha256', adminToken, 'buffer');
  return (token) =>
    Promise.resolve(timingSafeEqual(hash('sha256', token, 'buffer'), expected) ? 'admin' : undefined);
}

export async function authenticate(request: FastifyRequest, authenticator: Authenticator): Promise<void> {
  const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (token === undefined)
    throw new Problem(401, 'unauthenticated', 'send the header "Authorization: Bearer TOKEN"');
  const actor = await authenticator(token);
  if (actor === undefined) throw new Problem(401, 'unauthenticated', 'the token is not valid');
  actors.set(request, actor);
}

export function actorOf(request: FastifyRequest): string {
  const actor = actors.get(request);
  if (actor === undefined) throw new Error(`${request.url} was reached without authentication`);
  return actor;
}
