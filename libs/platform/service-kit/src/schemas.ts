/** Building blocks for describing answers in OpenAPI. */
import type { ApiResponseSchemaHost } from '@nestjs/swagger';

export type Schema = Exclude<ApiResponseSchemaHost['schema'], { $ref: string }> & Record<string, unknown>;

export const textSchema: Schema = { type: 'string' };
export const dateSchema: Schema = { type: 'string', format: 'date' };
export const countSchema: Schema = { type: 'integer' };

export function objectSchema(
  required: Record<string, Schema>,
  optional: Record<string, Schema> = {},
): Schema {
  const names = Object.keys(required);
  return {
    type: 'object',
    properties: { ...required, ...optional },
    ...(names.length > 0 && { required: names }),
  };
}

export function listSchema(items: Schema): Schema {
  return { type: 'array', items };
}

export const amountSchema = objectSchema({
  quantity: { type: 'string', example: '1200.00' },
  commodity: { type: 'string', example: 'USD' },
});

export const problemSchema = objectSchema(
  { type: textSchema, title: textSchema, status: countSchema, code: textSchema, detail: textSchema },
  { field: textSchema, errors: listSchema(objectSchema({ field: textSchema, cause: textSchema })) },
);
