import { faultWords, idOfBytes, type AttachmentStore, type FileFault } from '@counterfoil/attachment-store';
import type { Attachment } from '@counterfoil/attachments';
import { ProblemError, type BookClient } from '@counterfoil/client';
import { plural, quoted } from '@counterfoil/text';

export type FileShelf = Pick<AttachmentStore, 'get' | 'put'>;
export type FileReader = Pick<AttachmentStore, 'get'>;

export interface BadFile {
  file: Attachment;
  fault: FileFault;
}

const faultsShownMax = 10;

/** What the server sends is hashed here, since an auditor need not take its word. */
export function filesOfServer(client: BookClient): FileReader {
  return {
    async get(_, { id }) {
      try {
        const bytes = Buffer.from(await client.attachments.download(id));
        return idOfBytes(bytes) === id ? bytes : 'changed';
      } catch (error) {
        const code = error instanceof ProblemError ? error.problem.code : undefined;
        if (code === 'attachment_changed') return 'changed';
        if (code === 'attachment_missing' || code === 'attachment_not_found') return 'missing';
        throw error;
      }
    },
  };
}

export async function badFilesIn(source: FileReader, book: string, files: Attachment[]): Promise<BadFile[]> {
  const bad: BadFile[] = [];
  for (const file of files) {
    const found = await source.get(book, file);
    if (typeof found === 'string') bad.push({ file, fault: found });
  }
  return bad;
}

/** Copies what the target lacks or has damaged. A bad file never replaces anything, and does not stop the others. */
export async function copyFiles(
  source: FileReader | undefined,
  target: FileShelf,
  book: string,
  files: Attachment[],
): Promise<{ copied: number; bad: BadFile[] }> {
  const lacking = await badFilesIn(target, book, files);
  const bad: BadFile[] = [];
  for (const { file } of lacking) {
    const found = (await source?.get(book, file)) ?? 'missing';
    if (typeof found === 'string') bad.push({ file, fault: found });
    else await target.put(book, found);
  }
  return { copied: lacking.length - bad.length, bad };
}

export function describeBadFiles(book: string, bad: BadFile[]): string {
  const lines = bad
    .slice(0, faultsShownMax)
    .map(({ file, fault }) => `\n  ${quoted(String(file.name))} (${file.id}) ${faultWords[fault]}`);
  const more = bad.length > faultsShownMax ? `\n  and ${bad.length - faultsShownMax} more` : '';
  return `"${book}" has ${plural(bad.length, 'bad attachment')}:${lines.join('')}${more}`;
}
