import { setTimeout as sleep } from 'node:timers/promises';
import { BookClient } from '@counterfoil/client';
import { decodeJwt } from 'jose';
import { chromium } from 'playwright-core';
import { freePort } from '../../apps/cli/src/local-cluster/processes';
import { chromiumPath, follow, seriousViolations, settled, shows } from '../dashboard/browser';
import { transfer } from '../support/books';
import { useProgram } from '../support/program';
import { scratchFolder } from '../support/scratch';
import { startKeycloak } from './keycloak';

const program = useProgram();
const [keycloakFolder, ...dataFolders] = [scratchFolder(), scratchFolder(), scratchFolder()];
const [adminToken, password, clientSecret] = ['the-administrator', 'a password', 'se:cret%/+'];
const refused = (status) => ({ problem: { status } });
const sites = { public: '', confidential: '' };
let keycloak, browser;

const forCounterfoil = {
  ...{ name: 'audience', protocol: 'openid-connect', protocolMapper: 'oidc-audience-mapper' },
  config: { 'included.custom.audience': 'counterfoil', 'access.token.claim': 'true' },
};
const user = (username, ...realmRoles) => ({
  ...{ username, realmRoles, enabled: true, firstName: 'Test', lastName: username },
  ...{
    email: `${username}@example.com`,
    emailVerified: true,
    credentials: [{ type: 'password', value: password }],
  },
});
const script = (clientId, more = {}) => ({
  ...{ clientId, publicClient: true, directAccessGrantsEnabled: true, protocolMappers: [forCounterfoil] },
  ...more,
});
const realmNamed = (realm) => ({
  ...{ realm, enabled: true, roles: { realm: [{ name: 'mill:auditor' }, { name: 'mill:bookkeeper' }] } },
  users: [user('auditor', 'mill:auditor'), user('bookkeeper', 'mill:bookkeeper'), user('visitor')],
  clients: [
    ...Object.entries(sites).map(([clientId, url]) => ({
      ...{ clientId, redirectUris: [`${url}/sign-in/callback`], protocolMappers: [forCounterfoil] },
      ...(clientId === 'public' ? { publicClient: true } : { secret: clientSecret }),
      attributes: { 'pkce.code.challenge.method': 'S256' },
    })),
    script('script'),
    script('brief', { attributes: { 'access.token.lifespan': '1' } }),
    script('another-program', { protocolMappers: [] }),
  ],
});

beforeAll(async () => {
  for (const client of Object.keys(sites)) sites[client] = `http://127.0.0.1:${await freePort()}`;
  keycloak = await startKeycloak(keycloakFolder, ['books', 'another'].map(realmNamed));
  for (const [client, url] of Object.entries(sites)) {
    await program.serve(['--data', dataFolders.pop(), '--port', new URL(url).port], {
      COUNTERFOIL_ADMIN_TOKEN: adminToken,
      COUNTERFOIL_OIDC_ISSUER: `${keycloak.url}/realms/books`,
      COUNTERFOIL_OIDC_AUDIENCE: 'counterfoil',
      COUNTERFOIL_OIDC_ROLES_CLAIM: 'realm_access.roles',
      COUNTERFOIL_OIDC_CLIENT_ID: client,
      COUNTERFOIL_OIDC_REDIRECT_URL: `${url}/sign-in/callback`,
      ...(client === 'confidential' && { COUNTERFOIL_OIDC_CLIENT_SECRET: clientSecret }),
    });
    await new BookClient({ url, token: adminToken }, 'mill').open({ name: 'Mill' });
  }
  browser = await chromium.launch({ executablePath: chromiumPath() });
});
afterAll(() => Promise.all([browser?.close(), keycloak?.stop()]));

async function signIn(address, username) {
  const page = await (await browser.newContext()).newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(address);
  await settled(page);
  expect(await seriousViolations(page)).toEqual([]);
  await follow(page, 'Sign in with your organisation');
  await page.locator('#username').fill(username);
  await page.locator('#password').fill(password);
  await page.locator('#kc-login').click();
  await page.locator('#root h1').waitFor();
  return page;
}

it.each(Object.keys(sites))('signs in through a %s client, and comes back to the page', async (client) => {
  const address = `${sites[client]}/books/mill/audit?kind=BookOpened`;
  const page = await signIn(address, 'auditor');
  await shows(page.locator('aside'), 'Test auditor Auditor');
  await shows(page.locator('main'), 'Book opened');
  expect(page.url()).toBe(address);
  expect(await page.context().cookies(sites[client])).toEqual([]);
});

it('tells someone without a role so', async () => {
  const page = await signIn(sites.public, 'visitor');
  await shows(page.getByRole('alert'), 'Your account has no role on any book here');
});

async function tokensOf(username, client_id = 'script', realm = 'books') {
  const answer = await fetch(`${keycloak.url}/realms/${realm}/protocol/openid-connect/token`, {
    method: 'POST',
    body: new URLSearchParams({ grant_type: 'password', scope: 'openid', client_id, username, password }),
  });
  expect(answer.status).toBe(200);
  return answer.json();
}
const bookWith = (token, name = 'mill') => new BookClient({ url: sites.public, token }, name);

it("takes Keycloak's access tokens, with their roles and subject", async () => {
  const [keeper, auditor] = [
    (await tokensOf('bookkeeper')).access_token,
    (await tokensOf('auditor')).access_token,
  ];
  await bookWith(keeper).post(transfer('5'));
  expect((await bookWith(auditor).audit.log({ limit: 1 })).events[0].actor).toBe(
    `oidc:${decodeJwt(keeper).sub}`,
  );
  await expect(bookWith(auditor).post(transfer('5'))).rejects.toMatchObject(refused(403));
  await expect(bookWith(keeper, 'another').settings()).rejects.toMatchObject(refused(403));
});

it('takes no token that is expired, altered, or meant for something else', async () => {
  const [own, other] = [await tokensOf('auditor'), await tokensOf('bookkeeper')];
  const expired = (await tokensOf('auditor', 'brief')).access_token;
  await sleep(2_000);
  const bad = {
    expired,
    altered: own.access_token.split('.').with(1, other.access_token.split('.')[1]).join('.'),
    'an ID token': own.id_token,
    'a refresh token': own.refresh_token,
    'another audience': (await tokensOf('auditor', 'another-program')).access_token,
    'another realm': (await tokensOf('auditor', 'script', 'another')).access_token,
  };
  for (const [what, token] of Object.entries(bad))
    expect([
      what,
      await bookWith(token)
        .settings()
        .catch(({ problem }) => problem.status),
    ]).toEqual([what, 401]);
});
