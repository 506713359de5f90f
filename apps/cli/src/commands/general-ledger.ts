import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { GeneralLedgerParameters, TableFormat } from '@counterfoil/client';
import { UserError } from '@counterfoil/runtime';
import { printsToTerminal, standardOutput } from '../output';
import { connectTo, whenProjected } from '../remote';

export interface GeneralLedgerOptions extends GeneralLedgerParameters {
  book: string;
  format?: TableFormat;
  output?: string;
}

export async function printGeneralLedger({
  book,
  output,
  format: named,
  ...parameters
}: GeneralLedgerOptions): Promise<void> {
  const extension = /\.(json|csv|xlsx|pdf)$/i.exec(output ?? '')?.[1]?.toLowerCase() as
    TableFormat | undefined;
  const format = named ?? extension ?? 'csv';
  if (output === undefined && printsToTerminal() && ['pdf', 'xlsx'].includes(format))
    throw new UserError(`name a file for the ${format} with --output`);
  const client = connectTo(book);
  const { position } = await whenProjected(client, 'latest');
  const pieces = client.audit.generalLedgerFile(format, { ...parameters, minPosition: position });
  if (output === undefined) return pipeline(pieces, standardOutput(), { end: false });
  // Half a ledger must not pass for a whole one.
  const partial = `${output}.${process.pid}.partial`;
  try {
    await pipeline(pieces, createWriteStream(partial));
    await rename(partial, output);
  } finally {
    await rm(partial, { force: true });
  }
}
