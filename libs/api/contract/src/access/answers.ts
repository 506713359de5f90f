import type { Timestamp } from '../common/answers';
import type { Permission } from '../declare/route';
import type { AccessRole } from './roles';

export interface MeAnswer {
  /** The name that the caller's events are recorded under. */
  actor: string;
  name: string;
  kind: 'admin' | 'token' | 'session' | 'oidc';
  expiresAt?: Timestamp;
  /** The book `*` stands for every book. */
  grants: { book: string; role: AccessRole; permissions: Permission[] }[];
}

export interface SessionAnswer {
  token: string;
  expiresAt: Timestamp;
}

export interface SignInCodeAnswer {
  code: string;
  expiresAt: Timestamp;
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
  createdAt: Timestamp;
  createdBy: string;
  expiresAt: Timestamp;
  revokedAt?: Timestamp;
}

/** The only time that the token itself is shown. */
export interface NewTokenAnswer extends TokenAnswer {
  token: string;
}

export interface TokenList {
  tokens: TokenAnswer[];
}
