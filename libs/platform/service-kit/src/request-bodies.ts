import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { BodyBudget, BodyHold } from './body-budget';

declare module 'fastify' {
  interface FastifyRequest {
    bodyHold: BodyHold | null;
  }
}

const methodsWithBodies = ['POST', 'PUT', 'PATCH', 'DELETE'];

/**
 * Reads every body in a hook, instead of through Fastify's parsers. Those call `AsyncResource.bind`, which in
 * Node 20 keeps the whole request in memory until a full collection, and so costs a sixth of a post's time.
 */
export function readBodies(
  server: FastifyInstance,
  budget: BodyBudget,
  read: (request: FastifyRequest, hold: BodyHold) => Promise<unknown>,
): void {
  for (const method of methodsWithBodies)
    server.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  // A body counts until its handler ends, because the work on it goes on if the caller hangs up.
  server.addHook('onRoute', (route) => {
    if (![route.method].flat().some((method) => methodsWithBodies.includes(method))) return;
    const { handler } = route;
    route.handler = async function (request, reply): Promise<unknown> {
      const hold = request.bodyHold;
      request.bodyHold = null;
      try {
        return await handler.call(this, request, reply);
      } finally {
        hold?.release();
      }
    };
  });
  server.decorateRequest('bodyHold', null);
  server.addHook('preValidation', (request, reply, done) => {
    if (!methodsWithBodies.includes(request.method)) return done();
    const hold = budget.hold();
    read(request, hold).then(
      (body) => {
        request.body = body;
        request.bodyHold = hold;
        // With no later hooks, this starts the handler, which takes the hold. An unknown route leaves it.
        done();
        request.bodyHold?.release();
      },
      (error: Error) => {
        hold.release();
        // The caller may still be sending.
        void reply.header('connection', 'close');
        done(error);
      },
    );
  });
}
