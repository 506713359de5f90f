import type { Permission } from '@counterfoil/contract';
import { BookCalls, named } from './book-calls';
import { call, wholeText, type Connection } from './transport';

export const accessRoles = ['administrator', 'bookkeeper', 'publisher', 'viewer', 'auditor'] as const;
export type AccessRole = (typeof accessRoles)[number];
export type { Permission };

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

export interface TokenRequest {
  name: string;
  role: AccessRole;
  /** By default a year from now. */
  expiresAt?: string;
  requestsPerSecond?: number;
}

export interface TokenAnswer extends TokenRequest {
  id: string;
  books: string[];
  actor: string;
  state: 'active' | 'expired' | 'revoked';
  createdAt: string;
  createdBy: string;
  expiresAt: string;
  revokedAt?: string;
}

/** The only time that the token itself is shown. */
export type NewTokenAnswer = TokenAnswer & { token: string };

export interface WebhookRequest {
  url: string;
  /** Event types. By default all. */
  types?: string[];
  /** Kinds of business record, such as `invoice`. By default all. */
  kinds?: string[];
  /** Events after this position are sent. By default, those from now on. */
  after?: number;
}

export interface WebhookAnswer extends Omit<WebhookRequest, 'after'> {
  id: string;
  createdAt: string;
  createdBy: string;
  /** Everything up to here has been delivered or filtered out. */
  position: number;
  /** Failed attempts at the next event. */
  failures: number;
  lastError?: string;
  retryAt?: string;
}

/** The only time that the signing secret is shown. */
export type NewWebhookAnswer = WebhookAnswer & { secret: string };

export function isPermitted({ grants }: MeAnswer, book: string, permission: Permission): boolean {
  return grants.some((grant) => [book, '*'].includes(grant.book) && grant.permissions.includes(permission));
}

/** The calls that belong to no one book. */
export class ServerClient {
  constructor(private readonly connection: Connection) {}

  me(): Promise<MeAnswer> {
    return this.send('GET', '/me');
  }

  /** Exchanges the connection's sign-in code or token for a session. */
  signIn(): Promise<SessionAnswer> {
    return this.send('POST', '/sessions');
  }

  async signOut(): Promise<void> {
    await this.send('DELETE', '/sessions/current');
  }

  createSignInCode(): Promise<SignInCodeAnswer> {
    return this.send('POST', '/sign-in-codes');
  }

  /** A token for several books, or with `['*']` for all. */
  createToken(request: TokenRequest & { books: string[] }): Promise<NewTokenAnswer> {
    return this.send('POST', '/tokens', request);
  }

  tokens(): Promise<{ tokens: TokenAnswer[] }> {
    return this.send('GET', '/tokens');
  }

  revokeToken(id: string): Promise<TokenAnswer> {
    return this.send('DELETE', named('tokens', id));
  }

  private async send<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    return JSON.parse(await wholeText(call(this.connection, { method, path: `/v1${path}`, body }))) as Answer;
  }
}

/** A book's tokens and webhooks. They are kept outside its log, so they take no idempotency key. */
export class AccessClient extends BookCalls {
  createToken(request: TokenRequest): Promise<NewTokenAnswer> {
    return this.write('POST', '/tokens', request, undefined);
  }

  tokens(): Promise<{ tokens: TokenAnswer[] }> {
    return this.read('/tokens');
  }

  revokeToken(id: string): Promise<TokenAnswer> {
    return this.write('DELETE', named('tokens', id), {}, undefined);
  }

  createWebhook(request: WebhookRequest): Promise<NewWebhookAnswer> {
    return this.write('POST', '/webhooks', request, undefined);
  }

  webhooks(): Promise<{ webhooks: WebhookAnswer[] }> {
    return this.read('/webhooks');
  }

  /** Tries again at once, from where it stands or from after another position. */
  retryWebhook(id: string, from: { after?: number } = {}): Promise<WebhookAnswer> {
    return this.write('POST', `${named('webhooks', id)}/retry`, from, undefined);
  }

  removeWebhook(id: string): Promise<WebhookAnswer> {
    return this.write('DELETE', named('webhooks', id), {}, undefined);
  }
}
