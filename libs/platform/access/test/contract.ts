import { Access, credentialSchema, CredentialStore, sessionsMax } from '../src';

/** `connect(schema)` opens the same tables each time within a test. */
export function accessContract(connect) {
  const open = async (now?) =>
    new Access({ adminToken: 'first', store: new CredentialStore(await connect(credentialSchema)), now });
  const grants = [{ book: 'acme', role: 'viewer' }];
  const request = { name: 'Büro 東京', grants, expiresAt: '2999-01-01T00:00:00.000Z' };

  it('keeps tokens by their owner, for the next to open the store', async () => {
    const { secret, credential } = await (await open()).createToken('acme', request, 'admin');
    const next = await open();
    expect(await next.identify(secret)).toMatchObject({ kind: 'token', name: request.name, grants });
    expect(await next.identify(secret.slice(0, -4) + 'AAAA')).toBeUndefined();
    expect([await next.tokens('acme'), await next.tokens('Acme')]).toEqual([[credential], []]);
  });

  it('ends a revoked token and its session at once, on every replica that can exist', async () => {
    const first = await open();
    const second = (await connect(credentialSchema)).isShared ? await open() : first;
    const { secret, credential } = await first.createToken('acme', request, 'admin');
    const secrets = [secret, (await second.derive('session', secret)).secret];
    const kinds = () => Promise.all(secrets.map(async (other) => (await second.identify(other))?.kind));
    expect(await kinds()).toEqual(['token', 'session']);
    await first.revoke(credential.hash);
    expect(await kinds()).toEqual([undefined, undefined]);
  });

  it('gives a code to one of those who race for it', async () => {
    const replicas = [await open(), await open(), await open()];
    const code = await replicas[0].administratorCode();
    expect(
      (await Promise.all(replicas.map((replica) => replica.derive('session', code)))).filter(Boolean),
    ).toHaveLength(1);
  });

  it("ends an actor's oldest session when there are too many", async () => {
    let time = Date.now();
    const access = await open(() => new Date(time++));
    const sessions = [];
    for (let count = 0; count <= sessionsMax; count++)
      sessions.push((await access.derive('session', 'first')).secret);
    expect([await access.identify(sessions[0]), (await access.identify(sessions[1])).kind]).toEqual([
      undefined,
      'session',
    ]);
  });
}
