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
}

const provider = 'the OpenID provider';
const providerTimeoutMs = 5_000;
const clockToleranceSeconds = 5;
const latestTime = Date.UTC(9999, 0);
/** No shared-secret algorithm, with which a public key could pass for the secret. */
const algorithms = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];

export class OidcVerifier {
  private keys: Promise<JWTVerifyGetKey> | undefined;

  constructor(private readonly settings: OidcSettings) {}

  /** Undefined for a token that is not valid. Throws if the provider's keys cannot be had. */
  async verify(token: string, now: Date): Promise<Caller | undefined> {
    const { issuer, audience, rolesClaim } = this.settings;
    let claims: JWTPayload;
    try {
      ({ payload: claims } = await jwtVerify(token, this.keyFor, {
        ...{ issuer, audience, algorithms, currentDate: now },
        clockTolerance: clockToleranceSeconds,
        requiredClaims: ['exp', 'sub'],
      }));
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      return undefined;
    }
    const { sub, exp = 0 } = claims;
    if (typeof sub !== 'string' || !/^[ -~]{1,255}$/.test(sub)) return undefined;
    const name = [claims['name'], claims['email']].find((claim) => typeof claim === 'string') ?? sub;
    return {
      ...{ kind: 'oidc', actor: `oidc:${sub}`, name },
      grants: grantsIn(claims[rolesClaim] ?? nestedClaim(claims, rolesClaim)),
      expiresAt: new Date(Math.min(exp * 1000, latestTime)).toISOString(),
    };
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
    const url = new URL(this.settings.keysUrl ?? (await this.discoverKeysUrl()));
    return createRemoteJWKSet(url, { timeoutDuration: providerTimeoutMs });
  }

  private async discoverKeysUrl(): Promise<string> {
    const { issuer } = this.settings;
    const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
      redirect: 'error',
      signal: AbortSignal.timeout(providerTimeoutMs),
    });
    if (!response.ok) throw new Error(`its discovery document answers ${response.status}`);
    const found = (await response.json()) as { issuer?: string; jwks_uri?: string };
    if (found.issuer !== issuer) throw new Error('its discovery document names another issuer');
    if (!found.jwks_uri?.startsWith('https:') && !found.jwks_uri?.startsWith(new URL(issuer).protocol))
      throw new Error('its discovery document names no keys that can be fetched safely');
    return found.jwks_uri;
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
