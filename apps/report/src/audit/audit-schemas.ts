import {
  amountSchema,
  countSchema,
  dateSchema,
  listSchema,
  objectSchema,
  textSchema,
  type Schema,
} from '@counterfoil/service-kit';
import { exceptionKinds } from './exceptions';

const amounts = listSchema(amountSchema);
const position = { position: countSchema };
const recording = { ...position, recordedAt: textSchema, actor: textSchema };
const correction = { reverses: textSchema, reason: textSchema };
const nextPosition: Schema = { type: 'integer', nullable: true };
const event = objectSchema({
  ...{ book: textSchema, id: textSchema, type: textSchema, version: countSchema, ...recording },
  ...{ data: { type: 'object' }, previousHash: textSchema, hash: textSchema },
});
const postings = listSchema(objectSchema({ account: textSchema, date: dateSchema, amount: amountSchema }));

export const auditSchemas = {
  restatement: objectSchema({
    ...position,
    since: countSchema,
    accounts: listSchema(
      objectSchema({ account: textSchema, before: amounts, after: amounts, change: amounts }),
    ),
    entries: listSchema(
      objectSchema(
        { id: textSchema, ...recording, date: dateSchema, description: textSchema, postings },
        correction,
      ),
    ),
    next: { type: 'string', nullable: true },
  }),
  history: objectSchema({
    ...position,
    id: textSchema,
    steps: listSchema(objectSchema({ action: textSchema, ...recording, event }, { entryId: textSchema })),
  }),
  exceptions: objectSchema({
    ...position,
    rows: listSchema(
      objectSchema(
        { kind: { type: 'string', enum: exceptionKinds }, ...recording, date: dateSchema },
        { entryId: textSchema, description: textSchema, daysLate: countSchema, ...correction },
      ),
    ),
    next: nextPosition,
  }),
  log: objectSchema({ ...position, events: listSchema(event), next: nextPosition }),
  chain: objectSchema(
    {
      ...position,
      hash: { type: 'string', nullable: true },
      checkedUpTo: countSchema,
      state: { type: 'string', enum: ['intact', 'unfinished', 'broken'] },
    },
    { fault: objectSchema({ ...position, cause: textSchema }) },
  ),
};
