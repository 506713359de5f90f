/** What every write takes from its request, and the usual answer to it. */
import type { Created } from '@counterfoil/contract';
import { hashOf } from '@counterfoil/event-store';
import { actorOf, invalidField, traceparentOf } from '@counterfoil/service-kit';
import type { FastifyRequest } from 'fastify';
import type { Receipt, Sender } from './handle';

/** Call it after the body has been validated: only then is it known to have a canonical form. `body` stands in for raw bytes. */
export function senderOf(request: FastifyRequest, body: unknown = request.body ?? {}): Sender {
  const [actor, traceparent] = [actorOf(request), traceparentOf(request)];
  const key = request.headers['idempotency-key'];
  if (key === undefined) return { actor, traceparent };
  if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
    throw invalidField('Idempotency-Key', 'a key has 1 to 255 printable ASCII characters');
  }
  const { method, params } = request;
  return {
    actor,
    traceparent,
    idempotency: { key, request: hashOf({ method, route: request.routeOptions.url, params, body }) },
  };
}

export function created({ position, events }: Receipt): Created {
  const [event] = events;
  if (event === undefined) throw new Error(`The command that ended at ${position} recorded nothing`);
  return { id: event.id, position };
}
