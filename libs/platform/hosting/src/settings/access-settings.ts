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

const callbackUrl = matching(
  /^(https:\/\/[\w.-]+|http:\/\/(127\.0\.0\.1|localhost))(:\d{1,5})?\/sign-in\/callback$/,
  "the dashboard's address and then /sign-in/callback, with https:// unless it is on localhost",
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
  COUNTERFOIL_OIDC_CLIENT_ID: word(optional),
  COUNTERFOIL_OIDC_CLIENT_SECRET: word(optional),
  COUNTERFOIL_OIDC_REDIRECT_URL: callbackUrl(optional),
  COUNTERFOIL_OIDC_SCOPE: matching(
    /^(\S+ )*openid( \S+)*$/,
    'scopes with spaces between, one of them openid',
  )({ default: 'openid profile email' }),
  COUNTERFOIL_OIDC_SESSION_MINUTES: wholeNumber(1, 7 * 24 * 60)({ default: 8 * 60 }),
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
  const client = clientOf(values);
  if (issuer && audience)
    return { issuer, audience, keysUrl, rolesClaim: values.COUNTERFOIL_OIDC_ROLES_CLAIM, client };
  if (issuer ?? audience ?? keysUrl ?? client)
    throw new UserError('COUNTERFOIL_OIDC_ISSUER and _AUDIENCE must be set together');
  return undefined;
}

function clientOf(values: CleanedEnv<typeof accessVariables>): OidcSettings['client'] {
  const {
    COUNTERFOIL_OIDC_CLIENT_ID: id,
    COUNTERFOIL_OIDC_CLIENT_SECRET: secret,
    COUNTERFOIL_OIDC_REDIRECT_URL: redirectUrl,
    COUNTERFOIL_OIDC_SCOPE: scope,
    COUNTERFOIL_OIDC_SESSION_MINUTES: sessionMinutes,
  } = values;
  if (id && redirectUrl) return { id, secret, redirectUrl, scope, sessionMinutes };
  if (id ?? secret ?? redirectUrl)
    throw new UserError('COUNTERFOIL_OIDC_CLIENT_ID and _REDIRECT_URL must be set together');
  return undefined;
}
