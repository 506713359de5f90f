import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '@counterfoil/runtime';
import { tryLock } from '@counterfoil/sqlite';

/** `events` and `attachments` are the books. `snapshots` and `readModels` can be made again from the events. */
export type DataFiles = Record<
  'events' | 'attachments' | 'snapshots' | 'readModels' | 'refused' | 'lock' | 'token',
  string
>;

export function filesIn(folder: string): DataFiles {
  return {
    events: join(folder, 'events.sqlite'),
    attachments: join(folder, 'attachments.sqlite'),
    snapshots: join(folder, 'snapshots.sqlite'),
    readModels: join(folder, 'read-models.sqlite'),
    refused: join(folder, 'refused.sqlite'),
    lock: join(folder, 'lock'),
    token: join(folder, 'admin-token'),
  };
}

/** Creates the folder if need be and keeps other servers out. Returns a function that releases it. */
export function claimFolder(folder: string): () => void {
  let release: (() => void) | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    release = tryLock(filesIn(folder).lock);
  } catch (error) {
    throw new UserError(`cannot use ${folder} as the data folder: ${(error as Error).message}`);
  }
  if (release === undefined)
    throw new UserError(`the data folder ${folder} is already in use by another Counterfoil server`);
  return release;
}

export function adminTokenOf(folder: string): { token: string; place: string } {
  const file = filesIn(folder).token;
  const fromEnvironment = process.env['COUNTERFOIL_ADMIN_TOKEN'];
  if (!fromEnvironment && (!existsSync(file) || readFileSync(file).length === 0)) {
    writeFileSync(file, `${randomBytes(32).toString('base64url')}\n`, { mode: 0o600 });
  }
  const token = fromEnvironment || readFileSync(file, 'utf8').trim();
  const place = `in ${fromEnvironment ? 'COUNTERFOIL_ADMIN_TOKEN' : file}`;
  if (!/^[!-~]+$/.test(token))
    throw new UserError(`the token ${place} must be printable ASCII without spaces`);
  return { token, place };
}
