import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { attachmentsIn } from '@counterfoil/attachment-store';
import { BookClient, listBooks, ProblemError } from '@counterfoil/client';
import { isBookName, type LogReader } from '@counterfoil/event-store';
import { reportFailure, UserError } from '@counterfoil/runtime';
import { plural, quoted } from '@counterfoil/text';
import { copyFiles, describeBadFiles, filesOfServer } from '../attachments/copying';
import { filesOfBackup, folderOfBook } from '../attachments/folder-of-files';
import { logFileOf, openBackup, topUp } from '../audit/backup-files';
import { linesOfFile } from '../audit/log-lines';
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
      const client = new BookClient(server, book);
      const { added, position, hash } = await topUp(folder, client);
      await print([
        `${book}: saved ${plural(added, 'event')}, now at position ${position} with the hash ${hash}\n`,
      ]);
      await backUpFiles(folder, client);
    } catch (error) {
      if (!(error instanceof UserError || error instanceof ProblemError)) throw error;
      reportFailure(error);
    }
  }
}

async function backUpFiles(folder: string, client: BookClient): Promise<void> {
  const { book } = client;
  const files = await attachmentsIn(linesOfFile(logFileOf(folder, book)));
  if (files.length === 0) return;
  const { copied, bad } = await copyFiles(filesOfServer(client), filesOfBackup(folder), book, files);
  await print([`${book}: saved ${plural(copied, 'attachment')}, now holding ${files.length - bad.length}\n`]);
  if (bad.length > 0) throw new UserError(describeBadFiles(book, bad));
}

export async function restore(backup: string, options: RestoreOptions): Promise<void> {
  const { copyBooks } = await import('./migrate');
  const openLog = async (): Promise<LogReader> => {
    const source = await openBackup(backup, options.book);
    const misnamed = [...(await source.heads()).keys()].find((book) => !isBookName(book));
    if (misnamed !== undefined) throw new UserError(`${quoted(misnamed)} is not the name of a book`);
    return source;
  };
  await copyBooks({ ...options, from: backup }, openLog, () => (book) => {
    const folder = statSync(backup).isDirectory() ? backup : dirname(backup);
    return Promise.resolve(existsSync(folderOfBook(folder, book)) ? filesOfBackup(folder) : undefined);
  });
}
