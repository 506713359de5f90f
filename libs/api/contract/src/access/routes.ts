/** Tokens and sessions are kept outside the log, so these routes take no idempotency key. */
import { bookRoutes, json, serverRoutes } from '../declare/route';
import type {
  MeAnswer,
  NewTokenAnswer,
  SessionAnswer,
  SignedOut,
  SignInCodeAnswer,
  TokenAnswer,
  TokenList,
} from './answers';
import { ServerTokenBody, TokenBody } from './requests';

export const sessionRoutes = serverRoutes('Access', {
  getMe: {
    endpoint: 'GET /v1/me',
    permission: 'any token',
    summary: 'Who the caller is, and what it may do on which books; "*" is every book',
    idempotencyKey: 'refused',
    answer: json<MeAnswer>(),
  },
  createSignInCode: {
    endpoint: 'POST /v1/sign-in-codes',
    permission: 'any token',
    summary: 'A single-use code for a link to the dashboard, /#code=CODE',
    status: 201,
    idempotencyKey: 'refused',
    answer: json<SignInCodeAnswer>(),
  },
  createSession: {
    endpoint: 'POST /v1/sessions',
    permission: 'token or code',
    summary: 'Exchange the bearer, a sign-in code or a token, for a session',
    status: 201,
    idempotencyKey: 'refused',
    answer: json<SessionAnswer>(),
  },
  endSession: {
    endpoint: 'DELETE /v1/sessions/current',
    permission: 'any token',
    summary: 'End the session that is the bearer',
    idempotencyKey: 'refused',
    answer: json<SignedOut>(),
  },
});

export const bookTokenRoutes = bookRoutes('Access', {
  createToken: {
    endpoint: 'POST /tokens',
    permission: 'administer',
    summary: 'Create a token for this book; it is shown only now',
    status: 201,
    body: TokenBody,
    idempotencyKey: 'refused',
    answer: json<NewTokenAnswer>(),
  },
  listTokens: {
    endpoint: 'GET /tokens',
    permission: 'administer',
    summary: "This book's tokens, past and present",
    idempotencyKey: 'refused',
    answer: json<TokenList>(),
  },
  revokeToken: {
    endpoint: 'DELETE /tokens/:id',
    permission: 'administer',
    summary: 'Revoke a token, with its sessions and streams',
    ignoresBody: true,
    idempotencyKey: 'refused',
    answer: json<TokenAnswer>(),
  },
});

export const serverTokenRoutes = serverRoutes('Access', {
  createServerToken: {
    endpoint: 'POST /v1/tokens',
    permission: 'administer',
    summary: 'Create a token for several books or all; it is shown only now',
    status: 201,
    body: ServerTokenBody,
    idempotencyKey: 'refused',
    answer: json<NewTokenAnswer>(),
  },
  listServerTokens: {
    endpoint: 'GET /v1/tokens',
    permission: 'administer',
    summary: 'The tokens that belong to no one book',
    idempotencyKey: 'refused',
    answer: json<TokenList>(),
  },
  revokeServerToken: {
    endpoint: 'DELETE /v1/tokens/:id',
    permission: 'administer',
    summary: 'Revoke a token that belongs to no one book',
    ignoresBody: true,
    idempotencyKey: 'refused',
    answer: json<TokenAnswer>(),
  },
});
