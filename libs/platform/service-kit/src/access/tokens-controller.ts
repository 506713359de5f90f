import { everyBook } from '@counterfoil/access';
import {
  bookTokenRoutes,
  serverTokenRoutes,
  type NewTokenAnswer,
  type TokenAnswer,
  type TokenList,
} from '@counterfoil/contract';
import { Controller, Inject } from '@nestjs/common';
import { actorOf } from '../auth';
import { Route, Valid, type Input, type Serves } from '../route';
import { Tokens } from './tokens';

@Controller()
export class BookTokensController implements Serves<typeof bookTokenRoutes> {
  constructor(@Inject(Tokens) private readonly tokens: Tokens) {}

  @Route(bookTokenRoutes.createToken)
  createToken(
    @Valid() { book, body, request }: Input<typeof bookTokenRoutes.createToken>,
  ): Promise<NewTokenAnswer> {
    return this.tokens.create(book, [book], body, actorOf(request));
  }

  @Route(bookTokenRoutes.listTokens)
  listTokens(@Valid() { book }: Input<typeof bookTokenRoutes.listTokens>): Promise<TokenList> {
    return this.tokens.list(book);
  }

  @Route(bookTokenRoutes.revokeToken)
  revokeToken(@Valid() { book, id }: Input<typeof bookTokenRoutes.revokeToken>): Promise<TokenAnswer> {
    return this.tokens.revoke(book, id);
  }
}

@Controller()
export class ServerTokensController implements Serves<typeof serverTokenRoutes> {
  constructor(@Inject(Tokens) private readonly tokens: Tokens) {}

  @Route(serverTokenRoutes.createServerToken)
  createServerToken(
    @Valid() { body, request }: Input<typeof serverTokenRoutes.createServerToken>,
  ): Promise<NewTokenAnswer> {
    return this.tokens.create(everyBook, body.books, body, actorOf(request));
  }

  @Route(serverTokenRoutes.listServerTokens)
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the request is checked although none of it is used
  listServerTokens(@Valid() _: Input<typeof serverTokenRoutes.listServerTokens>): Promise<TokenList> {
    return this.tokens.list(everyBook);
  }

  @Route(serverTokenRoutes.revokeServerToken)
  revokeServerToken(
    @Valid() { id }: Input<typeof serverTokenRoutes.revokeServerToken>,
  ): Promise<TokenAnswer> {
    return this.tokens.revoke(everyBook, id);
  }
}
