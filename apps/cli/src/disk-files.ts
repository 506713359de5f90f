import { readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, relative, sep } from 'node:path';
import type { JournalFiles } from '@counterfoil/journal';
import { UserError } from '@counterfoil/runtime';
import { decodeText, InputError } from '@counterfoil/text';

const standardInput = '-';
/** What came through pipes, which cannot be read again. */
const piped = new Map<string, Buffer>();

export const onDisk = (path: string): string =>
  path.startsWith('~/') ? join(homedir(), path.slice(2)) : path;

/** Journals use forward slashes on every system. */
export function journalPath(path: string): string {
  return path.split(sep).join('/');
}

/** Each file is read once, because standard input can only be, and a journal may be read by both dialects. */
export function filesOnDisk(encoding?: string): JournalFiles {
  const texts = new Map<string, string | undefined>();
  return {
    read(path, byRules) {
      if (!texts.has(path)) texts.set(path, readText(path, encoding ?? byRules));
      return texts.get(path);
    },
    changedAt: (path) => orMissing(path, () => statSync(onDisk(path)).mtimeMs),
    list(folder, deep) {
      const root = onDisk(folder);
      const entries =
        orMissing(root, () => readdirSync(root, { recursive: deep, withFileTypes: true })) ?? [];
      return entries
        .filter((entry) => !entry.isDirectory())
        .map((entry) => journalPath(relative(root, join(entry.parentPath, entry.name))));
    },
  };
}

export function readBytes(path: string): Buffer | undefined {
  return orMissing(path, () => {
    if (path !== standardInput && !/^\/(dev|proc)\//.test(path)) return readFileSync(onDisk(path));
    if (!piped.has(path)) piped.set(path, readFileSync(path === standardInput ? 0 : path));
    return piped.get(path);
  });
}

function readText(path: string, encoding?: string): string | undefined {
  const bytes = readBytes(path);
  try {
    return bytes && decodeText(bytes, encoding);
  } catch (error) {
    throw error instanceof InputError ? new UserError(`${path}: ${error.message}`) : error;
  }
}

function orMissing<Result>(path: string, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new UserError(`cannot read ${path}: ${code === 'EISDIR' ? 'it is a folder' : message}`);
  }
}
