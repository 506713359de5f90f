import { createHmac, hash, randomBytes, timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { CodeFlow } from './code-flow';
import type { Credential, CredentialStore, Origin } from './credential-store';
import { OidcVerifier, type OidcSettings } from './oidc';
import { everyBook, type Caller, type Grant, type Identity } from './roles';

export interface AccessOptions {
  adminToken: string;
  store: CredentialStore;
  oidc?: OidcSettings;
  now?: () => Date;
}

export interface TokenRequest {
  name: string;
  grants: Grant[];
  expiresAt: string;
  requestsPerSecond?: number;
}

export interface Issued {
  secret: string;
  credential: Credential;
}

const lifetimesMs = { code: 15 * 60_000, session: 7 * 24 * 3_600_000 };
const prefixes = { token: 'cft_', session: 'cfs_', code: 'cfc_' };
/** For one actor. When there would be more, the oldest is ended. */
export const sessionsMax = 100;
/** How long a check is relied on, so that a busy token does not cost a query for each request. */
const trustMs = 500;
const trustedMax = 10_000;

const administrator: Caller = {
  ...{ kind: 'admin', actor: 'admin', name: 'Administrator' },
  grants: [{ book: everyBook, role: 'administrator' }],
};

const hashOf = (secret: string): string => hash('sha256', secret);

/** Issues and checks credentials. It knows nothing of HTTP. */
export class Access {
  /** Set where people sign in at an OpenID provider. */
  readonly codeFlow: CodeFlow | undefined;
  private readonly store: CredentialStore;
  private readonly adminHash: Buffer;
  private readonly oidc: OidcVerifier | undefined;
  private readonly trusted = new LRUCache<string, { caller: Promise<Caller | undefined>; until: number }>({
    max: trustedMax,
  });

  constructor(private readonly options: AccessOptions) {
    this.store = options.store;
    this.adminHash = Buffer.from(hashOf(options.adminToken));
    this.oidc = options.oidc && new OidcVerifier(options.oidc);
    this.codeFlow = this.oidc && options.oidc?.client && new CodeFlow(this.oidc, options.oidc.client);
  }

  get now(): Date {
    return this.options.now?.() ?? new Date();
  }

  /** Undefined for a secret that is unknown, expired or revoked. */
  async identify(secret: string): Promise<Caller | undefined> {
    const key = hashOf(secret);
    // The first administrator gets in even while the store is down.
    if (timingSafeEqual(Buffer.from(key), this.adminHash)) return administrator;
    let check = this.trusted.get(key);
    if (check === undefined || check.until <= performance.now()) {
      check = { until: performance.now() + trustMs, caller: this.lookUp(secret) };
      this.trusted.set(key, check);
    }
    const caller = await check.caller;
    return caller?.expiresAt !== undefined && caller.expiresAt <= this.now.toISOString() ? undefined : caller;
  }

  createToken(owner: string, { expiresAt, ...request }: TokenRequest, createdBy: string): Promise<Issued> {
    return this.issue('token', (id) => ({
      owner,
      createdBy,
      expiresAt,
      identity: { ...request, actor: `token:${request.name}/${id}` },
    }));
  }

  tokens(owner: string): Promise<Credential[]> {
    return this.store.list('token', owner);
  }

  /** When it returns, no replica takes the credential any more, nor a session made from it. */
  async revoke(credentialHash: string): Promise<void> {
    await this.store.revoke(credentialHash, this.now.toISOString());
    this.trusted.clear();
    // Timers can fire a little early.
    if (this.store.tables.isShared) await sleep(trustMs + 10);
  }

  signOut(secret: string): Promise<void> {
    return this.revoke(hashOf(secret));
  }

  /** The code for a link that signs in as the first administrator. */
  async administratorCode(): Promise<string> {
    return (await this.issueFor('code', administrator, {})).secret;
  }

  /** The code for someone whom the provider has just vouched for. Their session lasts this long. */
  async codeFor(identity: Identity, sessionMinutes: number): Promise<string> {
    const until = new Date(this.now.getTime() + sessionMinutes * 60_000).toISOString();
    return (await this.issueFor('code', identity, { until })).secret;
  }

  /**
   * A code or session with the rights of a secret, which it does not outlive. A code is used up by this.
   * Undefined if the secret is not valid, or is a session, which could otherwise renew itself for ever.
   */
  async derive(kind: 'code' | 'session', secret: string): Promise<Issued | undefined> {
    const caller = await this.identify(secret);
    if (caller === undefined || caller.kind === 'session') return undefined;
    const key = hashOf(secret);
    if (caller.kind !== 'code')
      return this.issueFor(kind, caller, {
        tokenHash: caller.kind === 'token' ? key : undefined,
        until: caller.expiresAt,
      });
    const code = await this.store.find(key);
    if (code?.origin === undefined || !(await this.store.revoke(key, this.now.toISOString())))
      return undefined;
    this.trusted.delete(key);
    return this.issueFor(kind, caller, code.origin);
  }

  private async issueFor(kind: 'code' | 'session', caller: Identity, origin: Origin): Promise<Issued> {
    const { until } = origin;
    const { actor, name, grants, requestsPerSecond } = caller;
    const identity: Identity = { actor, name, grants, requestsPerSecond };
    await this.makeRoom(kind, actor);
    const usual = new Date(this.now.getTime() + lifetimesMs[kind]).toISOString();
    return this.issue(kind, (_, fresh) => ({
      ...{ owner: actor, createdBy: actor, identity },
      origin: { ...origin, adminProof: actor === administrator.actor ? this.adminProof(fresh) : undefined },
      expiresAt: until !== undefined && until < usual ? until : usual,
    }));
  }

  private async lookUp(secret: string): Promise<Caller | undefined> {
    if (!/^cf[tsc]_[\w-]{43}$/.test(secret)) return this.oidc?.verify(secret, this.now);
    const found = await this.store.find(hashOf(secret));
    if (found === undefined || found.revokedAt !== undefined) return undefined;
    const { tokenHash, adminProof } = found.origin ?? {};
    if (adminProof !== undefined && adminProof !== this.adminProof(secret)) return undefined;
    if (tokenHash !== undefined) {
      const token = await this.store.find(tokenHash);
      if (token === undefined || token.revokedAt !== undefined) return undefined;
    }
    return { ...found.identity, kind: found.kind, expiresAt: found.expiresAt };
  }

  /** Ties a session to the administrator token. Its key is not stored, so it is no help in guessing that token. */
  private adminProof(secret: string): string {
    return createHmac('sha256', secret).update(this.options.adminToken).digest('hex');
  }

  private async makeRoom(kind: 'code' | 'session', actor: string): Promise<void> {
    await this.store.removeEndedSessions(this.now.toISOString());
    for (const { id } of (await this.store.list(kind, actor)).slice(0, 1 - sessionsMax))
      await this.store.remove(id);
  }

  private async issue(
    kind: Credential['kind'],
    describe: (id: string, secret: string) => Omit<Credential, 'id' | 'hash' | 'kind' | 'createdAt'>,
  ): Promise<Issued> {
    const id = randomBytes(8).toString('hex');
    const secret = prefixes[kind] + randomBytes(32).toString('base64url');
    const credential = {
      id,
      kind,
      hash: hashOf(secret),
      createdAt: this.now.toISOString(),
      ...describe(id, secret),
    };
    await this.store.add(credential);
    return { secret, credential };
  }
}
