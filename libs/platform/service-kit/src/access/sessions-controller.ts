import { Access, permissionsOf, type Issued } from '@counterfoil/access';
import type { SessionAnswer, SignInCodeAnswer } from '@counterfoil/client';
import { Delete, Get, Inject, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { callerOf, invalidToken, secretOf } from '../auth';
import { ApiController } from '../book-route';
import { Problem } from '../problem';
import { listSchema, objectSchema, textSchema } from '../schemas';
import { validated } from '../validation';
import { NoParameters } from '@counterfoil/contract';
import { SideRoute, timeSchema } from './side-routes';

const grantSchema = objectSchema({ book: textSchema, role: textSchema, permissions: listSchema(textSchema) });
const meSchema = objectSchema(
  { actor: textSchema, name: textSchema, kind: textSchema, grants: listSchema(grantSchema) },
  { expiresAt: timeSchema },
);

@ApiController('v1', 'Access')
export class SessionsController {
  constructor(@Inject(Access) private readonly access: Access) {}

  @Get('me')
  @SideRoute(200, 'Who the caller is, and what it may do on which books; "*" is every book', meSchema)
  getMe(@Req() request: FastifyRequest): object {
    const { actor, name, kind, expiresAt, grants } = callerOf(request);
    return {
      actor,
      name,
      kind,
      expiresAt,
      grants: grants.map((grant) => ({ ...grant, permissions: permissionsOf[grant.role] })),
    };
  }

  @Post('sign-in-codes')
  @SideRoute(
    201,
    'A single-use code for a link to the dashboard, /#code=CODE',
    objectSchema({ code: textSchema, expiresAt: timeSchema }),
  )
  async createSignInCode(@Req() request: FastifyRequest): Promise<SignInCodeAnswer> {
    const { secret, credential } = await this.derive('code', request);
    return { code: secret, expiresAt: credential.expiresAt };
  }

  @Post('sessions')
  @SideRoute(
    201,
    'Exchange the bearer, a sign-in code or a token, for a session',
    objectSchema({ token: textSchema, expiresAt: timeSchema }),
  )
  async createSession(@Req() request: FastifyRequest): Promise<SessionAnswer> {
    const { secret, credential } = await this.derive('session', request);
    return { token: secret, expiresAt: credential.expiresAt };
  }

  @Delete('sessions/current')
  @SideRoute(200, 'End the session that is the bearer', objectSchema({}))
  async endSession(@Req() request: FastifyRequest): Promise<object> {
    validated(NoParameters, request.body ?? {});
    if (callerOf(request).kind !== 'session')
      throw new Problem(404, 'session_not_found', 'the bearer is a token, not a session');
    await this.access.signOut(secretOf(request));
    return {};
  }

  private async derive(kind: 'code' | 'session', request: FastifyRequest): Promise<Issued> {
    validated(NoParameters, request.body ?? {});
    if (callerOf(request).kind === 'session')
      throw new Problem(403, 'forbidden', 'a session cannot renew itself; use a token');
    const issued = await this.access.derive(kind, secretOf(request));
    if (issued === undefined) throw invalidToken();
    return issued;
  }
}
