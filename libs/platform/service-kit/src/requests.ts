import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import type { Metrics } from './metrics';
import { traceRequest } from './request-traces';

/** It has the route's pattern and not the URL, which can hold account names and queries. */
export type RequestLog = (request: {
  requestId: string;
  method: string;
  route: string;
  book?: string;
  status: number;
  durationMs: number;
}) => void;

/** The caller's or the proxy's id, if it is fit for a log. */
export function requestIdOf({ headers }: Pick<IncomingMessage, 'headers'>): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[!-~]{1,200}$/.test(given) ? given : randomUUID();
}

/** Names each answer by its request's id, and records it when it ends, also if that is a stream breaking off. */
export function observeRequests(
  server: FastifyInstance,
  metrics: Metrics,
  log: RequestLog | undefined,
): void {
  server.addHook('onRequest', (request, { raw }, done) => {
    const started = performance.now();
    const endSpan = traceRequest(request);
    raw.setHeader('x-request-id', request.id);
    raw.once('close', () => {
      const durationMs = performance.now() - started;
      // 499 is what proxies log for a caller who left before the answer.
      const status = raw.headersSent ? raw.statusCode : 499;
      const labels = { method: request.method, route: request.routeOptions.url ?? 'none', status };
      metrics.requestSeconds.observe(labels, durationMs / 1000);
      const book = (request.params as { book?: string } | undefined)?.book;
      endSpan?.(status, book);
      log?.({ requestId: request.id, ...labels, book, durationMs: Math.round(durationMs) });
    });
    done();
  });
}
