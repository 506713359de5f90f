/** Turns each type of message in the contract's table into a command. */
import {
  checkQuantity,
  inboxMessages,
  inboxMessageTypes,
  isRecord,
  type InboxMessageType,
  type JsonData,
} from '@counterfoil/contract';
import { eInvoiceJob, identityOf, readEInvoice, xmlOfEInvoice } from '@counterfoil/e-invoices';
import { hashOf } from '@counterfoil/event-store';
import { holdNamed, releaseHold } from '@counterfoil/holds';
import { publishedCreditNote, publishedPayment, publishedTrade, publishedVoid } from '@counterfoil/inbox';
import type { CloudEvent } from '@counterfoil/messaging';
import type { Side } from '@counterfoil/records';
import { invalidField, parseJson, Problem, validated } from '@counterfoil/service-kit';
import { quoted } from '@counterfoil/text';
import { newFile } from '../attachments/new-file';
import { withOriginal, type KeepFile } from '../attachments/originals';
import type { SentCommand } from '../command-service';
import { toEntryDraft, toPrice } from '../entries/from-bodies';
import type { Instruction } from '../handle';
import { capture, place } from '../holds/hold-jobs';

interface Read {
  command: Instruction;
  /** The data in a form that is the same for each mode, which tells a repeat from a reused id. */
  content: unknown;
}

type Reader = (event: CloudEvent, keep?: KeepFile) => Read | Promise<Read>;

const pdfHeaderBytesMax = 1024;

const readers: Record<InboxMessageType, Reader> = {
  'counterfoil.entry': jsonReader(inboxMessages['counterfoil.entry'], (body) => ({
    type: 'PostEntry',
    entry: toEntryDraft(body),
  })),
  'counterfoil.price': jsonReader(inboxMessages['counterfoil.price'], (body) => ({
    type: 'RecordPrice',
    price: toPrice(body),
  })),
  'counterfoil.invoice': jsonReader(inboxMessages['counterfoil.invoice'], (body, source) =>
    publishedTrade('sale', source, body),
  ),
  'counterfoil.bill': jsonReader(inboxMessages['counterfoil.bill'], (body, source) =>
    publishedTrade('purchase', source, body),
  ),
  'counterfoil.credit-note': jsonReader(inboxMessages['counterfoil.credit-note'], (body, source) =>
    publishedCreditNote(body.side ?? 'sale', source, body),
  ),
  'counterfoil.payment': jsonReader(inboxMessages['counterfoil.payment'], (body, source) =>
    publishedPayment(source, body),
  ),
  'counterfoil.void': jsonReader(inboxMessages['counterfoil.void'], (body, source) =>
    publishedVoid(source, body),
  ),
  'counterfoil.hold': jsonReader(inboxMessages['counterfoil.hold'], ({ hold, ...body }, source) => ({
    run: (work) => place(work, { ...body, source, externalId: hold }),
  })),
  'counterfoil.hold.capture': jsonReader(inboxMessages['counterfoil.hold.capture'], (body, source) => ({
    run: (work) => capture(work, holdNamed(work, source, body.hold), body),
  })),
  'counterfoil.hold.release': jsonReader(inboxMessages['counterfoil.hold.release'], (body, source) => ({
    run: (work) => {
      work.remark(body);
      releaseHold(work, holdNamed(work, source, body.hold));
    },
  })),
  'counterfoil.einvoice.sale': eInvoiceReader('sale'),
  'counterfoil.einvoice.purchase': eInvoiceReader('purchase'),
};

/** `keep` stores the original of an e-invoice. */
export async function commandOf(event: CloudEvent, actor: string, keep?: KeepFile): Promise<SentCommand> {
  const { source, id, type } = event;
  const known = inboxMessageTypes.find((name) => name === type);
  if (known === undefined)
    throw invalidField(
      'type',
      `${quoted(type)} is unknown; the known ones are ${inboxMessageTypes.join(', ')}`,
    );
  const { command, content } = await readers[known](event, keep);
  if ('run' in command) command.messageId = id;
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

function jsonReader<Body extends object>(
  { shape }: JsonData<Body>,
  toCommand: (body: Body, source: string) => Instruction,
): Reader {
  return ({ contentType, data, source }) => {
    if (!/^(application|text)\/(.+\+)?json$/.test(contentType))
      throw invalidField('datacontenttype', `it must be application/json, not ${quoted(contentType)}`);
    const content = Buffer.isBuffer(data) ? parseJson(data) : data;
    if (!isRecord(content)) throw invalidField('data', 'it must be a JSON object');
    return { command: toCommand(validated(shape, content), source), content };
  };
}

function eInvoiceReader(side: Side): Reader {
  return async ({ data, rate }, keep) => {
    const fault = rate === undefined ? undefined : checkQuantity(rate);
    if (fault !== undefined) throw invalidField('rate', `it ${fault}`);
    if (typeof data !== 'string' && !Buffer.isBuffer(data))
      throw invalidField('data', 'it must be the XML, as a string or in data_base64');
    const invoice = readEInvoice(await xmlOfEInvoice(data));
    const job = eInvoiceJob(side, invoice, rate as string | undefined);
    const bytes = Buffer.from(data);
    const extension = bytes.subarray(0, pdfHeaderBytesMax).includes('%PDF-') ? 'pdf' : 'xml';
    const original = newFile(bytes, `${invoice.number.replace(/[^\p{L}\p{N}.]+/gu, '-')}.${extension}`);
    return { command: keep ? withOriginal(job, original, keep) : job, content: identityOf(invoice) };
  };
}
