import { ServerClient, type AccessClient, type AccessRole } from '@counterfoil/client';
import { UserError } from '@counterfoil/runtime';
import { signInLink } from '@counterfoil/server/local';
import { findServer } from '../find-server';
import { print } from '../output';
import { connectTo } from '../remote';

export interface TokenOptions {
  book: string[];
  role: AccessRole;
  expires?: string;
  rate?: number;
}

export interface WebhookOptions {
  book: string;
  topic?: 'events' | 'documents';
  type?: string[];
  kind?: string[];
  after?: number;
}

const dayMs = 24 * 3_600_000;

export async function printLink(): Promise<void> {
  const server = findServer();
  const { code } = await new ServerClient(server).createSignInCode();
  await print([`${signInLink(server.url, code)}\n`]);
}

export async function printCaller(): Promise<void> {
  const { actor, grants } = await new ServerClient(findServer()).me();
  const roles = grants.map(({ book, role }) => `  ${role} of ${book === '*' ? 'every book' : book}\n`);
  await print([`${actor}\n`, ...roles]);
}

export async function createToken(
  name: string,
  { book: books, role, expires, rate }: TokenOptions,
): Promise<void> {
  const days = /^(\d{1,5})d$/.exec(expires ?? '')?.[1];
  const expiresAt = days === undefined ? expires : new Date(Date.now() + Number(days) * dayMs).toISOString();
  const request = { name, role, expiresAt, requestsPerSecond: rate };
  const [book = '*', other] = books;
  const made =
    book === '*' || other !== undefined
      ? await new ServerClient(findServer()).createToken({ ...request, books })
      : await connectTo(book).access.createToken(request);
  process.stderr.write(`Token ${made.id} is valid until ${made.expiresAt}. It is not shown again.\n`);
  await print([`${made.token}\n`]);
}

export async function listTokens(book: string | undefined): Promise<void> {
  const { tokens } = await ownerOf(book).tokens();
  await printTable(
    ['Id', 'Name', 'Role', 'Books', 'State', 'Expires'],
    tokens.map(({ id, name, role, books, state, expiresAt }) => [
      id,
      name,
      role,
      books.join(','),
      state,
      expiresAt.slice(0, 10),
    ]),
  );
}

export async function revokeToken(which: string, book: string | undefined): Promise<void> {
  const owner = ownerOf(book);
  const { tokens } = await owner.tokens();
  const [found, other] = tokens.filter(
    ({ id, name, state }) => id === which || (name === which && state === 'active'),
  );
  if (found === undefined)
    throw new UserError(`there is no such token${book ? ` in ${book}` : '; name its book with --book'}`);
  if (other !== undefined) throw new UserError(`several tokens are named ${which}; give the id of one`);
  await owner.revokeToken(found.id);
  await print([`Revoked ${found.name}\n`]);
}

export async function addWebhook(
  url: string,
  { book, topic, type, kind, after }: WebhookOptions,
): Promise<void> {
  const { id, position, secret } = await connectTo(book).access.createWebhook({
    url,
    topic,
    types: type,
    kinds: kind,
    after,
  });
  process.stderr.write(
    `Webhook ${id} gets the events after position ${position}. Its secret is not shown again.\n`,
  );
  await print([`${secret}\n`]);
}

export async function listWebhooks({ book }: WebhookOptions): Promise<void> {
  const { webhooks } = await connectTo(book).access.webhooks();
  await printTable(
    ['Id', 'URL', 'Position', 'State'],
    webhooks.map(({ id, url, position, failures, lastError, retryAt }) => [
      id,
      url,
      String(position),
      failures === 0 ? 'ok' : `attempt ${failures} failed: ${lastError}; next at ${retryAt}`,
    ]),
  );
}

export async function retryWebhook(id: string, { book, after }: WebhookOptions): Promise<void> {
  const { position } = await connectTo(book).access.retryWebhook(id, { after });
  await print([`Sending the events after position ${position}\n`]);
}

export async function removeWebhook(id: string, { book }: WebhookOptions): Promise<void> {
  await connectTo(book).access.removeWebhook(id);
  await print([`Removed ${id}\n`]);
}

function ownerOf(book = '*'): ServerClient | AccessClient {
  return book === '*' ? new ServerClient(findServer()) : connectTo(book).access;
}

function printTable(heads: string[], rows: string[][]): Promise<void> {
  const all = [heads, ...rows];
  const widths = heads.map((_, column) => Math.max(...all.map((row) => row[column]?.length ?? 0)));
  return print(
    all.map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd()}\n`,
    ),
  );
}
