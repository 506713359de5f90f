/**
 * Who a caller is, and what they may do. A token, a session or a provider's JWT stands for an identity, which has
 * a role on some books, and a role is a set of permissions. Credentials are kept beside the log, as hashes, in
 * SQLite or PostgreSQL. Nothing here knows of HTTP.
 */
export * from './access';
export type { Attempt, Callback, SignInRefusal } from './code-flow';
export * from './credential-store';
export type { OidcSettings } from './oidc';
export * from './roles';
export type * from './tables';
export * from './sources';
