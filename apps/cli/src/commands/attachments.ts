import { readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { idOfBytes } from '@counterfoil/attachment-store';
import { UserError } from '@counterfoil/runtime';
import { printable } from '../figures-table';
import { print } from '../output';
import { connectTo } from '../remote';

export interface AttachmentOptions {
  book: string;
  to?: string;
  output?: string;
}

export async function addAttachment(path: string, { book, to }: AttachmentOptions): Promise<void> {
  const content = await readFile(path);
  const { id } = await connectTo(book).attachments.upload({ name: basename(path), content, to });
  await print([`${id}\n`]);
}

export async function listAttachments(to: string, { book }: AttachmentOptions): Promise<void> {
  const { attachments } = await connectTo(book).attachments.list(to, { minPosition: 'latest' });
  await print(attachments.map(({ id, name }) => `${id}  ${printable(name)}\n`));
}

export async function getAttachment(id: string, { book, output = id }: AttachmentOptions): Promise<void> {
  const bytes = await connectTo(book).attachments.download(id);
  if (idOfBytes(bytes) !== id) throw new UserError(`what the server sent does not have the hash ${id}`);
  await writeFile(output, bytes, { flag: 'wx' });
}
