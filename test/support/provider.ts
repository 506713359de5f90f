import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

/** A stand-in OpenID provider on loopback. `settings` is filled in once it listens. */
export function useProvider() {
  const settings = { issuer: '', audience: 'counterfoil', rolesClaim: 'roles' };
  const provider = { settings, isDown: false, sign };
  let keys;
  const server = createServer(async ({ url }, response) => {
    const { issuer } = settings;
    const document =
      url === '/keys'
        ? { keys: [{ ...(await exportJWK(keys.publicKey)), kid: 'first' }] }
        : { issuer, jwks_uri: `${issuer}/keys` };
    response.writeHead(provider.isDown ? 500 : 200).end(JSON.stringify(document));
  });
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
