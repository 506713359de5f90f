import { isUtf8 } from 'node:buffer';
import { writeFile } from 'node:fs/promises';
import type { StatementParameters } from '@counterfoil/client';
import type { ClosedYear, Positioned } from '@counterfoil/contract';
import type { Method } from '@counterfoil/ledger';
import { UserError } from '@counterfoil/runtime';
import { filesOnDisk, journalPath } from '../disk-files';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';
import { describeChecks, describeWarnings } from '../tie-out/tie-out-text';

export interface OpenOptions {
  book: string;
  name?: string;
  currency?: string;
  strict?: boolean;
  fiscalStartMonth?: number;
  fiscalStartDay?: number;
  timeZone?: string;
  contact?: string;
  parent?: string;
  method?: Method;
}

export type StatementOptions = Omit<StatementParameters, 'format'> & {
  book: string;
  output?: string;
  format?: string;
};

/** A strict book without a chart gets the standard one, so that it can be posted to at once. */
export async function openBook({ book, ...settings }: OpenOptions): Promise<void> {
  const client = connectTo(book);
  const { position } = await client.open(settings);
  const needsChart =
    settings.strict && Object.keys((await client.company({ minPosition: position })).charts).length === 0;
  if (needsChart) await client.loadChart('standard', { standard: true });
  await print([`${book} is open${needsChart ? ', with the standard chart' : ''}\n`]);
}

/** Any route of the book, with a JSON body from a file. */
export async function callRoute(
  method: string,
  path: string,
  file: string | undefined,
  { book }: { book: string },
): Promise<void> {
  const client = connectTo(book);
  if (method === 'GET') await whenProjected(client, 'latest');
  const answer = await client.requestBytes(
    method,
    `/${path.replace(/^\//, '')}`.replace(/^\/$/, ''),
    method === 'GET' ? undefined : bodyIn(file),
  );
  const json = indentedJson(answer);
  if (json !== undefined) await print([`${json}\n`]);
  else if (process.stdout.isTTY && !isUtf8(answer))
    throw new UserError('the answer is not text: send it to a file with ">"');
  else process.stdout.write(answer);
}

/** Undefined for an answer in another format, such as CSV or PDF. */
function indentedJson(answer: Uint8Array): string | undefined {
  try {
    return JSON.stringify(JSON.parse(new TextDecoder().decode(answer)), undefined, 2);
  } catch {
    return undefined;
  }
}

export async function changePeriod(
  book: string,
  change: { lock: string } | { close: number } | { reopen: string },
): Promise<void> {
  const client = connectTo(book);
  const {
    position,
    unexplained,
    warnings = [],
  }: Positioned & Partial<ClosedYear> = await ('lock' in change
    ? client.lock(change.lock)
    : 'close' in change
      ? client.callRoute('POST /closes', { body: { fiscalYear: change.close } })
      : client.reopen(change.reopen));
  await whenProjected(client, position);
  const lock = (await client.company({ asOf: position })).locks.at(-1);
  await print([
    'close' in change ? `Closed ${change.close}. ` : '',
    lock ? `${book} is locked through ${lock.date}\n` : `${book} has no locked period\n`,
    unexplained?.length
      ? `The tie-out of its last day has unexplained amounts:\n${describeChecks(unexplained)}`
      : '',
    describeWarnings(warnings),
  ]);
}

export async function printStatement(
  kind: string,
  { book, output, format: named, ...parameters }: StatementOptions,
): Promise<void> {
  const format =
    named ??
    /\.(json|csv|xlsx|pdf)$/i.exec(output ?? '')?.[1]?.toLowerCase() ??
    (kind === 'closing-balances' ? 'json' : 'text');
  if (output === undefined && process.stdout.isTTY && ['pdf', 'xlsx'].includes(format))
    throw new UserError(`name a file for the ${format} with --output`);
  const client = connectTo(book);
  const { position } = await whenProjected(client, 'latest');
  const bytes = await client.statementFile(kind, format, { ...parameters, minPosition: position });
  if (output === undefined) process.stdout.write(bytes);
  else await writeFile(output, bytes);
}

function bodyIn(file: string | undefined): object {
  const text = file === undefined ? '{}' : filesOnDisk().read(journalPath(file));
  if (text === undefined) throw new UserError(`there is no file "${file ?? ''}"`);
  try {
    return JSON.parse(text) as object;
  } catch (error) {
    throw new UserError(`${file ?? ''} is not JSON: ${(error as Error).message}`);
  }
}
