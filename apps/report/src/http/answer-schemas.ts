import {
  amountSchema,
  countSchema,
  dateSchema,
  listSchema,
  objectSchema,
  textSchema,
  type Schema,
} from '@counterfoil/service-kit';
import { applyDecorators } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';

const amounts = listSchema(amountSchema);
const textOrNull: Schema = { type: 'string', nullable: true };
const tags: Schema = { type: 'object', additionalProperties: textSchema };
const position = { position: countSchema };
const period = { begin: dateSchema, end: dateSchema };

const balances = {
  accounts: listSchema(objectSchema({ account: textSchema, own: amounts, total: amounts })),
  total: amounts,
};
const figures = { actual: amounts, budgeted: amounts, remaining: amounts, used: textOrNull };
const budgets = {
  accounts: listSchema(objectSchema({ account: textSchema, ...figures })),
  total: objectSchema(figures),
};
const postings = listSchema(
  objectSchema(
    { account: textSchema, amount: amountSchema },
    {
      ...{ kind: textSchema, status: textSchema, date: dateSchema, note: textSchema, tags },
      ...{ price: amountSchema, totalPrice: amountSchema, cost: amountSchema, assertion: amountSchema },
      lot: objectSchema({}, { price: amountSchema, date: dateSchema, note: textSchema }),
    },
  ),
);

export const answerSchemas = {
  books: objectSchema({ books: listSchema(objectSchema({ book: textSchema, ...position })) }),
  book: objectSchema(
    { book: textSchema, ...position },
    { name: textSchema, currency: textSchema, valuation: textSchema },
  ),
  accounts: objectSchema({
    ...position,
    accounts: listSchema(
      objectSchema(
        { account: textSchema },
        { type: textSchema, code: textSchema, note: textSchema, tags, floor: amountSchema },
      ),
    ),
  }),
  entry: objectSchema(
    { ...position, id: textSchema, date: dateSchema, description: textSchema, postings },
    {
      status: textSchema,
      code: textSchema,
      note: textSchema,
      tags,
      reverses: textSchema,
      reason: textSchema,
      reversedBy: textSchema,
    },
  ),
  budgets: objectSchema({
    ...position,
    budgets: listSchema(
      objectSchema({ id: textSchema, period: textSchema, postings }, { description: textSchema }),
    ),
  }),
  balance: objectSchema(
    { ...position, ...balances },
    { periods: listSchema(objectSchema({ ...period, ...balances })) },
  ),
  register: objectSchema({
    ...position,
    rows: listSchema(
      objectSchema(
        {
          entryId: textOrNull,
          date: dateSchema,
          description: textSchema,
          account: textSchema,
          amount: amountSchema,
          total: amounts,
        },
        { status: textSchema, kind: textSchema, code: textSchema, reverses: textSchema, end: dateSchema },
      ),
    ),
    next: textOrNull,
  }),
  budget: objectSchema({
    ...position,
    ...budgets,
    periods: listSchema(objectSchema({ ...period, ...budgets })),
  }),
  prices: objectSchema({
    ...position,
    prices: listSchema(
      objectSchema(
        { id: textSchema, date: dateSchema, commodity: textSchema, price: amountSchema, source: textSchema },
        { time: textSchema },
      ),
    ),
    next: textOrNull,
  }),
};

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
