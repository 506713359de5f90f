import { existsSync, writeFileSync } from 'node:fs';
import { newKeyPair, readPrivateKey, readPublicKey, signCheckpoint, signRotation } from '@counterfoil/audit';
import { verifyLog } from '@counterfoil/event-store';
import { UserError } from '@counterfoil/runtime';
import { openLog, sound } from '../audit/log-lines';
import { fromFile } from '../audit/trust';
import { print } from '../output';

export interface KeygenOptions {
  replaces?: string;
}

export interface CheckpointOptions {
  book?: string;
  key: string;
}

export async function keygen(file: string, { replaces }: KeygenOptions): Promise<void> {
  const retiring = replaces === undefined ? undefined : fromFile(replaces, readPrivateKey);
  const publicFile = `${file}.pub`;
  const taken = [file, publicFile].find((path) => existsSync(path));
  if (taken !== undefined) throw new UserError(`${taken} exists, and a key is never overwritten`);
  const { privateKey, publicKey } = newKeyPair();
  writeFileSync(file, privateKey, { flag: 'wx', mode: 0o600, flush: true });
  writeFileSync(publicFile, publicKey, { flag: 'wx', flush: true });
  process.stderr.write(`Wrote the private key to ${file} and the public key to ${publicFile}\n`);
  if (retiring !== undefined)
    await print([`${JSON.stringify(signRotation(readPublicKey(publicKey), retiring, new Date()))}\n`]);
}

/** Signed here and not by the server, so the key need never be where the books are. */
export async function checkpoint(file: string | undefined, { book, key }: CheckpointOptions): Promise<void> {
  const privateKey = fromFile(key, readPrivateKey);
  const { name, lines } = openLog(file, book);
  const head = sound(await verifyLog(lines), name, book);
  await print([`${JSON.stringify(signCheckpoint(head, privateKey, new Date()))}\n`]);
}
