import type { Permission } from '../declare/route';
import type { AccessRole } from './roles';

export interface MeAnswer {
  /** The name that the caller's events are recorded under. */
  actor: string;
  name: string;
  kind: 'admin' | 'token' | 'session' | 'oidc';
  expiresAt?: string;
  /** The book `*` stands for every book. */
  grants: { book: string; role: AccessRole; permissions: Permission[] }[];
}

export interface SessionAnswer {
  token: string;
  expiresAt: string;
}

export interface SignInCodeAnswer {
  code: string;
  expiresAt: string;
}

export type SignedOut = Record<string, never>;

export interface TokenAnswer {
  id: string;
  name: string;
  role: AccessRole;
  books: string[];
  actor: string;
  state: 'active' | 'expired' | 'revoked';
  requestsPerSecond?: number;
  createdAt: string;
  createdBy: string;
  expiresAt: string;
  revokedAt?: string;
}

/** The only time that the token itself is shown. */
export interface NewTokenAnswer extends TokenAnswer {
  token: string;
}

export interface TokenList {
  tokens: TokenAnswer[];
}
