import { ServerClient } from '@counterfoil/client';
import { readAccessSettings } from '@counterfoil/hosting/settings';
import { useProvider } from '../support/provider';
import { useServer } from '../support/server';

const provider = useProvider();
const client = {
  id: 'dashboard',
  redirectUrl: 'https://books.example/sign-in/callback',
  scope: 'openid',
  sessionMinutes: 60,
};
const logged = [];
const server = useServer({
  oidc: Object.assign(provider.settings, { client }),
  log: (error) => logged.push(error.message),
});
const auditor = { name: 'An auditor', roles: ['mill:auditor'] };

async function visit(path, cookie = '') {
  const { headers } = await fetch(server.url + path, { redirect: 'manual', headers: { cookie } });
  return { to: headers.get('location'), cookie: headers.get('set-cookie') };
}
const begin = (page = '/books/mill') => visit(`/sign-in/start?page=${encodeURIComponent(page)}`);
const comeBack = async (query, { cookie }) =>
  (await visit(`/sign-in/callback?${new URLSearchParams(query)}`, cookie.split(';')[0])).to;

it('comes back to the page with a code, whose session outlasts the ID token', async () => {
  const attempt = await begin('/books/mill/audit?kind=bill');
  expect(attempt.cookie).toMatch(/^__Host-.*HttpOnly; SameSite=Lax; Secure$/);
  const query = provider.approve(attempt.to, auditor);
  const [page, code] = (await comeBack(query, attempt)).split('#code=');
  expect(page).toBe('/books/mill/audit?kind=bill');
  const { token, expiresAt } = await new ServerClient({ url: server.url, token: code }).signIn();
  expect((Date.parse(expiresAt) - Date.now()) / 60_000).toBeCloseTo(60, -1);
  expect(await new ServerClient({ url: server.url, token }).me()).toMatchObject({
    ...{ actor: 'oidc:u-17', name: 'An auditor' },
    grants: [{ book: 'mill', role: 'auditor' }],
  });
  expect(await comeBack(query, attempt)).toMatch(/#refused=stale$/);
});

it("signs nobody in with another attempt's answer, or without a role", async () => {
  const outcomeOf = async (answer) => {
    const attempt = await begin();
    const own = (claims?) => provider.approve(attempt.to, { ...auditor, ...claims });
    return (await comeBack(answer(own, provider.approve((await begin()).to, auditor)), attempt)).split(
      '#',
    )[1];
  };
  expect(await outcomeOf((own, other) => other)).toBe('refused=stale');
  expect(await outcomeOf((own, other) => ({ ...own(), code: other.code }))).toBe('refused=stale');
  expect(await outcomeOf((own) => own({ nonce: 'another' }))).toBe('refused=stale');
  expect(await outcomeOf((own) => ({ ...own(), iss: 'https://another.example' }))).toBe('refused=stale');
  expect(await outcomeOf((own) => ({ state: own().state, error: 'access_denied' }))).toBe('refused=denied');
  expect(await outcomeOf((own) => own({ roles: ['staff'] }))).toBe('refused=no-role');
  expect(await comeBack({ code: 'a', state: 'b' }, { cookie: '' })).toBe('/#refused=stale');
  expect(logged).toEqual([]);
  for (const claims of [{ aud: 'another-client' }, { azp: 'another-client' }, { exp: 1 }])
    expect(await outcomeOf((own) => own(claims))).toBe('refused=failed');
  expect(logged.splice(0)).toEqual(Array(3).fill(expect.stringContaining('ID token that is not valid')));
});

it.each(['//another.example', '/\\another.example', 'https://another.example', '/\t/another.example'])(
  'never sends the code to %j',
  async (page) => {
    const attempt = await begin(page);
    expect(await comeBack(provider.approve(attempt.to, auditor), attempt)).toMatch(/^\/#code=/);
  },
);

it('refuses settings that are half given, or that would send a code in the clear', () => {
  const base = {
    COUNTERFOIL_OIDC_ISSUER: 'https://id.example',
    COUNTERFOIL_OIDC_AUDIENCE: 'a',
    COUNTERFOIL_OIDC_CLIENT_ID: 'b',
  };
  expect(() => readAccessSettings(base)).toThrow('must be set together');
  const redirect = { COUNTERFOIL_OIDC_REDIRECT_URL: 'http://books.example/sign-in/callback' };
  expect(() => readAccessSettings({ ...base, ...redirect })).toThrow('COUNTERFOIL_OIDC_REDIRECT_URL');
});
