import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { Accepted, RefusedMessageList } from './answers';
import { examples } from './examples';
import { inboxMessageTypes } from './messages';

/** The handler reads the bytes itself, because a CloudEvent's attributes may come as headers instead. */
const structuredEvent = {
  type: 'object',
  description: 'In structured mode, or binary with `ce-` headers. `source` with `id` is the idempotency key.',
  properties: {
    specversion: { type: 'string', enum: ['1.0'] },
    source: { type: 'string', examples: ['erp'] },
    id: { type: 'string', examples: ['rate-2026-03-01'] },
    type: {
      type: 'string',
      description: `One of ${inboxMessageTypes.join(', ')}`,
      examples: ['counterfoil.price'],
    },
    data: { description: 'As /asyncapi.json gives it for the type', examples: [examples.price] },
    rate: {
      type: 'string',
      description: "For an e-invoice: what one unit of its currency is worth in the book's",
    },
    data_base64: { type: 'string', description: 'Instead of data: its bytes' },
  },
  required: ['specversion', 'source', 'id', 'type'],
};

export const inboxCommands = bookRoutes('Inbox', {
  publishMessage: {
    endpoint: 'POST /inbox',
    permission: 'publish',
    summary: 'Send a CloudEvent, as on the inbox topic',
    status: 201,
    rawBody: { 'application/cloudevents+json': structuredEvent },
    idempotencyKey: 'unused',
    answer: json<Accepted>(),
  },
});

export const inboxQueries = bookRoutes('Inbox', {
  listRefusedMessages: {
    endpoint: 'GET /inbox/refused',
    permission: 'read',
    summary: 'The latest inbox messages that were refused, and have not been accepted since',
    query: MomentParameters,
    answer: json<RefusedMessageList>(),
  },
});
