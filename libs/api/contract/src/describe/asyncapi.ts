import { documentEventTypes } from '@counterfoil/business';
import { attributeLengthMax, documentEventData, messageTypes, topics, type Topic } from '../events';
import { inboxSchemas } from '../inbox';
import { logLineSchema, schemaOfType } from './message-schemas';

const text = { type: 'string' };
const attribute = { type: 'string', minLength: 1, maxLength: attributeLengthMax };
const record = (required: Record<string, object>, optional: Record<string, object> = {}): object => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

const bindings = { kafka: { key: { type: 'string', description: 'The name of the book' } } };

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

function documentMessage({ kind, name, type }: (typeof documentEventTypes)[number]): [string, object] {
  const { typeName, example } = documentEventData(kind, name);
  const attributes = {
    specversion: '1.0',
    id: `12-5e0c3a7f.${name}`,
    source: `/v1/books/${example.book}`,
    type,
  };
  const message = structured(
    `${kind}: ${name}`.replaceAll('-', ' '),
    { const: type },
    schemaOfType(typeName),
  );
  return [
    type,
    { ...message, examples: [{ payload: { ...attributes, subject: example.id, data: example } }] },
  ];
}

const signature = record({ 'webhook-id': text, 'webhook-timestamp': text, 'webhook-signature': text });

const webhooks = {
  address: null,
  description:
    'The log or the events of documents, posted in order to the URL of each webhook, at least once.',
  messages: {
    event: {
      summary: 'One line of the log, signed as Standard Webhooks describes',
      contentType: 'application/json',
      headers: signature,
      payload: { $ref: '#/channels/events/messages/event/payload/properties/data' },
    },
    document: {
      summary: 'A message of the documents topic, signed in the same way',
      contentType: 'application/cloudevents+json',
      headers: signature,
      payload: {
        oneOf: documentEventTypes.map(({ type }) => ({
          $ref: `#/channels/documents/messages/${type}/payload`,
        })),
      },
    },
  },
};

/** The topics and webhooks as an AsyncAPI 3 document. */
export function asyncApiDocument(version: string, topicPrefix: string): object {
  const inbox = Object.entries(inboxSchemas()).flatMap(([type, data]): [string, object][] => [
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
        accepted: structured(
          'It is recorded',
          { const: messageTypes.accepted },
          schemaOfType('AcceptedOutcome'),
        ),
        refused: structured(
          'It changed nothing',
          { const: messageTypes.refused },
          schemaOfType('RefusedOutcome'),
        ),
      },
    },
    events: {
      description: 'The log, in order within a book, at least once.',
      messages: { event: structured('One line of the log', eventType, logLineSchema(), true) },
    },
    documents: {
      description: 'What happened to documents, in order within a book, at least once.',
      messages: Object.fromEntries(documentEventTypes.map(documentMessage)),
    },
    balances: {
      description: 'The balances that changed between two positions.',
      messages: {
        balances: structured(
          'Changed balances',
          { const: messageTypes.balances },
          schemaOfType('BalancesChanged'),
          true,
        ),
      },
    },
  };
  const operationOn = (channel: string): object => ({
    action: channel === 'inbox' ? 'receive' : 'send',
    channel: { $ref: `#/channels/${channel}` },
  });
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Counterfoil',
      version,
      description: 'CloudEvents on Kafka, keyed by book, and webhooks.',
    },
    channels: {
      ...Object.fromEntries(
        topics.map((topic) => [topic, { address: topicPrefix + topic, ...channels[topic] }]),
      ),
      webhooks,
    },
    operations: Object.fromEntries([...topics, 'webhooks'].map((channel) => [channel, operationOn(channel)])),
  };
}
