import { mkdirSync } from 'node:fs';
import { BookClient, listBooks, ProblemError } from '@counterfoil/client';
import { isBookName } from '@counterfoil/event-store';
import { reportFailure, UserError } from '@counterfoil/runtime';
import { plural, quoted } from '@counterfoil/text';
import { openBackup, topUp } from '../audit/backup-files';
import { findServer } from '../find-server';
import { print } from '../output';

export interface BackupOptions {
  book?: string;
}

export interface RestoreOptions extends BackupOptions {
  to: string;
}

/** Through the API, so it works alike on a server and a cluster. A book that fails does not stop the others. */
export async function backUp(folder: string, options: BackupOptions): Promise<void> {
  const server = findServer();
  const books = options.book === undefined ? (await listBooks(server)).books : [{ book: options.book }];
  if (books.length === 0) throw new UserError('the server has no books');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const { book } of books) {
    try {
      if (!isBookName(book)) throw new UserError(`${quoted(book)} is not the name of a book`);
      const { added, position, hash } = await topUp(folder, new BookClient(server, book));
      await print([
        `${book}: saved ${plural(added, 'event')}, now at position ${position} with the hash ${hash}\n`,
      ]);
    } catch (error) {
      if (!(error instanceof UserError || error instanceof ProblemError)) throw error;
      reportFailure(error);
    }
  }
}

export async function restore(backup: string, options: RestoreOptions): Promise<void> {
  const { copyBooks } = await import('./migrate');
  await copyBooks({ ...options, from: backup }, async () => {
    const source = await openBackup(backup, options.book);
    const misnamed = [...(await source.heads()).keys()].find((book) => !isBookName(book));
    if (misnamed !== undefined) throw new UserError(`${quoted(misnamed)} is not the name of a book`);
    return source;
  });
}
