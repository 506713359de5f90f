/** The built server, sending to a collector of the test's own. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import { verifyLog } from '@counterfoil/event-store';
import { readTracingSettings } from '@counterfoil/hosting/settings';
import { eventsOf, textOf, transfer } from '../support/books';
import { callerSpan, useCollector } from '../support/collector';
import { useProgram } from '../support/program';
import { eventually } from '../support/waiting';

const collector = useCollector();
const { home, serve } = useProgram();
const token = 'secret';
const route = 'server: POST /v1/books/:book/entries';
const steps = ['append', 'project balances', 'project prices', 'project records'].map(
  (name) => `server: ${name}`,
);

/** Each thread says at its end whether it had loaded the SDK. prom-client loads the API package in any case. */
async function start(settings) {
  const probe = join(home, 'probe.cjs');
  writeFileSync(
    probe,
    `process.on('exit', () => require('fs').writeSync(1,
       'SDK ' + Object.keys(require.cache).some((file) => /@opentelemetry.(?!api[^-])/.test(file)) + '\\n'))`,
  );
  const server = await serve([], {
    COUNTERFOIL_ADMIN_TOKEN: token,
    NODE_OPTIONS: `--require ${probe}`,
    ...settings,
  });
  const book = new BookClient({ url: server.url, token }, 'acme');
  await book.open();
  const post = (headers, path = 'entries', body = transfer('1234.56')) =>
    fetch(`${server.url}/v1/books/acme/${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, ...headers },
      body: JSON.stringify(body),
    });
  return { ...server, book, post };
}

it('records nothing and loads no SDK unless it is configured', async () => {
  const { book, post, stop } = await start({});
  await post({ traceparent: callerSpan('1').traceparent });
  expect(await textOf(book.events())).not.toContain('traceparent');
  expect((await stop()).stdout.match(/SDK \w+/g)).toEqual(['SDK false', 'SDK false']);
});

describe('with a collector', () => {
  let server;
  beforeAll(async () => {
    server = await start({ COUNTERFOIL_TRACES_URL: collector.url, OTEL_EXPORTER_OTLP_HEADERS: 'x-key=open' });
  });
  const lastEvent = async () => (await eventsOf(server.book)).at(-1);

  it("follows a request through the log to each projection, in the caller's trace", async () => {
    const { traceId, spanId, traceparent } = callerSpan('2');
    const { position } = await (await server.post({ traceparent })).json();
    const [request, ...later] = await collector.expectTrace(traceId, [route, ...steps]);
    expect(request).toMatchObject({ parentSpanId: spanId, attributes: { 'http.response.status_code': 201 } });
    for (const { attributes } of later)
      expect(attributes).toEqual({
        'counterfoil.book': 'acme',
        'counterfoil.position': position,
        'counterfoil.event.type': 'EntryPosted',
      });
    expect((await lastEvent()).traceparent).toBe(`00-${traceId}-${request.spanId}-01`);
    expect(collector.headers['x-key']).toBe('open');
    expect(JSON.stringify(collector.spans)).not.toMatch(/1234\.56|Rent|secret/);
  });

  it('gives a batch one span for each step, and its retry none but its own', async () => {
    const [first, retry] = [callerSpan('3'), callerSpan('4')];
    for (const { traceparent } of [first, retry])
      await server.post({ traceparent, 'idempotency-key': 'once' }, 'entries/batch', {
        entries: Array(3).fill(transfer('1')),
      });
    await collector.expectTrace(retry.traceId, [`${route}/batch`]);
    await collector.expectTrace(first.traceId, [`${route}/batch`, ...steps]);
  });

  it('starts a trace for a malformed header, and leaves out one that the caller does not keep', async () => {
    await server.post({ traceparent: '00-"nonsense"' });
    await collector.expectTrace((await lastEvent()).traceparent.split('-')[1], [route, ...steps]);
    await server.post({ traceparent: callerSpan('5', '00').traceparent });
    expect(await lastEvent()).not.toHaveProperty('traceparent');
  });

  it('has one whole chain, with the events from before tracing', async () => {
    expect(await verifyLog((await textOf(server.book.events())).split('\n'))).toMatchObject({
      ok: true,
      position: 8,
    });
  });

  it('goes on while the collector refuses, says so, and sends what waits when it stops', async () => {
    collector.status = 400;
    expect((await server.post({})).status).toBe(201);
    await eventually(() => expect(server.output.stderr).toContain('The trace collector is unavailable'));
    collector.status = 200;
    const { traceId, traceparent } = callerSpan('6');
    await server.post({ traceparent });
    const { status, stdout } = await server.stop();
    expect([status, stdout.match(/SDK \w+/g)]).toEqual([0, ['SDK true', 'SDK true']]);
    expect(collector.spans.filter((span) => span.traceId === traceId).map(({ name }) => name)).toContain(
      'append',
    );
  });
});

it.each([
  [{ COUNTERFOIL_TRACES_URL: 'collector:4318' }, 'COUNTERFOIL_TRACES_URL must be an http'],
  [{ COUNTERFOIL_TRACES_SAMPLE: '10' }, 'from 0 to 1'],
  [{ COUNTERFOIL_TRACE_URL: 'http://collector' }, 'no setting COUNTERFOIL_TRACE_URL'],
])('refuses %j', (environment, message) => {
  expect(() => readTracingSettings(environment)).toThrow(message);
});
