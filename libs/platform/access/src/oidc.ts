import { accessRoles } from '@counterfoil/contract';
import { Unavailable } from '@counterfoil/runtime';
import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import type { Caller, Grant } from './roles';

export interface OidcSettings {
  issuer: string;
  audience: string;
  /** By default, the one that the issuer's discovery document names. */
  keysUrl?: string;
  /** Holds texts such as `acme:viewer` or `*:auditor`. A name with dots may lead into nested claims. */
  rolesClaim: string;
  /** With it, people sign in to the dashboard at the provider. */
  client?: OidcClient;
}

export interface OidcClient {
  id: string;
  /** Left out for a public client. */
  secret?: string;
  redirectUrl: string;
  scope: string;
  sessionMinutes: number;
}

type Endpoint = 'jwks_uri' | 'authorization_endpoint' | 'token_endpoint';
type Discovered = Partial<Record<Endpoint | 'issuer', string>>;

export const provider = 'the OpenID provider';
export const providerTimeoutMs = 5_000;
const clockToleranceSeconds = 5;
const latestTime = Date.UTC(9999, 0);
/** No shared-secret algorithm, with which a public key could pass for the secret. */
const algorithms = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];

export class OidcVerifier {
  private keys: Promise<JWTVerifyGetKey> | undefined;
  private discovered: Discovered | undefined;

  constructor(readonly settings: OidcSettings) {}

  /** Undefined for a token that is not valid. Throws if the provider's keys cannot be had. */
  async verify(token: string, now: Date): Promise<Caller | undefined> {
    const claims = await this.claimsOf(token, this.settings.audience, now);
    return claims && this.callerOf(claims);
  }

  /** Those of a token that the provider signed for this audience, and that has not expired. */
  async claimsOf(token: string, audience: string, now: Date): Promise<JWTPayload | undefined> {
    try {
      const { payload } = await jwtVerify(token, this.keyFor, {
        ...{ issuer: this.settings.issuer, audience, algorithms, currentDate: now },
        clockTolerance: clockToleranceSeconds,
        requiredClaims: ['exp', 'sub'],
      });
      return payload;
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      return undefined;
    }
  }

  callerOf(claims: JWTPayload): Caller | undefined {
    const { rolesClaim } = this.settings;
    const { sub, exp = 0 } = claims;
    if (typeof sub !== 'string' || !/^[ -~]{1,255}$/.test(sub)) return undefined;
    const names = [claims['name'], claims['email'], claims['preferred_username']];
    return {
      ...{
        kind: 'oidc',
        actor: `oidc:${sub}`,
        name: names.find((claim) => typeof claim === 'string') ?? sub,
      },
      grants: grantsIn(claims[rolesClaim] ?? nestedClaim(claims, rolesClaim)),
      expiresAt: new Date(Math.min(exp * 1000, latestTime)).toISOString(),
    };
  }

  /** An address from the provider's discovery document. A sound document is read only once. */
  async endpoint(name: Endpoint): Promise<string> {
    const found = this.discovered ?? (await this.discover());
    const url = found[name];
    if (!url?.startsWith('https:') && !url?.startsWith(new URL(this.settings.issuer).protocol))
      throw new Error(`its discovery document names no ${name} that can be used safely`);
    this.discovered = found;
    return url;
  }

  private readonly keyFor: JWTVerifyGetKey = async (header, token) => {
    this.keys ??= this.findKeys().catch((error: unknown) => {
      this.keys = undefined;
      throw error;
    });
    try {
      return await (
        await this.keys
      )(header, token);
    } catch (error) {
      const isTokenAtFault =
        error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys;
      throw isTokenAtFault ? error : new Unavailable(provider, error);
    }
  };

  private async findKeys(): Promise<JWTVerifyGetKey> {
    const url = new URL(this.settings.keysUrl ?? (await this.endpoint('jwks_uri')));
    return createRemoteJWKSet(url, { timeoutDuration: providerTimeoutMs });
  }

  private async discover(): Promise<Discovered> {
    const { issuer } = this.settings;
    const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
      redirect: 'error',
      signal: AbortSignal.timeout(providerTimeoutMs),
    });
    if (!response.ok) throw new Error(`its discovery document answers ${response.status}`);
    const found = (await response.json()) as Discovered;
    if (found.issuer !== issuer) throw new Error('its discovery document names another issuer');
    return found;
  }
}

function nestedClaim(claims: object, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((inner, name) => (inner as Record<string, unknown> | null | undefined)?.[name], claims);
}

/** A provider's claim often holds roles for other programs too, and those are passed over. */
function grantsIn(claim: unknown): Grant[] {
  const texts: unknown[] = typeof claim === 'string' ? claim.split(' ') : Array.isArray(claim) ? claim : [];
  return texts.flatMap((text) => {
    const [book, named, ...rest] = typeof text === 'string' ? text.split(':') : [];
    const role = accessRoles.find((known) => known === named);
    return book && role && rest.length === 0 ? { book, role } : [];
  });
}
