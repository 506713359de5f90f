import { Access, permissionsOf, type Issued } from '@counterfoil/access';
import {
  sessionRoutes as routes,
  type MeAnswer,
  type SessionAnswer,
  type SignedOut,
  type SignInCodeAnswer,
} from '@counterfoil/contract';
import { Controller, Inject } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { callerOf, invalidToken, secretOf } from '../auth';
import { Problem } from '../problem';
import { Route, Valid, type Input, type Serves } from '../route';

@Controller()
export class SessionsController implements Serves<typeof routes> {
  constructor(@Inject(Access) private readonly access: Access) {}

  @Route(routes.getMe)
  getMe(@Valid() { request }: Input<typeof routes.getMe>): MeAnswer {
    const { actor, name, kind, expiresAt, grants } = callerOf(request);
    if (kind === 'code') throw new Error('A sign-in code was let in where a token is needed');
    return {
      actor,
      name,
      kind,
      expiresAt,
      grants: grants.map((grant) => ({ ...grant, permissions: permissionsOf[grant.role] })),
    };
  }

  @Route(routes.createSignInCode)
  async createSignInCode(
    @Valid() { request }: Input<typeof routes.createSignInCode>,
  ): Promise<SignInCodeAnswer> {
    const { secret, credential } = await this.derive('code', request);
    return { code: secret, expiresAt: credential.expiresAt };
  }

  @Route(routes.createSession)
  async createSession(@Valid() { request }: Input<typeof routes.createSession>): Promise<SessionAnswer> {
    const { secret, credential } = await this.derive('session', request);
    return { token: secret, expiresAt: credential.expiresAt };
  }

  @Route(routes.endSession)
  async endSession(@Valid() { request }: Input<typeof routes.endSession>): Promise<SignedOut> {
    if (callerOf(request).kind !== 'session')
      throw new Problem(404, 'session_not_found', 'the bearer is a token, not a session');
    await this.access.signOut(secretOf(request));
    return {};
  }

  private async derive(kind: 'code' | 'session', request: FastifyRequest): Promise<Issued> {
    if (callerOf(request).kind === 'session')
      throw new Problem(403, 'forbidden', 'a session cannot renew itself; use a token');
    const issued = await this.access.derive(kind, secretOf(request));
    if (issued === undefined) throw invalidToken();
    return issued;
  }
}
