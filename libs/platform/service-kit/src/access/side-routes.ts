/** For routes whose records are kept outside the log. */
import type { EventStore } from '@counterfoil/event-store';
import { applyDecorators, HttpCode, UseGuards, type ExecutionContext } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { checkText, Field, type Check, type FieldOptions } from '@counterfoil/contract';
import { invalidField, Problem } from '../problem';
import type { Schema } from '../schemas';
import { validated } from '../validation';
import { NoParameters } from '@counterfoil/contract';

export const EVENT_STORE = Symbol('event store');

export const timeSchema: Schema = { type: 'string', format: 'date-time' };

const refusingExtras = {
  canActivate(context: ExecutionContext): boolean {
    const { headers, query } = context.switchToHttp().getRequest<FastifyRequest>();
    if (headers['idempotency-key'] !== undefined)
      throw invalidField('Idempotency-Key', 'this route takes none, because a secret is shown only once');
    validated(NoParameters, query);
    return true;
  },
};

export function SideRoute(status: number, summary: string, schema: Schema): MethodDecorator {
  return applyDecorators(
    HttpCode(status),
    UseGuards(refusingExtras),
    ApiOperation({ summary }),
    ApiResponse({ status, description: summary, schema }),
  );
}

export function TextListField(
  itemsMax: number,
  check: Check<string>,
  options?: FieldOptions,
): PropertyDecorator {
  const checkList: Check = (value) =>
    Array.isArray(value) && value.length > 0 && value.length <= itemsMax
      ? value.map(checkText(check)).find((fault) => fault !== undefined)
      : `must be a list of 1 to ${itemsMax} texts`;
  return Field(
    { type: 'array', items: { type: 'string' }, minItems: 1, maxItems: itemsMax },
    checkList,
    options,
  );
}

export async function headOf(eventStore: EventStore, book: string): Promise<number> {
  const head = await eventStore.head(book);
  if (head === 0) throw new Problem(404, 'book_not_found', `there is no book "${book}"`);
  return head;
}
