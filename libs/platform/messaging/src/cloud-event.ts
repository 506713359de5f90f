/** Reading CloudEvents 1.0, in the binary and structured modes of the Kafka and HTTP bindings. */
import { attributeLengthMax } from '@counterfoil/contract';
import { InputError, quoted } from '@counterfoil/text';

export interface CloudEvent {
  id: string;
  source: string;
  type: string;
  /** Without parameters, in lower case. */
  contentType: string;
  /** Bytes, unless the envelope held it as JSON. */
  data: unknown;
  /** An extension for e-invoices, which have no place for an exchange rate. */
  rate?: unknown;
}

/** A message as its transport hands it over. */
export interface Envelope {
  contentType: string | undefined;
  /** The binary mode's header for an attribute. */
  attribute(name: string): string | undefined;
  body: Buffer;
}

export type Attributes = Record<string, unknown>;

/** The attributes as they were sent, with the data. `parseJson` throws the caller's kind of error. */
export function readAttributes(envelope: Envelope, parseJson: (bytes: Buffer) => unknown): Attributes {
  const mediaType = mediaTypeOf(envelope.contentType ?? '');
  const isDeclared = mediaType.startsWith('application/cloudevents');
  const headers: Attributes = {};
  for (const name of ['specversion', 'id', 'source', 'type']) headers[name] = envelope.attribute(name);
  // Without any of the binary mode's headers it can only be an envelope whose content type was left out.
  if (!isDeclared && Object.values(headers).some((value) => value !== undefined))
    return {
      ...headers,
      datacontenttype: envelope.contentType,
      data: envelope.body,
      rate: envelope.attribute('rate'),
    };
  if (isDeclared && mediaType !== 'application/cloudevents+json')
    throw new InputError(
      `content-type: ${quoted(mediaType)} is not supported; send application/cloudevents+json`,
    );
  const parsed = parseJson(envelope.body);
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed))
    throw new InputError('the message must be one CloudEvent, as a JSON object');
  return parsed as Attributes;
}

export function toCloudEvent(attributes: Attributes): CloudEvent {
  if (attributes['specversion'] !== '1.0')
    throw new InputError('specversion: it must be "1.0"; the message has to be a CloudEvent');
  const text = (name: string): string => {
    const value = attributes[name];
    if (isAttribute(value)) return value;
    throw new InputError(
      `${name}: it must be a text of 1 to ${attributeLengthMax} characters, none of them control characters`,
    );
  };
  const hasContentType = (attributes['datacontenttype'] ?? undefined) !== undefined;
  return {
    id: text('id'),
    source: text('source'),
    type: text('type'),
    contentType: hasContentType ? mediaTypeOf(text('datacontenttype')) : 'application/json',
    data: dataOf(attributes),
    rate: attributes['rate'] ?? undefined,
  };
}

export function isAttribute(value: unknown): value is string {
  return typeof value === 'string' && value.length <= attributeLengthMax && /^[^\p{Cc}\p{Cs}]+$/u.test(value);
}

/** Strictly: two ids that differ only in their bad bytes must not pass for one. */
export function decodeHeader(name: string, bytes: Buffer | undefined): string | undefined {
  try {
    return bytes && new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${name}: the header is not valid UTF-8`);
  }
}

export function kafkaEnvelope({
  headers,
  value,
}: {
  headers: Record<string, Buffer>;
  value: Buffer;
}): Envelope {
  const header = (name: string): string | undefined => decodeHeader(name, headers[name]);
  return { contentType: header('content-type'), attribute: (name) => header(`ce_${name}`), body: value };
}

export function httpEnvelope(headers: Record<string, unknown>, body: Buffer): Envelope {
  const header = (name: string): string | undefined =>
    typeof headers[name] === 'string' ? headers[name] : undefined;
  const attribute = (name: string): string | undefined => {
    // Node gives a header's bytes as Latin-1. The binding unquotes them first, and then percent-decodes them.
    const bytes = header(`ce-${name}`)
      ?.replace(/^"((?:[^"\\]|\\.)*)"$/, (_, inner: string) => inner.replace(/\\(.)/g, '$1'))
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return decodeHeader(`ce-${name}`, bytes === undefined ? undefined : Buffer.from(bytes, 'latin1'));
  };
  return { contentType: header('content-type'), attribute, body };
}

function dataOf({ data, data_base64: encoded }: Attributes): unknown {
  if (encoded === undefined || encoded === null) return data;
  if (data !== undefined && data !== null)
    throw new InputError('data_base64: it cannot be sent together with data');
  if (typeof encoded !== 'string' || /[^A-Za-z0-9+/=]/.test(encoded))
    throw new InputError('data_base64: it must be Base64');
  return Buffer.from(encoded, 'base64');
}

function mediaTypeOf(contentType: string): string {
  return (contentType.split(';')[0] ?? '').trim().toLowerCase();
}
