import { activeTracer } from '@counterfoil/tracing';
import type { FastifyRequest } from 'fastify';

const traceparents = new WeakMap<FastifyRequest, string>();

/** Starts a span for a request of the API, if tracing is on. Returns what ends it. */
export function traceRequest(request: FastifyRequest): ((status: number, book?: string) => void) | undefined {
  const tracer = activeTracer();
  const route = tracer && request.routeOptions.url;
  if (tracer === undefined || !route?.startsWith('/v1/')) return undefined;
  const { method, headers, id } = request;
  const span = tracer.start(`${method} ${route}`, { kind: 'server', parent: headers['traceparent'] });
  if (span.traceparent !== undefined) traceparents.set(request, span.traceparent);
  return (status, book) => {
    const attributes = {
      'http.request.method': method,
      'http.route': route,
      'http.response.status_code': status,
      'counterfoil.request_id': id,
      'counterfoil.book': book,
    };
    span.end(attributes, status >= 500);
  };
}

/** What the request's events carry, so that their later steps join its trace. */
export function traceparentOf(request: FastifyRequest): string | undefined {
  return traceparents.get(request);
}
