import { attachmentIdPattern, attachments, type Attachment } from '@counterfoil/attachments';
import { InputError } from '@counterfoil/text';
import type { FileFault } from './attachment-store';

/** The file that a line of the log brings into its book, if it brings one. */
export function attachmentIn(line: string): Attachment | undefined {
  // Only narrows the search: what is parsed below decides.
  if (!/"(attachment|original)"/.test(line)) return undefined;
  const { type, position, data } = JSON.parse(line) as {
    type: string;
    position: number;
    data?: { kind?: string; record?: Attachment; original?: Attachment };
  };
  const file = data?.kind === attachments.name ? data.record : data?.original;
  if (type !== 'RecordChanged' || !file) return undefined;
  // Anyone can make a log with sound hashes, and the id becomes the name of a file in a backup.
  if (typeof file.id !== 'string' || !attachmentIdPattern.test(file.id))
    throw new InputError(`the attachment at position ${position} has an id that is no SHA-256`);
  return file;
}

export async function attachmentsIn(lines: AsyncIterable<string>): Promise<Attachment[]> {
  const found = new Map<string, Attachment>();
  for await (const line of lines) {
    const file = attachmentIn(line);
    if (file !== undefined) found.set(file.id, file);
  }
  return [...found.values()];
}

export const faultWords: Record<FileFault, string> = {
  missing: 'is missing',
  changed: 'does not match its hash in the log',
};
