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

export { created, senderOf } from '../sender';
