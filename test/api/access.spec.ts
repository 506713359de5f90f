import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient, ServerClient } from '@counterfoil/client';
import { readAccessSettings } from '@counterfoil/hosting/settings';
import { generateKeyPair, UnsecuredJWT } from 'jose';
import { OidcVerifier } from '../../libs/platform/access/src/oidc';
import { useProvider } from '../support/provider';
import { scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';

const dashboard = join(scratchFolder(), 'dashboard');
mkdirSync(join(dashboard, 'assets'), { recursive: true });
writeFileSync(join(dashboard, 'index.html'), '<p>The dashboard');
writeFileSync(join(dashboard, 'assets/main-1a2b.js'), 'start()');
writeFileSync(join(dashboard, '../beside.txt'), 'not for the web');

const origin = 'https://reports.example.com';
const minuteMs = 60_000;
const dayMs = 24 * 60 * minuteMs;
let aheadMs = 0;
afterEach(() => (aheadMs = 0));
const provider = useProvider();
const server = useServer({
  dashboard,
  corsOrigins: [origin],
  oidc: provider.settings,
  now: () => new Date(Date.now() + aheadMs),
});

const rent = {
  date: '2026-03-01',
  description: 'Rent',
  postings: [
    { account: 'Expenses:Rent', amount: { quantity: '10', commodity: 'USD' } },
    { account: 'Assets:Bank' },
  ],
};
const as = (token) => new ServerClient({ url: server.url, token });
const bookAs = (token, { book }) => new BookClient({ url: server.url, token }, book);
const send = (token, method, path, body?) =>
  server.request(method, path, body, { authorization: `Bearer ${token}` });
const statusWith = async (token, path = '/v1/me') => (await send(token, 'GET', path)).status;
const refusal = (status) => ({ problem: { status } });

async function bookWith(role, more = {}) {
  const book = await server.openBook();
  return { book, ...(await book.access.createToken({ name: 'erp', role, ...more })) };
}

describe('a token', () => {
  it('says who it is, and is the actor of its events and of its sessions', async () => {
    const { book, token, id, expiresAt } = await bookWith('publisher');
    const actor = `token:erp/${id}`;
    const grants = [{ book: book.book, role: 'publisher', permissions: ['publish'] }];
    expect(await as(token).me()).toEqual({ actor, name: 'erp', kind: 'token', expiresAt, grants });
    await bookAs(token, book).post(rent);
    await bookAs((await as(token).signIn()).token, book).post(rent);
    const { body } = await server.request('GET', `/v1/books/${book.book}/events`);
    expect(
      body
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).actor),
    ).toEqual(['admin', actor, actor]);
  });

  it('is in no file and no list, nor are sessions and codes', async () => {
    const { book, token } = await bookWith('viewer');
    const secrets = [token, (await as(token).signIn()).token, (await as(token).createSignInCode()).code];
    const files = readdirSync(server.folder).filter((name) => name.startsWith('access'));
    const kept =
      files.map((name) => readFileSync(join(server.folder, name), 'latin1')).join() +
      JSON.stringify(await book.access.tokens());
    expect(kept).toContain('token:erp/');
    expect(secrets.filter((secret) => kept.includes(secret.slice(4)))).toEqual([]);
    expect(new Set(files.map((name) => statSync(join(server.folder, name)).mode & 0o777))).toEqual(
      new Set([0o600]),
    );
  });

  it.each(['revoked', 'expired'])(
    'ends with its sessions, codes and streams when it is %s',
    async (state) => {
      const { book, token, id } = await bookWith('viewer', {
        expiresAt: new Date(Date.now() + minuteMs).toISOString(),
      });
      const session = (await as(token).signIn()).token;
      const { code } = await as(token).createSignInCode();
      const streams = [token, session].map((secret) =>
        bookAs(secret, book).watchBalance()[Symbol.asyncIterator](),
      );
      for (const stream of streams) await stream.next();
      const ends = Promise.allSettled(streams.map((stream) => stream.next()));
      if (state === 'revoked') await book.access.revokeToken(id);
      else aheadMs = minuteMs;
      expect([await statusWith(token), await statusWith(session)]).toEqual([401, 401]);
      await expect(as(code).signIn()).rejects.toMatchObject(refusal(401));
      expect((await ends).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
      expect((await book.access.tokens()).tokens).toMatchObject([{ id, state }]);
    },
  );

  it("cannot be seen or revoked by another book's administrator", async () => {
    const [mine, theirs] = [await bookWith('administrator'), await bookWith('viewer')];
    const { access } = bookAs(mine.token, mine.book);
    expect((await access.tokens()).tokens.map(({ id }) => id)).toEqual([mine.id]);
    await expect(access.revokeToken(theirs.id)).rejects.toMatchObject(refusal(404));
    expect(await statusWith(theirs.token)).toBe(200);
  });

  it.each([
    [{ role: 'owner' }, 'role'],
    [{ name: 'a\nb' }, 'name'],
    [{ expiresAt: '2020-01-01' }, 'expiresAt'],
    [{ expiresAt: '2999-01-01' }, 'expiresAt'],
    [{ expiresAt: '2030-02-30' }, 'expiresAt'],
    [{ books: ['*'] }, 'books'],
  ])('is not made with %j', async (fault, field) => {
    await expect(bookWith('viewer', fault)).rejects.toMatchObject({ problem: { status: 400, field } });
  });

  it('is held to its rate, with its sessions, while others are not', async () => {
    const { token } = await bookWith('viewer', { requestsPerSecond: 2 });
    const session = (await as(token).signIn()).token;
    const answers = await Promise.all(Array.from({ length: 30 }, () => send(session, 'GET', '/v1/me')));
    const refused = answers.find(({ status }) => status === 429);
    expect([refused.body.code, refused.headers.get('retry-after')]).toEqual(['rate_limited', '1']);
    expect(await statusWith(server.token)).toBe(200);
  });
});

