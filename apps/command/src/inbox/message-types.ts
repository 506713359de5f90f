/** What the inbox takes. A new kind of message is one more row here, for Kafka, HTTP and AsyncAPI alike. */
import { hashOf } from '@counterfoil/event-store';
import type { Command } from '@counterfoil/ledger';
import type { CloudEvent } from '@counterfoil/messaging';
import {
  invalidField,
  isRecord,
  jsonSchemaOf,
  parseJson,
  Problem,
  validated,
} from '@counterfoil/service-kit';
import { quoted } from '@counterfoil/text';
import type { Type } from '@nestjs/common';
import type { SentCommand } from '../command-service';
import { PriceBody, toPrice } from '../http/book-bodies';
import { EntryBody, toEntryDraft } from '../http/entry-bodies';

interface MessageType {
  schema(): object;
  /** `content` is the data in a form that is the same for each mode, and tells a repeat from a reused id. */
  read(event: CloudEvent): { command: Command; content: unknown };
}

const messageTypes = new Map<string, MessageType>([
  ['counterfoil.entry', jsonMessage(EntryBody, (body) => ({ type: 'PostEntry', entry: toEntryDraft(body) }))],
  ['counterfoil.price', jsonMessage(PriceBody, (body) => ({ type: 'RecordPrice', price: toPrice(body) }))],
]);

export function inboxSchemas(): Record<string, object> {
  return Object.fromEntries([...messageTypes].map(([type, message]) => [type, message.schema()]));
}

export function commandOf(event: CloudEvent, actor: string): SentCommand {
  const { source, id, type } = event;
  const messageType = messageTypes.get(type);
  if (messageType === undefined)
    throw invalidField(
      'type',
      `${quoted(type)} is unknown; the known ones are ${[...messageTypes.keys()].join(', ')}`,
    );
  const { command, content } = messageType.read(event);
  // Neither an attribute nor an Idempotency-Key can hold a tab, so no two senders can mean the same key.
  const idempotency = { key: `${source}\t${id}`, request: hashOf({ type, content }) };
  return { command, sender: { actor, idempotency } };
}

/** Says it in the inbox's terms where a refusal speaks of the header that the other routes use. */
export function inboxProblem(problem: Problem): Problem {
  if (problem.code !== 'idempotency_key_reused') return problem;
  const detail = 'id: this source has already had a different message accepted under it';
  return new Problem(problem.status, problem.code, detail, { field: 'id' });
}

function jsonMessage<Body extends object>(
  shape: Type<Body>,
  toCommand: (body: Body) => Command,
): MessageType {
  return {
    schema: () => jsonSchemaOf(shape),
    read({ contentType, data }) {
      if (!/^(application|text)\/(.+\+)?json$/.test(contentType))
        throw invalidField('datacontenttype', `it must be application/json, not ${quoted(contentType)}`);
      const content = Buffer.isBuffer(data) ? parseJson(data) : data;
      if (!isRecord(content)) throw invalidField('data', 'it must be a JSON object');
      return { command: toCommand(validated(shape, content)), content };
    },
  };
}
