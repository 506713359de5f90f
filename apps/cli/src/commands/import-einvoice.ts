import { hash } from 'node:crypto';
import { basename } from 'node:path';
import type { Accepted, BookAnswer, BookClient } from '@counterfoil/client';
import { identityOf, readEInvoice, xmlOfEInvoice } from '@counterfoil/e-invoices';
import type { Side } from '@counterfoil/records';
import { UserError } from '@counterfoil/runtime';
import { hasCode, openingIfNeeded } from '../books';
import type { InputFile } from '../input-file';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';

export interface EInvoiceOptions {
  book: string;
  as?: Side;
  rate?: string;
  encoding?: string;
}

const lists = { invoice: 'invoices', bill: 'bills', 'credit-note': 'credit-notes' } as const;
const folded = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

export async function importEInvoice(
  file: InputFile,
  { book, as, rate, encoding }: EInvoiceOptions,
): Promise<void> {
  const xml = await xmlOfEInvoice(file.bytes, encoding).catch((error: unknown) => file.blame(error));
  const invoice = file.blamed(() => readEInvoice(xml));
  const client = connectTo(book);
  const before = await openingIfNeeded<BookAnswer>(client, () => whenProjected(client, 'latest'));
  const isOurs = folded(before.name ?? book) === folded(invoice.seller.name);
  let side = as ?? (isOurs ? 'sale' : 'purchase');
  // The id is of what the file says and not of the side, so that one invoice is never booked as both.
  const send = (id: string): Promise<Accepted> =>
    client.business.publish({
      source: 'counterfoil-import',
      id,
      type: `counterfoil.einvoice.${side}`,
      data: xml,
      rate,
    });
  const id = hash('sha256', JSON.stringify(identityOf(invoice)));
  let answer: Accepted;
  try {
    answer = await send(id);
  } catch (error) {
    if (hasCode(error, 'missing_rate'))
      throw new UserError(
        `${file.path} is in ${invoice.currency}, of which the book has no price; give --rate`,
      );
    if (!hasCode(error, 'idempotency_key_reused')) throw error;
    side = side === 'sale' ? 'purchase' : 'sale';
    answer = await send(id);
    if (as !== undefined) {
      await expectVoid(client, answer, `${file.path} was imported as a ${side}`);
      side = as;
      answer = await send(`${id}-${side}`);
    }
  }
  // The server has kept the XML. The file itself may be more, such as a PDF around it.
  const original = { name: basename(file.path), content: file.bytes, to: answer.document?.id };
  await whenProjected(client, (await client.attachments.upload(original)).position);
  const { number, currency, net, tax, gross, payable, seller, buyer } = invoice;
  const isNew = answer.position > before.position;
  const openItem = side === 'sale' ? `a sale to ${buyer.name}` : `a purchase from ${seller.name}`;
  await print([
    isNew
      ? `Imported ${file.path} into ${book} as ${openItem}, now at position ${answer.position}:\n`
      : `${file.path} is already in ${book} as ${openItem}; nothing was added:\n`,
    `  ${invoice.terms?.type.name} ${number}: net ${net}, tax ${tax}, gross ${gross} ${currency}${payable === gross ? '' : `, payable ${payable}`}, kept as ${answer.document?.id}\n`,
  ]);
  for (const warning of answer.warnings ?? []) process.stderr.write(`Warning: ${file.path}: ${warning}\n`);
  if (isNew && as === undefined)
    process.stderr.write(
      `It was taken as a ${side} because the seller ${isOurs ? 'has' : 'does not have'} the book's name; --as says otherwise.\n`,
    );
}

async function expectVoid(client: BookClient, { document }: Accepted, history: string): Promise<void> {
  const { kind = '', id = '' } = document ?? {};
  const list = lists[kind as keyof typeof lists];
  if ((await client.business.get(list, id, { minPosition: 'latest' })).state !== 'void')
    throw new UserError(`${history}. Void that first, with POST /v1/books/${client.book}/${list}/${id}/void`);
}