describe('other books', () => {
  it('are not listed, and one that exists is refused like one that does not', async () => {
    const [other, { book, token }] = [await server.openBook(), await bookWith('administrator')];
    expect((await send(token, 'GET', '/v1/books')).body.books).toEqual([{ book: book.book, position: 1 }]);
    const refusalFor = async (name) => (await send(token, 'GET', `/v1/books/${name}`)).body;
    for (const name of ['absent', book.book.toUpperCase()])
      expect(await refusalFor(name)).toEqual(await refusalFor(other.book));
  });

  it('become a parent only for an administrator of both, and are summed only for a reader of all', async () => {
    const [parent, child] = [await bookWith('administrator'), await bookWith('administrator')];
    const books = [parent.book.book, child.book.book];
    const forBoth = async (role) =>
      (await as(server.token).createToken({ name: 'group', role, books })).token;
    const attach = (token) => bookAs(token, child.book).open({ parent: books[0] });
    for (const { token } of [parent, child]) await expect(attach(token)).rejects.toMatchObject(refusal(403));
    await attach(await forBoth('administrator'));
    await child.book.post(rent);
    const summed = (token) =>
      send(token, 'GET', `/v1/books/${books[0]}/statements/income?children=true&period=2026&currency=USD`);
    const refused = await summed(parent.token);
    expect(refused.status).toBe(403);
    expect(JSON.stringify(refused.body)).not.toContain(books[1]);
    expect((await summed(await forBoth('viewer'))).body.totals.netIncome.quantity).toMatch(/^-10/);
  });
});

describe('signing in', () => {
  const freshCode = async () => (await as(server.token).createSignInCode()).code;

  it('takes a code once, even in a race, and the code is good for nothing else', async () => {
    const code = await freshCode();
    expect(await statusWith(code)).toBe(401);
    const answers = await Promise.all([1, 2, 3].map(() => send(code, 'POST', '/v1/sessions')));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 401, 401]);
  });

  it('refuses a code after 15 minutes', async () => {
    const code = await freshCode();
    aheadMs = 15 * minuteMs;
    await expect(as(code).signIn()).rejects.toMatchObject(refusal(401));
  });

  it('gives a session that cannot renew itself, and ends after a week or on signing out', async () => {
    const { token } = await as(await freshCode()).signIn();
    await expect(as(token).signIn()).rejects.toMatchObject(refusal(403));
    await expect(as(token).createSignInCode()).rejects.toMatchObject(refusal(403));
    aheadMs = 7 * dayMs;
    expect(await statusWith(token)).toBe(401);
    aheadMs = 6 * dayMs;
    await as(token).signOut();
    expect(await statusWith(token)).toBe(401);
  });

  it('survives a restart, but not a new administrator token', async () => {
    const { token } = await as(await freshCode()).signIn();
    const restart = () => server.stop().then(server.start);
    await restart();
    expect(await as(token).me()).toMatchObject({ actor: 'admin', kind: 'session' });
    server.token = 'another-secret';
    await restart();
    expect(await statusWith(token)).toBe(401);
  });
});

