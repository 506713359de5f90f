import type { AccessRole, MeAnswer, Permission } from '@counterfoil/contract';

export const everyBook = '*';

export const permissionsOf: Record<AccessRole, Permission[]> = {
  administrator: ['read', 'audit', 'publish', 'write', 'administer'],
  bookkeeper: ['read', 'audit', 'publish', 'write'],
  publisher: ['publish'],
  viewer: ['read'],
  auditor: ['read', 'audit'],
};

export interface Grant {
  book: string;
  role: AccessRole;
}

/** Who a credential stands for. A session has the identity of what it was made from. */
export interface Identity {
  actor: string;
  name: string;
  grants: Grant[];
  requestsPerSecond?: number;
}

export interface Caller extends Identity {
  kind: MeAnswer['kind'] | 'code';
  expiresAt?: string;
}

/** Asking about `everyBook` takes a grant on every book. */
export function may({ grants }: Identity, permission: Permission, book: string): boolean {
  return grants.some((grant) => covers(grant, book) && permissionsOf[grant.role].includes(permission));
}

export function hasRoleOn({ grants }: Identity, book: string): boolean {
  return grants.some((grant) => covers(grant, book));
}

function covers(grant: Grant, book: string): boolean {
  return grant.book === everyBook || grant.book === book;
}
