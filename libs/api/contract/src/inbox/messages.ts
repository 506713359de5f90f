/** What the inbox takes. Kafka, HTTP, AsyncAPI and the client's `publish` all follow from this one table. */
import type { Side } from '@counterfoil/records';
import type { Schema, Shape } from '../declare/fields';
import { jsonSchemaOf } from '../declare/request-schema';
import { EntryBody, PriceBody } from '../entries/requests';
import { CaptureMessage, HoldMessage, ReleaseMessage } from '../holds/requests';
import { eInvoiceExample, examples, holdExamples } from './examples';
import { CreditNoteMessage, PaymentMessage, TradeMessage, VoidMessage } from './requests';

export interface JsonData<Body extends object = object> {
  shape: Shape<Body>;
  example: Body;
}

export interface XmlData {
  description: string;
  example: string;
}

function jsonData<Body extends object>(shape: Shape<Body>, example: NoInfer<Body>): JsonData<Body> {
  return { shape, example };
}

function eInvoiceData(side: Side): XmlData {
  const description = `An EN 16931 invoice or credit note in UBL or CII, taken as a ${side}`;
  return { description, example: eInvoiceExample };
}

export const inboxMessages = {
  'counterfoil.entry': jsonData(EntryBody, examples.entry),
  'counterfoil.price': jsonData(PriceBody, examples.price),
  'counterfoil.invoice': jsonData(TradeMessage, examples.invoice),
  'counterfoil.bill': jsonData(TradeMessage, examples.bill),
  'counterfoil.credit-note': jsonData(CreditNoteMessage, examples.creditNote),
  'counterfoil.payment': jsonData(PaymentMessage, examples.payment),
  'counterfoil.void': jsonData(VoidMessage, examples.void),
  'counterfoil.hold': jsonData(HoldMessage, holdExamples.hold),
  'counterfoil.hold.capture': jsonData(CaptureMessage, holdExamples.capture),
  'counterfoil.hold.release': jsonData(ReleaseMessage, holdExamples.release),
  'counterfoil.einvoice.sale': eInvoiceData('sale'),
  'counterfoil.einvoice.purchase': eInvoiceData('purchase'),
};

export type InboxMessageType = keyof typeof inboxMessages;
export const inboxMessageTypes = Object.keys(inboxMessages) as InboxMessageType[];

/** An e-invoice is its XML, as text. */
export type InboxData<Type extends InboxMessageType> = (typeof inboxMessages)[Type]['example'];

/** Its `source` with its `id` is the idempotency key. */
export type InboxMessageOf<Type extends InboxMessageType> = {
  source: string;
  id: string;
  type: Type;
} & (Type extends `counterfoil.einvoice.${string}` ? { rate?: string } : unknown) &
  ({ data: InboxData<Type>; data_base64?: undefined } | { data?: undefined; data_base64: string });

/** A message whose `type` decides what its `data` must hold. */
export type TypedInboxMessage = { [Type in InboxMessageType]: InboxMessageOf<Type> }[InboxMessageType];

/** The JSON Schema of the data, with its example, by the type of message. */
export function inboxSchemas(): Record<string, Schema> {
  const schemaOf = (data: JsonData | XmlData): Schema => ({
    ...('shape' in data
      ? jsonSchemaOf(data.shape)
      : { type: 'string', contentMediaType: 'application/xml', description: data.description }),
    examples: [data.example],
  });
  return Object.fromEntries(inboxMessageTypes.map((type) => [type, schemaOf(inboxMessages[type])]));
}
