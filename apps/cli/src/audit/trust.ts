/** The files that an auditor keeps: keys and checkpoints. */
import { readFileSync } from 'node:fs';
import { readCheckpoints, readPublicKey, type Checkpoint, type Verified } from '@counterfoil/audit';
import { UserError } from '@counterfoil/runtime';
import { decodeText, InputError, plural } from '@counterfoil/text';

export interface TrustOptions {
  checkpoints?: string;
  key?: string[];
}

/** Names the file in what its reader throws. */
export function fromFile<Content>(file: string, read: (text: string) => Content): Content {
  try {
    return read(decodeText(readFileSync(file)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EISDIR') throw new UserError(`${file} is a folder`);
    throw error instanceof InputError ? new UserError(`${file}: ${error.message}`) : error;
  }
}

export function trustedCheckpoints({ checkpoints, key }: TrustOptions): Checkpoint[] | undefined {
  if (checkpoints === undefined && key === undefined) return undefined;
  if (checkpoints === undefined || key === undefined)
    throw new UserError('--checkpoints and --key go together: a checkpoint proves nothing without its key');
  const keys = key.map((file) => fromFile(file, readPublicKey));
  const trusted = fromFile(checkpoints, (text) => readCheckpoints(text, keys));
  if (trusted.length === 0) throw new UserError(`${checkpoints} holds no checkpoint`);
  return trusted;
}

export function describeVerified({ book, position, hash, checkpoints }: Verified): string {
  const chain = `ok: ${plural(position, 'event')} of the book ${book}, ending in the hash ${hash}\n`;
  if (checkpoints === undefined) return chain;
  const beyond = position - checkpoints.position;
  const rest = beyond === 0 ? '' : `; no checkpoint covers the ${plural(beyond, 'event')} after it`;
  return `${chain}ok: it matches ${plural(checkpoints.count, 'checkpoint')}, up to position ${checkpoints.position}${rest}\n`;
}
