import { UserError } from '@counterfoil/runtime';
import { isZero } from '@counterfoil/money';
import { printable } from '../figures-table';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';
import { describeTieOut } from '../tie-out/tie-out-text';

export interface TieOutOptions {
  book: string;
  date?: string;
  currency?: string;
  asOf?: string;
  json?: boolean;
}

/** Fails if anything is unexplained, so that a script can rely on it. */
export async function printTieOut({ book, json, ...query }: TieOutOptions): Promise<void> {
  const client = connectTo(book);
  const { position } = await whenProjected(client, 'latest');
  const result = await client.callRoute('GET /tie-out', { query: { ...query, minPosition: position } });
  await print([json ? `${JSON.stringify(result, null, 2)}\n` : describeTieOut(result)]);
  const names = result.checks.flatMap(({ name, unexplained }) =>
    isZero(unexplained) ? [] : printable(name),
  );
  if (names.length > 0) throw new UserError(`there are unexplained amounts in ${names.join(', ')}`);
  if (!json) await print(['\nok: nothing is unexplained\n']);
}
