import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { eventually } from './waiting';

const plain = (attributes) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** A receiver of OTLP over HTTP, in its JSON form, on loopback. */
export function useCollector() {
  const spans = [];
  const server = createServer(async (request, response) => {
    collector.headers = request.headers;
    for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
      const service = plain(resource.attributes)['service.name'];
      for (const span of scopeSpans.flatMap((scope) => scope.spans))
        spans.push({ ...span, service, attributes: plain(span.attributes) });
    }
    response.writeHead(collector.status, { 'content-type': 'application/json' }).end('{}');
  });
  const collector = {
    spans,
    url: '',
    status: 200,
    headers: {},
    /** Waits for a trace's spans, named as `service: name`. The first must be the parent of the rest. */
    expectTrace: (traceId, names) =>
      eventually(() => {
        const own = spans.filter((span) => span.traceId === traceId);
        const nameOf = ({ service, name }) => `${service.replace('counterfoil-', '')}: ${name}`;
        expect(own.map(nameOf).sort()).toEqual(names.toSorted());
        const [first, ...rest] = names.map((name) => own.find((span) => nameOf(span) === name));
        expect(rest.map(({ parentSpanId }) => parentSpanId)).toEqual(rest.map(() => first.spanId));
        return [first, ...rest];
      }, 30_000),
  };
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    collector.url = `http://127.0.0.1:${server.address().port}/v1/traces`;
  });
  afterAll(() => server.close().closeAllConnections());
  return collector;
}

/** A caller's span, in a trace whose id is one hex digit repeated. */
export function callerSpan(digit, flags = '01') {
  const [traceId, spanId] = [digit.repeat(32), digit.repeat(16)];
  return { traceId, spanId, traceparent: `00-${traceId}-${spanId}-${flags}` };
}
