/** What the inbox takes. A new kind of message is one more row here, for Kafka, HTTP and AsyncAPI alike. */
import { readEInvoice } from '@counterfoil/e-invoices';
import { hashOf } from '@counterfoil/event-store';
import { publishedCreditNote, publishedPayment, publishedTrade, publishedVoid } from '@counterfoil/inbox';
import type { CloudEvent } from '@counterfoil/messaging';
import type { Side } from '@counterfoil/records';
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
import { CreditNoteMessage, PaymentMessage, TradeMessage, VoidMessage } from '../business/message-bodies';
import type { SentCommand } from '../command-service';
import type { Instruction } from '../handle';
import { EntryBody, PriceBody } from '@counterfoil/contract';
import { toEntryDraft, toPrice } from '../entries/from-bodies';
import { eInvoiceJob } from './einvoice';
import { eInvoiceExample, examples } from './examples';

interface MessageType {
  schema(): object;
  /** `content` is the data in a form that is the same for each mode, and tells a repeat from a reused id. */
  read(event: CloudEvent): { command: Instruction; content: unknown };
}

const messageTypes = new Map<string, MessageType>([
  [
    'counterfoil.entry',
    jsonMessage(EntryBody, examples.entry, (body) => ({ type: 'PostEntry', entry: toEntryDraft(body) })),
  ],
  [
    'counterfoil.price',
    jsonMessage(PriceBody, examples.price, (body) => ({ type: 'RecordPrice', price: toPrice(body) })),
  ],
  [
    'counterfoil.invoice',
    jsonMessage(TradeMessage, examples.invoice, (body, source) => publishedTrade('sale', source, body)),
  ],
  [
    'counterfoil.bill',
    jsonMessage(TradeMessage, examples.bill, (body, source) => publishedTrade('purchase', source, body)),
  ],
  [
    'counterfoil.credit-note',
    jsonMessage(CreditNoteMessage, examples.creditNote, (body, source) =>
      publishedCreditNote(body.side ?? 'sale', source, body),
    ),
  ],
  [
    'counterfoil.payment',
    jsonMessage(PaymentMessage, examples.payment, (body, source) => publishedPayment(source, body)),
  ],
  [
    'counterfoil.void',
    jsonMessage(VoidMessage, examples.void, (body, source) => publishedVoid(source, body)),
  ],
  ['counterfoil.einvoice.sale', eInvoiceMessage('sale')],
  ['counterfoil.einvoice.purchase', eInvoiceMessage('purchase')],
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

/** Rewords a refusal about the Idempotency-Key header, since an inbox message has a source and an id instead. */
export function inboxProblem(problem: Problem): Problem {
  if (problem.code !== 'idempotency_key_reused') return problem;
  const detail = 'id: this source has already had a different message accepted under it';
  return new Problem(problem.status, problem.code, detail, { field: 'id' });
}

function jsonMessage<Body extends object>(
  shape: Type<Body>,
  example: object,
  toCommand: (body: Body, source: string) => Instruction,
): MessageType {
  return {
    schema: () => ({ ...jsonSchemaOf(shape), examples: [example] }),
    read({ contentType, data, source }) {
      if (!/^(application|text)\/(.+\+)?json$/.test(contentType))
        throw invalidField('datacontenttype', `it must be application/json, not ${quoted(contentType)}`);
      const content = Buffer.isBuffer(data) ? parseJson(data) : data;
      if (!isRecord(content)) throw invalidField('data', 'it must be a JSON object');
      return { command: toCommand(validated(shape, content), source), content };
    },
  };
}

function eInvoiceMessage(side: Side): MessageType {
  const description = `An EN 16931 invoice or credit note in UBL or CII, taken as a ${side}`;
  return {
    schema: () => ({
      type: 'string',
      contentMediaType: 'application/xml',
      description,
      examples: [eInvoiceExample],
    }),
    read({ data }) {
      if (typeof data !== 'string' && !Buffer.isBuffer(data))
        throw invalidField('data', 'it must be the XML, as a string or in data_base64');
      const content = readEInvoice(data);
      return { command: eInvoiceJob(side, content), content };
    },
  };
}