describe('a JWT', () => {
  it('waits out a provider that is down, and can have its roles in a nested claim', async () => {
    const verifier = new OidcVerifier({ ...provider.settings, rolesClaim: 'realm_access.roles' });
    const jwt = await provider.sign({ realm_access: { roles: ['*:auditor'] } });
    provider.isDown = true;
    await expect(verifier.verify(jwt, new Date())).rejects.toMatchObject({ name: 'Unavailable' });
    provider.isDown = false;
    expect((await verifier.verify(jwt, new Date())).grants).toEqual([{ book: '*', role: 'auditor' }]);
  });

  it('has the roles in its claim, and a session from it ends with it', async () => {
    const book = await server.openBook();
    const jwt = await provider.sign({ roles: ['offline_access', `${book.book}:viewer`, '*:owner', 7] });
    const me = await as(jwt).me();
    expect(me).toMatchObject({ actor: 'oidc:u-17', grants: [{ book: book.book, role: 'viewer' }] });
    expect((await bookAs(jwt, book).balance()).position).toBe(1);
    await expect(bookAs(jwt, book).post(rent)).rejects.toMatchObject(refusal(403));
    expect((await as(jwt).signIn()).expiresAt).toBe(me.expiresAt);
  });

  it.each(
    Object.entries({
      'another issuer': () => provider.sign({ iss: 'another' }),
      'another audience': () => provider.sign({ aud: 'payroll' }),
      'no audience': () => provider.sign({ aud: undefined }),
      'no expiry': () => provider.sign({ exp: undefined }),
      'a past expiry': () => provider.sign({ exp: Date.now() / 1000 - 1 }),
      'a future start': () => provider.sign({ nbf: Date.now() / 1000 + 300 }),
      'no subject': () => provider.sign({ sub: undefined }),
      'another key': async () => provider.sign({}, (await generateKeyPair('ES256')).privateKey),
      'an unknown key': () => provider.sign({}, undefined, { kid: 'second' }),
      'a shared secret': () => provider.sign({}, Buffer.alloc(32), { alg: 'HS256' }),
      'no signature': () =>
        new UnsecuredJWT({ iss: provider.settings.issuer, aud: 'counterfoil', sub: 'u-17' })
          .setExpirationTime('1h')
          .encode(),
    }),
  )('is refused with %s', async (_, make) => expect(await statusWith(await make())).toBe(401));
});

describe('for browsers', () => {
  const open = (path, headers = {}) =>
    server.request('GET', path, undefined, { authorization: '', ...headers });

  it("the dashboard's own paths give its page, under a strict policy", async () => {
    for (const path of ['/', '/index.html?a=1', '/books/acme.uk/register', '/books/..%2f..%2fbeside.txt']) {
      const { body, headers } = await open(path);
      expect([body, headers.get('cache-control')]).toEqual(['<p>The dashboard', 'no-cache']);
      expect(headers.get('content-security-policy')).toMatch(/default-src 'none'.*script-src 'self';/);
      expect(headers.get('content-security-policy')).not.toMatch(/unsafe|http|\*/);
    }
  });

  it('its files are cached, and nothing else is taken for one', async () => {
    const { body, headers } = await open('/assets/main-1a2b.js');
    expect([body, headers.get('content-type')]).toEqual(['start()', 'text/javascript; charset=utf-8']);
    expect((await open('/assets/main-1a2b.js', { 'if-none-match': headers.get('etag') })).status).toBe(304);
    for (const path of ['/assets/gone.js', '/assets/..%2f..%2fbeside.txt', '/..%2fbeside.txt'])
      expect((await open(path)).status).toBe(404);
    expect([(await open('/v1/absent')).status, await statusWith(server.token, '/v1/absent')]).toEqual([
      401, 404,
    ]);
  });

  it('only a listed origin is let in, on answers, refusals and streams alike', async () => {
    const { book } = await server.openBook();
    const calls = [
      ['OPTIONS', 'entries', ''],
      ['GET', 'balance', ''],
      ['GET', 'balance'],
      ['GET', 'balance/stream'],
    ];
    for (const [method, path, token = server.token] of calls) {
      for (const from of [origin, `${origin}.example.net`]) {
        const headers = {
          origin: from,
          authorization: `Bearer ${token}`,
          'access-control-request-method': 'POST',
        };
        const answer = await fetch(`${server.url}/v1/books/${book}/${path}`, { method, headers });
        await answer.body?.cancel();
        expect(answer.headers.get('access-control-allow-origin')).toBe(from === origin ? origin : null);
        expect(answer.headers.get('x-content-type-options')).toBe('nosniff');
      }
    }
  });
});

it.each([
  [{ COUNTERFOIL_CORS_ORIGINS: '*' }, /CORS_ORIGINS must be origins/],
  [{ COUNTERFOIL_CORS_ORIGINS: 'https://a.example.com/page' }, /CORS_ORIGINS must be origins/],
  [{ COUNTERFOIL_OIDC_ISSUER: 'https://id.example.com' }, /must be set together/],
  [{ COUNTERFOIL_OIDC_ISSUER: 'http://id.example.com', COUNTERFOIL_OIDC_AUDIENCE: 'books' }, /https/],
  [{ COUNTERFOIL_OIDC_ISUER: 'https://id.example.com' }, /no setting COUNTERFOIL_OIDC_ISUER/],
])('refuses the settings %j', (environment, message) =>
  expect(() => readAccessSettings(environment)).toThrow(message),
);
