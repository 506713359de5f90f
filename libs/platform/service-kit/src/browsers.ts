/** What the services tell browsers: who may call them, and what a page may do. */
import cors from '@fastify/cors';
import type { FastifyInstance } from 'fastify';

const preflightSeconds = 600;

const securityHeaders = Object.entries({
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
});

/** For our own pages: no inline script, and nothing from another host. */
export function pageHeaders({ allowsInlineStyle = false } = {}): Record<string, string> {
  const policy = [
    "default-src 'none'",
    ...['script', 'connect', 'font', 'manifest'].map((kind) => `${kind}-src 'self'`),
    `style-src 'self'${allowsInlineStyle ? " 'unsafe-inline'" : ''}`,
    "img-src 'self' data: blob:",
    ...["base-uri 'none'", "form-action 'self'", "frame-ancestors 'none'"],
  ];
  return {
    'content-security-policy': policy.join('; '),
    'cross-origin-opener-policy': 'same-origin',
    'x-frame-options': 'DENY',
  };
}

/** The headers go on the raw response, so that streams, which write their own, have them too. */
export async function guardBrowsers(server: FastifyInstance, origins: string[]): Promise<void> {
  server.addHook('onRequest', (_, { raw }, done) => {
    for (const [name, value] of securityHeaders) raw.setHeader(name, value);
    done();
  });
  if (origins.length === 0) return;
  await server.register(cors, {
    origin: origins,
    methods: ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
    exposedHeaders: [
      'content-disposition',
      'counterfoil-missing-glyphs',
      'counterfoil-position',
      'link',
      'retry-after',
      'x-request-id',
    ],
    credentials: false,
    maxAge: preflightSeconds,
    strictPreflight: false,
  });
  server.addHook('onRequest', (_, reply, done) => {
    for (const [name, value] of Object.entries(reply.getHeaders()))
      if (value !== undefined) reply.raw.setHeader(name, value);
    done();
  });
}
