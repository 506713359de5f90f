/**
 * The dashboard's way to an OpenID provider and back. These addresses are for a browser, and no part of the API. The
 * way back ends in an ordinary sign-in link, or in the reason why there is none.
 */
import type { Access, Attempt, Callback, SignInRefusal } from '@counterfoil/access';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { ErrorLog } from '../problem';

interface Kept extends Attempt {
  /** The page that was asked for. */
  page: string;
}

const open = { config: { permission: 'anyone' } } as const;
const attemptSeconds = 600;
/** A path on this server. A second slash or a backslash would lead to another. */
const ownPage = /^\/(?!\/)[!"$-[\]-~]{0,1500}$/;

const pageOf = (given: unknown): string => (typeof given === 'string' && ownPage.test(given) ? given : '/');
const refusedAt = (page: string, reason: SignInRefusal | 'failed'): string => `${page}#refused=${reason}`;

export function serveProviderSignIn(server: FastifyInstance, access: Access, log: ErrorLog): void {
  const flow = access.codeFlow;
  const start = flow && new URL('/sign-in/start', flow.client.redirectUrl).href;
  server.get('/sign-in/provider', open, () => ({ start }));
  if (flow === undefined) return;
  const isSecure = flow.client.redirectUrl.startsWith('https:');
  // With the prefix, no neighbouring host can set the cookie.
  const name = `${isSecure ? '__Host-' : ''}counterfoil-sign-in`;
  const cookie = (value: string, seconds: number): string =>
    `${name}=${value}; Max-Age=${seconds}; Path=/; HttpOnly; SameSite=Lax${isSecure ? '; Secure' : ''}`;

  server.get('/sign-in/start', open, async (request, reply) => {
    const page = pageOf((request.query as { page?: unknown }).page);
    try {
      const { url, attempt } = await flow.begin();
      const kept = Buffer.from(JSON.stringify({ ...attempt, page } satisfies Kept)).toString('base64url');
      return await reply.header('set-cookie', cookie(kept, attemptSeconds)).redirect(url);
    } catch (error) {
      log(error, 'sending someone to the OpenID provider', request.id);
      return reply.redirect(refusedAt(page, 'failed'));
    }
  });

  server.get('/sign-in/callback', open, async (request, reply) => {
    const kept = keptIn(request, name);
    if (kept === undefined) return reply.redirect(refusedAt('/', 'stale'));
    void reply.header('set-cookie', cookie('', 0));
    try {
      const person = await flow.finish(kept, callbackOf(request), access.now);
      if (typeof person === 'string') return await reply.redirect(refusedAt(kept.page, person));
      return await reply.redirect(
        `${kept.page}#code=${await access.codeFor(person, flow.client.sessionMinutes)}`,
      );
    } catch (error) {
      log(error, 'signing someone in through the OpenID provider', request.id);
      return reply.redirect(refusedAt(kept.page, 'failed'));
    }
  });
}

function keptIn({ headers }: FastifyRequest, name: string): Kept | undefined {
  const text = new RegExp(`(?:^|; *)${name}=([\\w-]+)`).exec(headers.cookie ?? '')?.[1] ?? '';
  try {
    const { state, nonce, verifier, page } = JSON.parse(Buffer.from(text, 'base64url').toString()) as Kept;
    const isSound = [state, nonce, verifier].every((secret) => typeof secret === 'string' && secret !== '');
    return isSound ? { state, nonce, verifier, page: pageOf(page) } : undefined;
  } catch {
    return undefined;
  }
}

function callbackOf({ query }: FastifyRequest): Callback {
  const given = query as Record<string, string | string[] | undefined>;
  return {
    state: given['state']?.toString(),
    code: given['code']?.toString(),
    iss: given['iss']?.toString(),
  };
}
