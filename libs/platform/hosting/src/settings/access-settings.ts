/** Who may call and be called. `serve` reads the same variables as a cluster's services. */
import type { OidcSettings } from '@counterfoil/access';
import { UserError } from '@counterfoil/runtime';
import { isNetwork, type Destinations } from '@counterfoil/webhooks/destinations';
import type { CleanedEnv } from 'envalid';
import { listOf, matching, readVariables, refuseUnknown, wholeNumber, type Environment } from './variables';

export interface AccessSettings {
  oidc?: OidcSettings;
  requestsPerSecond?: number;
  corsOrigins?: string[];
  destinations: Destinations;
}

const optional = { default: undefined };
const word = matching(/^\S+$/, 'a text without spaces');
const providerUrl = matching(
  /^(https:\/\/[\w.-]+|http:\/\/(127\.0\.0\.1|localhost))(:\d{1,5})?(\/\S*)?$/,
  'an https:// URL, or an http:// one on localhost',
);

/** As a browser writes it. */
function originIn(text: string): string | undefined {
  return /^https?:\/\/[^/*@?#]+\/?$/i.test(text) && URL.canParse(text) ? new URL(text).origin : undefined;
}

export const accessVariables = {
  COUNTERFOIL_RATE_LIMIT: wholeNumber(1, 1_000_000)(optional),
  COUNTERFOIL_CORS_ORIGINS: listOf('origins such as https://app.example.com', originIn)(optional),
  COUNTERFOIL_WEBHOOK_DESTINATIONS: listOf('origins such as https://erp.example.com', originIn)(optional),
  COUNTERFOIL_WEBHOOK_NETWORKS: listOf('ranges such as 10.20.0.0/16', (text) =>
    isNetwork(text) ? text : undefined,
  )(optional),
  COUNTERFOIL_OIDC_ISSUER: providerUrl(optional),
  COUNTERFOIL_OIDC_AUDIENCE: word(optional),
  COUNTERFOIL_OIDC_JWKS_URL: providerUrl(optional),
  COUNTERFOIL_OIDC_ROLES_CLAIM: word({ default: 'roles' }),
};

export function readAccessSettings(environment: Environment): AccessSettings {
  refuseUnknown(environment, /^COUNTERFOIL_(OIDC|CORS|RATE|WEBHOOK)/, accessVariables);
  const values = readVariables(environment, accessVariables);
  return {
    oidc: oidcOf(values),
    requestsPerSecond: values.COUNTERFOIL_RATE_LIMIT,
    corsOrigins: values.COUNTERFOIL_CORS_ORIGINS,
    destinations: {
      origins: values.COUNTERFOIL_WEBHOOK_DESTINATIONS ?? [],
      networks: values.COUNTERFOIL_WEBHOOK_NETWORKS ?? [],
    },
  };
}

function oidcOf(values: CleanedEnv<typeof accessVariables>): OidcSettings | undefined {
  const {
    COUNTERFOIL_OIDC_ISSUER: issuer,
    COUNTERFOIL_OIDC_AUDIENCE: audience,
    COUNTERFOIL_OIDC_JWKS_URL: keysUrl,
  } = values;
  if (issuer && audience)
    return { issuer, audience, keysUrl, rolesClaim: values.COUNTERFOIL_OIDC_ROLES_CLAIM };
  if (issuer ?? audience ?? keysUrl)
    throw new UserError('COUNTERFOIL_OIDC_ISSUER and _AUDIENCE must be set together');
  return undefined;
}
