/** Signing in at an OpenID provider: the authorization code flow with PKCE. The provider's tokens never reach the browser. */
import { hash, randomBytes } from 'node:crypto';
import { Unavailable } from '@counterfoil/runtime';
import { provider, providerTimeoutMs, type OidcClient, type OidcVerifier } from './oidc';
import type { Identity } from './roles';

/** The secrets of one attempt. The browser keeps them, so that any replica can finish what another began. */
export interface Attempt {
  state: string;
  nonce: string;
  verifier: string;
}

/** What the provider sends the browser back with. */
export interface Callback {
  state?: string;
  code?: string;
  iss?: string;
}

/**
 * - `stale`: this browser did not begin the attempt, or its code is used up.
 * - `denied`: the provider did not let the person in.
 * - `no-role`: it did, but gives them no role on any book.
 */
export type SignInRefusal = 'stale' | 'denied' | 'no-role';

interface Tokens {
  id_token?: string;
  access_token?: string;
  error?: string;
}

const newSecret = (): string => randomBytes(32).toString('base64url');

export class CodeFlow {
  constructor(
    private readonly verifier: OidcVerifier,
    readonly client: OidcClient,
  ) {}

  /** `url` is where to send the browser. */
  async begin(): Promise<{ url: string; attempt: Attempt }> {
    const attempt = { state: newSecret(), nonce: newSecret(), verifier: newSecret() };
    const url = new URL(await this.verifier.endpoint('authorization_endpoint'));
    const parameters = {
      ...{ response_type: 'code', client_id: this.client.id, redirect_uri: this.client.redirectUrl },
      ...{ scope: this.client.scope, state: attempt.state, nonce: attempt.nonce },
      ...{ code_challenge: hash('sha256', attempt.verifier, 'base64url'), code_challenge_method: 'S256' },
    };
    for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
    return { url: url.href, attempt };
  }

  /** Throws where the fault is the provider's, or that of our settings. */
  async finish(
    attempt: Attempt,
    { state, code, iss }: Callback,
    now: Date,
  ): Promise<Identity | SignInRefusal> {
    const { issuer } = this.verifier.settings;
    if (state !== attempt.state || (iss ?? issuer) !== issuer) return 'stale';
    if (code === undefined) return 'denied';
    const tokens = await this.exchange(code, attempt.verifier);
    if (tokens.error === 'invalid_grant') return 'stale';
    if (tokens.id_token === undefined)
      throw new Error(`${provider} gave no ID token: ${tokens.error ?? 'is "openid" in the scope?'}`);
    const claims = await this.verifier.claimsOf(tokens.id_token, this.client.id, now);
    const person = claims && this.verifier.callerOf(claims);
    if (person === undefined || (claims?.['azp'] ?? this.client.id) !== this.client.id)
      throw new Error(`${provider} gave an ID token that is not valid for the client ${this.client.id}`);
    if (claims?.['nonce'] !== attempt.nonce) return 'stale';
    // Some providers put roles only in the access token, and others give one that is no JWT.
    const bearer = await this.verifier.verify(tokens.access_token ?? '', now);
    const grants = bearer?.actor === person.actor && bearer.grants.length > 0 ? bearer.grants : person.grants;
    return grants.length === 0 ? 'no-role' : { actor: person.actor, name: person.name, grants };
  }

  private async exchange(code: string, verifier: string): Promise<Tokens> {
    const { id, secret, redirectUrl } = this.client;
    const basic = secret && Buffer.from([id, secret].map(encodeURIComponent).join(':')).toString('base64');
    try {
      const response = await fetch(await this.verifier.endpoint('token_endpoint'), {
        method: 'POST',
        headers: basic ? { authorization: `Basic ${basic}` } : {},
        body: new URLSearchParams({
          ...{ grant_type: 'authorization_code', code, code_verifier: verifier, redirect_uri: redirectUrl },
          ...(!basic && { client_id: id }),
        }),
        redirect: 'error',
        signal: AbortSignal.timeout(providerTimeoutMs),
      });
      return (await response.json()) as Tokens;
    } catch (error) {
      throw new Unavailable(provider, error);
    }
  }
}
