/** In a backup, a book's attachments are a folder beside its log, with each file named by its SHA-256. */
import { existsSync } from 'node:fs';
import { mkdir, open, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { idOfBytes, type FileFault, type FileMark } from '@counterfoil/attachment-store';
import { renameDurably } from '../audit/backup-files';
import type { FileShelf } from './copying';

export const folderOfBook = (backup: string, book: string): string => join(backup, `${book}.attachments`);

export function filesOfBackup(backup: string): FileShelf {
  return {
    async get(book: string, { id }: FileMark): Promise<Buffer | FileFault> {
      const file = join(folderOfBook(backup, book), id);
      if (!existsSync(file)) return 'missing';
      const bytes = await readFile(file);
      return idOfBytes(bytes) === id ? bytes : 'changed';
    },
    async put(book: string, bytes: Buffer): Promise<void> {
      await mkdir(folderOfBook(backup, book), { recursive: true, mode: 0o700 });
      const file = join(folderOfBook(backup, book), idOfBytes(bytes));
      const partial = `${file}.${process.pid}.partial`;
      const handle = await open(partial, 'w', 0o600);
      try {
        await handle.writeFile(bytes);
        await handle.sync();
        await handle.close();
        await renameDurably(partial, file);
      } finally {
        await handle.close();
        await rm(partial, { force: true });
      }
    },
  };
}
