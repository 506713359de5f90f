/** Attachments go along with a log that is restored or migrated. */
import { resolve } from 'node:path';
import { attachmentsIn } from '@counterfoil/attachment-store';
import type { LogReader } from '@counterfoil/event-store';
import { kurrentUrl, postgresUrl, readStoreSettings } from '@counterfoil/hosting/settings';
import { connectPostgres } from '@counterfoil/hosting/stores';
import { reportFailure, UserError, type Parts } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { print } from '../output';
import { copyFiles, describeBadFiles, type FileReader, type FileShelf } from './copying';

/** Undefined where a place keeps no files. They are opened only for a book that has some. */
export interface FilePlaces {
  source: (book: string) => Promise<FileReader | undefined>;
  target: () => Promise<FileShelf | undefined>;
}

const pageSize = 1_000;

export function filesAt(parts: Parts, place: string): () => Promise<FileShelf | undefined> {
  let opened: Promise<FileShelf | undefined> | undefined;
  return () => (opened ??= open(parts, place));
}

async function open(parts: Parts, place: string): Promise<FileShelf | undefined> {
  if (kurrentUrl.test(place)) return undefined;
  if (place === 'cluster' || postgresUrl.test(place)) {
    const url = place === 'cluster' ? readStoreSettings(process.env).postgresUrl : place;
    const { openPostgresAttachmentStore } = await import('@counterfoil/attachment-store/postgres');
    return openPostgresAttachmentStore(await connectPostgres(parts, url, 1));
  }
  const { openFolderAttachments } = await import('@counterfoil/server/stores');
  return openFolderAttachments(parts, resolve(place));
}

/** A bad file is a failure, but the log is worth more, so the rest goes on. */
export async function moveFiles(
  log: LogReader,
  book: string,
  last: number,
  places: FilePlaces,
): Promise<void> {
  const files = await attachmentsIn(linesOf(log, book, last));
  if (files.length === 0) return;
  const warn = (count: number, cause: string): void =>
    void process.stderr.write(`Warning: ${plural(count, 'attachment')} of "${book}" not copied: ${cause}\n`);
  const target = await places.target();
  if (target === undefined) return warn(files.length, 'KurrentDB keeps no files; give "cluster" as --to');
  const source = await places.source(book);
  const { copied, bad } = await copyFiles(source, target, book, files);
  await print([`${book}: copied ${plural(copied, 'attachment')}\n`]);
  if (bad.length === 0) return;
  if (source === undefined) warn(bad.length, 'the source is a log without its files');
  else reportFailure(new UserError(describeBadFiles(book, bad)));
}

async function* linesOf(log: LogReader, book: string, last: number): AsyncIterable<string> {
  for (let position = 0; position < last; position += pageSize)
    yield* await log.read(book, position, Math.min(pageSize, last - position));
}
