/** A log as lines, from a file or from a server. */
import { createReadStream } from 'node:fs';
import { ConnectionError, type BookClient } from '@counterfoil/client';
import type { Verdict } from '@counterfoil/event-store';
import { UserError } from '@counterfoil/runtime';
import { decodePieces } from '@counterfoil/text';
import { connectTo } from '../remote';

export interface NamedLog {
  name: string;
  lines: AsyncIterable<string>;
}

/** Four times the largest request, so no real event comes near it. */
const lineLengthMax = 64 * 1024 * 1024;

export function openLog(file: string | undefined, book: string | undefined): NamedLog {
  if (file !== undefined) return { name: file, lines: linesOfFile(file) };
  if (book === undefined) throw new UserError('name an exported log, or a book on the server with --book');
  return { name: book, lines: linesOfBook(connectTo(book), 0) };
}

export async function* linesOfFile(file: string): AsyncGenerator<string> {
  try {
    yield* linesIn(decodePieces(file === '-' ? process.stdin : createReadStream(file)), file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EISDIR') throw error;
    throw new UserError(`${file} is a folder; name the log in it`);
  }
}

export async function* linesOfBook(client: BookClient, after: number): AsyncIterable<string> {
  try {
    yield* linesIn(client.events({ after }), client.book);
  } catch (error) {
    // A server that meets damage in the middle of its answer can only break the connection.
    const chain =
      error instanceof ConnectionError ? await client.audit.checkChain().catch(() => undefined) : undefined;
    throw chain?.fault === undefined ? error : badEvent(client.book, chain.fault);
  }
}

/** The verdict on a sound log of the book that was expected, if one was. */
export function sound<Sound extends Extract<Verdict, { ok: true }>>(
  verdict: Sound | Extract<Verdict, { ok: false }>,
  name: string,
  book?: string,
): Sound {
  if (!verdict.ok) throw badEvent(name, verdict);
  if (verdict.book !== (book ?? verdict.book))
    throw new UserError(`${name} is the log of the book "${verdict.book}", not of "${book}"`);
  return verdict;
}

function badEvent(name: string, { position, cause }: { position: number; cause: string }): UserError {
  return new UserError(`${name}: bad event at position ${position}: ${cause}`);
}

/** Blank lines are left out. JSON holds no raw line break of either kind. */
async function* linesIn(pieces: AsyncIterable<string>, name: string): AsyncIterable<string> {
  let unfinished = '';
  for await (const piece of pieces) {
    const [first = '', ...others] = piece.split(/[\r\n]/);
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? '';
    if (unfinished.length > lineLengthMax)
      throw new UserError(`${name} is not a log: it has a line of more than ${lineLengthMax} characters`);
    yield* lines.filter((line) => line.trim() !== '');
  }
  if (unfinished.trim() !== '') yield unfinished;
}
