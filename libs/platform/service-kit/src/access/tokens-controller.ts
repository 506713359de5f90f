import { everyBook } from '@counterfoil/access';
import type { NewTokenAnswer, TokenAnswer } from '@counterfoil/client';
import { Delete, Get, Inject, Param, Post, Req } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { actorOf } from '../auth';
import { ApiController, BookController, BookName } from '../book-route';
import { countSchema, listSchema, objectSchema, textSchema } from '../schemas';
import { ValidBody } from '../validation';
import { SideRoute, timeSchema } from './side-routes';
import { ServerTokenBody, TokenBody, Tokens } from './tokens';

const fields = {
  ...{ id: textSchema, name: textSchema, role: textSchema, books: listSchema(textSchema), actor: textSchema },
  ...{ state: textSchema, createdAt: timeSchema, createdBy: textSchema, expiresAt: timeSchema },
};
const optionalFields = { requestsPerSecond: countSchema, revokedAt: timeSchema };
const tokenSchema = objectSchema(fields, optionalFields);
const newTokenSchema = objectSchema({ ...fields, token: textSchema }, optionalFields);
const tokensSchema = objectSchema({ tokens: listSchema(tokenSchema) });

@BookController('Access')
export class BookTokensController {
  constructor(@Inject(Tokens) private readonly tokens: Tokens) {}

  @Post('tokens')
  @SideRoute(201, 'Create a token for this book; it is shown only now', newTokenSchema)
  createToken(
    @BookName() book: string,
    @ValidBody(TokenBody) body: TokenBody,
    @Req() request: FastifyRequest,
  ): Promise<NewTokenAnswer> {
    return this.tokens.create(book, [book], body, actorOf(request));
  }

  @Get('tokens')
  @SideRoute(200, "This book's tokens, past and present", tokensSchema)
  listTokens(@BookName() book: string): Promise<object> {
    return this.tokens.list(book);
  }

  @Delete('tokens/:id')
  @ApiParam({ name: 'id', type: String })
  @SideRoute(200, 'Revoke a token, with its sessions and streams', tokenSchema)
  revokeToken(@BookName() book: string, @Param('id') id: string): Promise<TokenAnswer> {
    return this.tokens.revoke(book, id);
  }
}

@ApiController('v1/tokens', 'Access')
export class ServerTokensController {
  constructor(@Inject(Tokens) private readonly tokens: Tokens) {}

  @Post()
  @SideRoute(201, 'Create a token for several books or all; it is shown only now', newTokenSchema)
  createServerToken(
    @ValidBody(ServerTokenBody) body: ServerTokenBody,
    @Req() request: FastifyRequest,
  ): Promise<NewTokenAnswer> {
    return this.tokens.create(everyBook, body.books, body, actorOf(request));
  }

  @Get()
  @SideRoute(200, 'The tokens that belong to no one book', tokensSchema)
  listServerTokens(): Promise<object> {
    return this.tokens.list(everyBook);
  }

  @Delete(':id')
  @ApiParam({ name: 'id', type: String })
  @SideRoute(200, 'Revoke such a token', tokenSchema)
  revokeServerToken(@Param('id') id: string): Promise<TokenAnswer> {
    return this.tokens.revoke(everyBook, id);
  }
}
