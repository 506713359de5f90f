import type { Positioned } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json, serverRoutes } from '../declare/route';
import type { AccountsAnswer, BookAnswer, BooksAnswer } from './answers';
import { AccountBody, BookBody, DemoBody } from './requests';

export const bookListQueries = serverRoutes('Books', {
  listBooks: {
    endpoint: 'GET /v1/books',
    permission: 'any token',
    summary: 'List the books that the caller has a role on',
    answer: json<BooksAnswer>(),
  },
});

export const bookCommands = bookRoutes('Books', {
  putBook: {
    endpoint: 'PUT /',
    permission: 'administer',
    summary: 'Create a book or change its settings; fields left out stay, and null clears one',
    status: [200, 201],
    body: BookBody,
    answer: json<Positioned>(),
  },
  putAccount: {
    endpoint: 'PUT /accounts/:account',
    permission: 'write',
    summary: "Set an account's attributes or limits; fields left out stay, and null clears one",
    parameters: { account: { examples: ['Assets:Bank'] } },
    body: AccountBody,
    answer: json<Positioned>(),
  },
  fillDemo: {
    endpoint: 'POST /demo',
    permission: 'administer',
    summary: 'Fill a book that has no entries with a made-up company',
    status: 201,
    body: DemoBody,
    answer: json<Positioned>(),
  },
});

export const bookQueries = bookRoutes('Books', {
  getBook: {
    endpoint: 'GET /',
    permission: 'read',
    summary: "A book's settings",
    query: MomentParameters,
    answer: json<BookAnswer>(),
  },
  listAccounts: {
    endpoint: 'GET /accounts',
    permission: 'read',
    summary: 'The accounts that were declared or posted to',
    query: MomentParameters,
    answer: json<AccountsAnswer>(),
  },
});
