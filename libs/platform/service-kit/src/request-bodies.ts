import type { FastifyInstance, FastifyRequest } from 'fastify';

const methodsWithBodies = ['POST', 'PUT', 'PATCH', 'DELETE'];

/**
 * Reads every body in a hook, instead of through Fastify's parsers. Those call `AsyncResource.bind`, which in
 * Node 20 keeps the whole request in memory until a full collection, and so costs a sixth of a post's time.
 */
export function readBodies(
  server: FastifyInstance,
  read: (request: FastifyRequest) => Promise<unknown>,
): void {
  for (const method of methodsWithBodies)
    server.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  server.addHook('preValidation', (request, reply, done) => {
    if (!methodsWithBodies.includes(request.method)) return done();
    read(request).then(
      (body) => {
        request.body = body;
        done();
      },
      (error: Error) => {
        // The caller may still be sending.
        void reply.header('connection', 'close');
        done(error);
      },
    );
  });
}
