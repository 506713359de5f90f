import { hash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

/** A stand-in OpenID provider on loopback. `settings` is filled in once it listens. */
export function useProvider() {
  const settings = { issuer: '', audience: 'counterfoil', rolesClaim: 'roles' };
  const provider = { settings, isDown: false, sign, approve };
  const approvals = new Map();
  let keys;
  const server = createServer(async (request, response) => {
    const { url } = request;
    if (url === '/token')
      return response.end(JSON.stringify(await tokensFor(new URLSearchParams(await text(request)))));
    const { issuer } = settings;
    const document =
      url === '/keys'
        ? { keys: [{ ...(await exportJWK(keys.publicKey)), kid: 'first' }] }
        : {
            issuer,
            jwks_uri: `${issuer}/keys`,
            authorization_endpoint: `${issuer}/authorize`,
            token_endpoint: `${issuer}/token`,
          };
    response.writeHead(provider.isDown ? 500 : 200).end(JSON.stringify(document));
  });
  /** Lets someone in who was sent to `url`, and returns the query that they come back with. */
  function approve(url, claims = {}) {
    const asked = Object.fromEntries(new URL(url).searchParams);
    approvals.set(`code-${asked.nonce}`, { asked, claims });
    return { code: `code-${asked.nonce}`, state: asked.state };
  }
  async function tokensFor(form) {
    const { asked, claims } = approvals.get(form.get('code')) ?? {};
    approvals.delete(form.get('code'));
    if (asked?.code_challenge !== hash('sha256', form.get('code_verifier'), 'base64url'))
      return { error: 'invalid_grant' };
    return {
      access_token: 'opaque',
      id_token: await sign({ aud: asked.client_id, nonce: asked.nonce, ...claims }),
    };
  }
  function sign(claims = {}, key = keys.privateKey, header = {}) {
    const usual = { iss: settings.issuer, aud: settings.audience, sub: 'u-17', exp: Date.now() / 1000 + 600 };
    return new SignJWT({ ...usual, ...claims })
      .setProtectedHeader({ alg: 'ES256', kid: 'first', ...header })
      .sign(key);
  }
  beforeAll(async () => {
    keys = await generateKeyPair('ES256');
    await once(server.listen(0, '127.0.0.1'), 'listening');
    settings.issuer = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => void server.close().closeAllConnections());
  return provider;
}
