import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { verifyLog } from '@counterfoil/event-store';
import { decodePieces, plural } from '@counterfoil/text';
import { UserError } from '../failure';
import { print } from '../output';

export async function verify(file: string): Promise<void> {
  const bytes = file === '-' ? process.stdin : createReadStream(file);
  const verdict = await verifyLog(
    createInterface({ input: Readable.from(decodePieces(bytes)), crlfDelay: Infinity }),
  );
  if (!verdict.ok)
    throw new UserError(`${file}: bad event at position ${verdict.position}: ${verdict.cause}`);
  await print([
    `ok: ${plural(verdict.position, 'event')} of the book ${verdict.book}, ending in the hash ${verdict.hash}\n`,
  ]);
}
