/** A backup is a folder with each book's log in a file, exactly as `export --format events` prints it. */
import { constants, existsSync, readdirSync, statSync } from 'node:fs';
import { copyFile, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { BookClient } from '@counterfoil/client';
import { parseEvent, verifyLog, type LogReader } from '@counterfoil/event-store';
import { UserError } from '@counterfoil/runtime';
import { linesOfBook, linesOfFile, sound } from './log-lines';

const extension = '.jsonl';
const writtenAtOnce = 1024 * 1024;

export const logFileOf = (folder: string, book: string): string => join(folder, book + extension);

/**
 * Adds to a book's file what the server has beyond it. The file is replaced only by a whole, checked
 * continuation of itself, so neither a crash nor a damaged or rewritten log can spoil an earlier backup.
 */
export async function topUp(
  folder: string,
  client: BookClient,
): Promise<{ added: number; position: number; hash: string }> {
  const { book } = client;
  const file = logFileOf(folder, book);
  const held = existsSync(file) ? sound(await verifyLog(linesOfFile(file)), file, book) : undefined;
  if (held !== undefined) {
    const [last] = (await client.audit.log({ before: held.position + 1, limit: 1 })).events;
    if (last?.hash !== held.hash)
      throw new UserError(`${file} has events that the server's log does not have; it is left as it is`);
  }
  const partial = `${file}.${process.pid}.partial`;
  try {
    if (held !== undefined) await copyFile(file, partial, constants.COPYFILE_FICLONE);
    const handle = await open(partial, held === undefined ? 'w+' : 'a+', 0o600);
    try {
      const { size } = await handle.stat();
      const { buffer: lastByte } = await handle.read(Buffer.alloc(1), 0, 1, Math.max(0, size - 1));
      let unwritten = size === 0 || lastByte.toString() === '\n' ? '' : '\n';
      async function* copied(): AsyncIterable<string> {
        for await (const line of linesOfBook(client, held?.position ?? 0)) {
          unwritten += `${line}\n`;
          if (unwritten.length > writtenAtOnce) [unwritten] = ['', await handle.appendFile(unwritten)];
          yield line;
        }
      }
      const { position, hash } = sound(await verifyLog(copied(), undefined, held), book, book);
      await handle.appendFile(unwritten);
      await handle.sync();
      await handle.close();
      await renameDurably(partial, file);
      return { added: position - (held?.position ?? 0), position, hash };
    } finally {
      await handle.close();
    }
  } finally {
    await rm(partial, { force: true });
  }
}

export async function renameDurably(from: string, to: string): Promise<void> {
  await rename(from, to);
  // Windows cannot sync a folder.
  if (process.platform === 'win32') return;
  const folder = await open(dirname(to));
  await folder.sync().finally(() => folder.close());
}

/** Checks every file of a backup, or just those of one book, and reads them as a store. */
export async function openBackup(path: string, only: string | undefined): Promise<LogReader> {
  const files = statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => name.endsWith(extension))
        .map((name) => join(path, name))
    : [path];
  if (files.length === 0) throw new UserError(`${path} holds no ${extension} file`);
  const logs = new Map<string, FileLog>();
  for (const file of files) {
    if (only !== undefined && (await bookIn(file)) !== only) continue;
    const { book, position } = sound(await verifyLog(linesOfFile(file)), file);
    const other = logs.get(book);
    if (other !== undefined) throw new UserError(`${other.file} and ${file} are both logs of "${book}"`);
    logs.set(book, new FileLog(file, position));
  }
  return {
    heads: () => Promise.resolve(new Map([...logs].map(([book, { head }]) => [book, head]))),
    head: (book) => Promise.resolve(logs.get(book)?.head ?? 0),
    read: async (book, after, limit) => (await logs.get(book)?.read(after, limit)) ?? [],
  };
}

async function bookIn(file: string): Promise<string | undefined> {
  for await (const line of linesOfFile(file)) return parseEvent(line)?.book;
  return undefined;
}

/** Made for reading from start to end. To go back, it starts again. */
class FileLog {
  private cursor: { lines: AsyncGenerator<string>; position: number } | undefined;

  constructor(
    readonly file: string,
    readonly head: number,
  ) {}

  async read(after: number, limit: number): Promise<string[]> {
    if (after < (this.cursor?.position ?? 0)) await this.release();
    const cursor = (this.cursor ??= { lines: linesOfFile(this.file), position: 0 });
    const lines: string[] = [];
    while (lines.length < limit && cursor.position < this.head) {
      const next = await cursor.lines.next();
      if (next.done) throw new UserError(`${this.file} changed while it was being read`);
      if (++cursor.position > after) lines.push(next.value);
    }
    if (cursor.position === this.head) await this.release();
    return lines;
  }

  private async release(): Promise<void> {
    await this.cursor?.lines.return(undefined);
    this.cursor = undefined;
  }
}
