import { bookNamePattern, isBookName } from '@counterfoil/event-store';
import { applyDecorators, Controller, Param } from '@nestjs/common';
import { ApiBearerAuth, ApiParam, ApiResponse, ApiTags } from '@nestjs/swagger';
import { invalidField } from './problem';
import { problemSchema } from './schemas';

export function ApiController(path: string, tag: string): ClassDecorator {
  const content = { 'application/problem+json': { schema: problemSchema } };
  return applyDecorators(
    Controller(path),
    ApiTags(tag),
    ApiBearerAuth(),
    ApiResponse({ status: 'default', description: 'A problem, with a stable `code`', content }),
  );
}

/** A controller for routes under one book. */
export function BookController(tag: string): ClassDecorator {
  const schema = { type: 'string', pattern: bookNamePattern.source, example: 'demo' };
  return applyDecorators(ApiController('v1/books/:book', tag), ApiParam({ name: 'book', schema }));
}

export function BookName(): ParameterDecorator {
  return Param('book', { transform: (name: string) => validBookName(name) });
}

export function validBookName(name: string, field = 'book'): string {
  if (isBookName(name)) return name;
  throw invalidField(
    field,
    'a name has up to 100 letters, digits, ".", "_" and "-", and starts with a letter or digit',
  );
}
