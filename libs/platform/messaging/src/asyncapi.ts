import type { Topic } from './broker';
import { attributeLengthMax } from './cloud-event';
import { messageTypes } from './messages';

export interface AsyncApiOptions {
  version: string;
  topicPrefix: string;
  /** The JSON Schema of the data, by the type of message. */
  inboxSchemas: Record<string, object>;
}

const text = { type: 'string' };
const count = { type: 'integer', minimum: 0 };
const attribute = { type: 'string', minLength: 1, maxLength: attributeLengthMax };
const list = (items: object): object => ({ type: 'array', items });
const record = (required: Record<string, object>, optional: Record<string, object> = {}): object => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

const amounts = list(record({ quantity: text, commodity: text }));
const place = record({ topic: text, partition: count, offset: text });
const sender = { book: text, source: text, id: text };
const bindings = { kafka: { key: { type: 'string', description: 'The name of the book' } } };

const eventData = record({
  ...{ book: text, position: count, id: text, type: text, version: count, recordedAt: text, actor: text },
  ...{ data: { type: 'object' }, previousHash: text, hash: text },
});
const balancesData = record({
  ...{ book: text, after: count, position: count, part: count, parts: count, total: amounts },
  accounts: list(record({ account: text, own: amounts, total: amounts })),
});
const acceptedData = record(
  {
    outcome: { const: 'accepted' },
    ...sender,
    position: count,
    eventId: text,
    message: place,
  },
  { document: record({ kind: text, id: text }, { number: text, state: text }) },
);
const refusedData = record(
  {
    outcome: { const: 'refused' },
    problem: record({ status: count, code: text, detail: text }),
    message: place,
  },
  {
    ...sender,
    original: record({ headers: { type: 'object' } }, { key: text, value: text, valueBase64: text }),
  },
);

/** `mayRefer` is for a message that has `dataref` in place of data too large for the broker. */
function structured(summary: string, type: object, data: object, mayRefer = false): object {
  const attributes = { specversion: { const: '1.0' }, id: attribute, source: attribute, type };
  const payload = mayRefer ? record(attributes, { data, dataref: text }) : record({ ...attributes, data });
  return { summary, contentType: 'application/cloudevents+json', payload, bindings };
}

function binary(type: string, payload: object): object {
  const headers = record({
    ce_specversion: { const: '1.0' },
    ce_id: attribute,
    ce_source: attribute,
    ce_type: { const: type },
  });
  const contentType = 'contentMediaType' in payload ? payload.contentMediaType : 'application/json';
  return { summary: `${type} in binary mode`, contentType, headers, payload, bindings };
}

/** The topics as an AsyncAPI 3 document. */
export function asyncApiDocument({ version, topicPrefix, inboxSchemas }: AsyncApiOptions): object {
  const inbox = Object.entries(inboxSchemas).flatMap(([type, data]): [string, object][] => [
    [type, structured(`${type} in structured mode`, { const: type }, data)],
    [`${type}.binary`, binary(type, data)],
  ]);
  const eventType = { type: 'string', pattern: `^${messageTypes.eventPrefix.replaceAll('.', '\\.')}` };
  const channels: Record<Topic, { description: string; messages: object }> = {
    inbox: {
      description: 'What is to be recorded. `source` with `id` is the idempotency key.',
      messages: Object.fromEntries(inbox),
    },
    outcomes: {
      description: 'What became of each inbox message, at least once.',
      messages: {
        accepted: structured('It is recorded', { const: messageTypes.accepted }, acceptedData),
        refused: structured('It changed nothing', { const: messageTypes.refused }, refusedData),
      },
    },
    events: {
      description: 'The log, in order within a book, at least once.',
      messages: { event: structured('One line of the log', eventType, eventData, true) },
    },
    balances: {
      description: 'The balances that changed between two positions.',
      messages: {
        balances: structured('Changed balances', { const: messageTypes.balances }, balancesData, true),
      },
    },
  };
  const byTopic = (describe: (topic: string, channel: object) => object): object =>
    Object.fromEntries(Object.entries(channels).map(([topic, channel]) => [topic, describe(topic, channel)]));
  return {
    asyncapi: '3.0.0',
    info: { title: 'Counterfoil', version, description: 'CloudEvents on Kafka, keyed by book.' },
    channels: byTopic((topic, channel) => ({ address: topicPrefix + topic, ...channel })),
    operations: byTopic((topic) => ({
      action: topic === 'inbox' ? 'receive' : 'send',
      channel: { $ref: `#/channels/${topic}` },
    })),
  };
}
