import type * as Contract from '@counterfoil/contract';
import type {
  AccessRole,
  MeAnswer,
  NewTokenAnswer,
  NewWebhookAnswer,
  Permission,
  SessionAnswer,
  SignInCodeAnswer,
  TokenAnswer,
  TokenBody as TokenRequest,
  TokenList,
  WebhookAnswer,
  WebhookBody as WebhookRequest,
  WebhookList,
} from '@counterfoil/contract';
import { BookCalls, named } from './book-calls';
import { call, wholeText, type Connection } from './transport';

export type {
  AccessRole,
  MeAnswer,
  NewTokenAnswer,
  NewWebhookAnswer,
  Permission,
  SessionAnswer,
  SignInCodeAnswer,
  TokenAnswer,
  TokenList,
  TokenRequest,
  WebhookAnswer,
  WebhookList,
  WebhookRequest,
};
export type ServerTokenRequest = Contract.ServerTokenBody;
export type WebhookStart = Contract.WebhookStartBody;

/** Spelled out because the client loads none of the contract's code. Its type keeps the two lists the same. */
export const accessRoles: typeof Contract.accessRoles = [
  'administrator',
  'bookkeeper',
  'publisher',
  'viewer',
  'auditor',
];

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
  createToken(request: ServerTokenRequest): Promise<NewTokenAnswer> {
    return this.send('POST', '/tokens', request);
  }

  tokens(): Promise<TokenList> {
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

  tokens(): Promise<TokenList> {
    return this.read('/tokens');
  }

  revokeToken(id: string): Promise<TokenAnswer> {
    return this.write('DELETE', named('tokens', id), {}, undefined);
  }

  createWebhook(request: WebhookRequest): Promise<NewWebhookAnswer> {
    return this.write('POST', '/webhooks', request, undefined);
  }

  webhooks(): Promise<WebhookList> {
    return this.read('/webhooks');
  }

  /** Tries again at once, from where it stands or from after another position. */
  retryWebhook(id: string, from: WebhookStart = {}): Promise<WebhookAnswer> {
    return this.write('POST', `${named('webhooks', id)}/retry`, from, undefined);
  }

  removeWebhook(id: string): Promise<WebhookAnswer> {
    return this.write('DELETE', named('webhooks', id), {}, undefined);
  }
}
