import { hashOf } from '@counterfoil/event-store';
import {
  actorOf,
  countSchema,
  invalidField,
  objectSchema,
  textSchema,
  type Schema,
} from '@counterfoil/service-kit';
import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Receipt, Sender } from '../handle';

export const positionSchema = objectSchema({ position: countSchema });
export const createdSchema = objectSchema({ id: textSchema, position: countSchema });

export interface Created {
  id: string;
  position: number;
}

export function WriteRoute(status: number, summary: string, schema: Schema): MethodDecorator {
  const description = 'The same key and body give the first answer again; another body gives 409.';
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary }),
    ApiHeader({ name: 'Idempotency-Key', required: false, description }),
    ApiResponse({ status, description: 'Recorded', schema }),
  );
}

/** Call it after the body has been validated: only then is it known to have a canonical form. */
export function senderOf(request: FastifyRequest): Sender {
  const actor = actorOf(request);
  const key = request.headers['idempotency-key'];
  if (key === undefined) return { actor };
  if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
    throw invalidField('Idempotency-Key', 'a key has 1 to 255 printable ASCII characters');
  }
  const { method, params, body = {} } = request;
  return {
    actor,
    idempotency: { key, request: hashOf({ method, route: request.routeOptions.url, params, body }) },
  };
}

export function created({ position, events }: Receipt): Created {
  const [event] = events;
  if (event === undefined) throw new Error(`The command that ended at ${position} recorded nothing`);
  return { id: event.id, position };
}
