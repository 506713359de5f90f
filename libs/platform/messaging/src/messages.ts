/** The CloudEvents that Counterfoil publishes. */
import { isUtf8 } from 'node:buffer';
import { hash } from 'node:crypto';
import { documentEventsOf, type DocumentEvent } from '@counterfoil/business';
import {
  messageTypes,
  type AcceptedOutcome,
  type BalancesChanged,
  type BalanceUpdate,
  type DocumentEventData,
  type InboxOutcome,
  type RefusedOutcome,
} from '@counterfoil/contract';
import type { StoredEvent } from '@counterfoil/event-store';
import type { RecordChange } from '@counterfoil/ledger';
import { messageBytesMax, type OutgoingMessage, type ReceivedMessage } from './broker';

const dataField = ',"data":';

const fits = ({ value }: OutgoingMessage): boolean => Buffer.byteLength(value) <= messageBytesMax;

/** `data` is JSON already, so that a line of the log goes out exactly as it was sealed. */
function structured(book: string | undefined, attributes: object, data?: string): OutgoingMessage {
  const source = book === undefined ? '/v1/books' : `/v1/books/${book}`;
  const head = JSON.stringify(
    Object.assign({ specversion: '1.0', source, datacontenttype: 'application/json' }, attributes),
  );
  return { key: book, value: data === undefined ? head : `${head.slice(0, -1)}${dataField}${data}}` };
}

/** An event that is too large for the broker goes without its data, and `dataref` says where to get that. */
export function eventMessage(line: string): OutgoingMessage {
  const { book, position, id, type, recordedAt, traceparent } = JSON.parse(line) as StoredEvent;
  const attributes = {
    id,
    type: messageTypes.eventPrefix + type,
    time: recordedAt,
    subject: String(position),
    traceparent,
  };
  const whole = structured(book, attributes, line);
  const message = fits(whole)
    ? whole
    : structured(book, { ...attributes, dataref: `/v1/books/${book}/events?after=${position - 1}&limit=1` });
  return traceparent === undefined ? message : { ...message, traced: { book, position, type, traceparent } };
}

export interface DocumentMessage extends OutgoingMessage, Pick<DocumentEvent, 'kind' | 'type'> {
  id: string;
}

/** What one line of the log says happened to a document, which for most lines is nothing. */
export function documentMessages(line: string): DocumentMessage[] {
  // Spares the parsing of entries.
  if (!line.includes('"RecordChanged"')) return [];
  const event = JSON.parse(line) as StoredEvent;
  if (event.type !== 'RecordChanged') return [];
  const { book, position, recordedAt: time } = event;
  return documentEventsOf(event.data as RecordChange).map(({ kind, type, news }) => {
    const id = event.id + type.slice(type.lastIndexOf('.'));
    const data: DocumentEventData = { book, position, ...news };
    return {
      kind,
      type,
      id,
      ...structured(book, { id, type, time, subject: news.id }, JSON.stringify(data)),
    };
  });
}

/** What a message on the events topic claims to be. Undefined if it makes no sense. */
export function readEventMessage({
  key,
  value,
}: ReceivedMessage): { book: string; position: number; line?: string } | undefined {
  try {
    // The line is cut out as `structured` put it in, since its hash is checked fastest on the text.
    const text = value.toString();
    const dataAt = text.indexOf(dataField);
    const { subject } = JSON.parse(dataAt < 0 ? text : `${text.slice(0, dataAt)}}`) as { subject?: unknown };
    const [book, position] = [key?.toString() ?? '', Number(subject)];
    if (!/^[!-~]{1,100}$/.test(book) || !Number.isSafeInteger(position)) return undefined;
    return { book, position, line: dataAt < 0 ? undefined : text.slice(dataAt + dataField.length, -1) };
  } catch {
    return undefined;
  }
}

/** As many messages as it takes to fit, and one even if nothing changed, so that a consumer can tell that it missed none. */
export function balanceMessages(book: string, after: number, update: BalanceUpdate): OutgoingMessage[] {
  const { position, accounts, total } = update;
  for (let size = accounts.length || 1; size > 0; size = Math.floor(size / 2)) {
    const parts = Math.ceil(accounts.length / size) || 1;
    const messages = Array.from({ length: parts }, (_, index) => {
      const part = index + 1;
      const data: BalancesChanged = {
        book,
        after,
        position,
        part,
        parts,
        accounts: accounts.slice(index * size, part * size),
        total,
      };
      const attributes = {
        id: `${after}-${position}-${part}`,
        type: messageTypes.balances,
        subject: String(position),
      };
      return structured(book, attributes, JSON.stringify(data));
    });
    if (messages.every(fits)) return messages;
  }
  const attributes = { id: `${after}-${position}`, type: messageTypes.balances, subject: String(position) };
  return [structured(book, { ...attributes, dataref: `/v1/books/${book}/balance?asOf=${position}` })];
}

const deliveryIds = new WeakMap<ReceivedMessage, string>();

/** Names one delivery. The content is part of it, as offsets begin again when a topic is made anew. */
export function deliveryIdOf(message: ReceivedMessage): string {
  const known = deliveryIds.get(message);
  if (known !== undefined) return known;
  const { topic, partition, offset, key, headers, value } = message;
  const labels = Object.entries(headers).map(([name, bytes]) => [name, bytes.toString('base64')]);
  const content = hash(
    'sha256',
    JSON.stringify([topic, key?.toString('base64'), labels, hash('sha256', value)]),
  );
  const id = `${partition}-${offset}-${content.slice(0, 32)}`;
  deliveryIds.set(message, id);
  return id;
}

/** A refusal carries the original message, or only its place if both together would be too large. */
export function outcomeMessage(original: ReceivedMessage, outcome: InboxOutcome): OutgoingMessage {
  const { topic, partition, offset, key, headers, value } = original;
  const attributes = { id: deliveryIdOf(original), type: messageTypes[outcome.outcome], subject: outcome.id };
  const messageWith = (fields: Partial<RefusedOutcome>): OutgoingMessage =>
    structured(
      outcome.book,
      attributes,
      JSON.stringify(
        Object.assign({}, outcome, { message: { topic, partition, offset } }, fields) satisfies
          AcceptedOutcome | RefusedOutcome,
      ),
    );
  if (outcome.outcome === 'accepted') return messageWith({});
  const whole = messageWith({
    original: {
      key: key?.toString(),
      headers: Object.fromEntries(Object.entries(headers).map(([name, bytes]) => [name, bytes.toString()])),
      ...(isUtf8(value) ? { value: value.toString() } : { valueBase64: value.toString('base64') }),
    },
  });
  if (fits(whole)) return whole;
  const { status, code, detail } = outcome.problem;
  const withoutOriginal = messageWith({});
  return fits(withoutOriginal)
    ? withoutOriginal
    : messageWith({ problem: { status, code, detail: detail.slice(0, 2_000).toWellFormed() } });
}
