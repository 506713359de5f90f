export * from './access';
export * from './credential-store';
export type { OidcSettings } from './oidc';
export * from './roles';
export * from './route-rules';
export type * from './tables';
export * from './sources';
