import { textSchema, type Schema } from '@counterfoil/service-kit';
import { applyDecorators } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';

/** `answers` is the JSON schema, or the media type of a text, or both. */
export function ReadRoute(summary: string, ...answers: (Schema | string)[]): MethodDecorator {
  const content = Object.fromEntries(
    answers.map((answer) =>
      typeof answer === 'string'
        ? [answer, { schema: textSchema }]
        : ['application/json', { schema: answer }],
    ),
  );
  return applyDecorators(ApiOperation({ summary }), ApiOkResponse({ description: summary, content }));
}
