/** The only file that loads the SDK. Version 3 of that needs Node 22. */
import { version } from '@counterfoil/runtime';
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { parseTraceParent, setGlobalErrorHandler } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import {
  defaultResource,
  detectResources,
  envDetector,
  resourceFromAttributes,
} from '@opentelemetry/resources';
import {
  BatchSpanProcessor,
  ParentBasedSampler,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import type { Span, Tracer, TracingSettings } from './tracer';

/** Past this many, spans are dropped. A run of the inbox ends up to 5,000 at once. */
const waitingSpansMax = 20_000;
const sendIntervalMs = 1_000;

const kinds = {
  server: SpanKind.SERVER,
  consumer: SpanKind.CONSUMER,
  producer: SpanKind.PRODUCER,
  internal: SpanKind.INTERNAL,
};

export function openTracer(
  service: string,
  { url, sample }: TracingSettings,
  onError: (error: unknown) => void,
): Tracer {
  setGlobalErrorHandler(onError);
  const names = { 'service.name': `counterfoil-${service}`, 'service.version': version };
  const provider = new TracerProvider({
    resource: defaultResource()
      .merge(detectResources({ detectors: [envDetector] }))
      .merge(resourceFromAttributes(names)),
    sampler: new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(sample) }),
    spanLimits: { attributeValueLengthLimit: 500 },
    spanProcessors: [
      new BatchSpanProcessor({
        exporter: new OTLPTraceExporter({ url }),
        maxQueueSize: waitingSpansMax,
        scheduledDelayMillis: sendIntervalMs,
      }),
    ],
  });
  const tracer = provider.getTracer('counterfoil', version);
  return {
    start(name, { kind, parent, startedAt }): Span {
      const remote = typeof parent === 'string' ? parseTraceParent(parent) : null;
      const context =
        remote === null ? ROOT_CONTEXT : trace.setSpanContext(ROOT_CONTEXT, { ...remote, isRemote: true });
      const span = tracer.startSpan(name, { kind: kinds[kind], startTime: startedAt }, context);
      const { traceId, spanId } = span.spanContext();
      return {
        traceparent: span.isRecording() ? `00-${traceId}-${spanId}-01` : undefined,
        end(attributes, isFailure): void {
          if (isFailure) span.setStatus({ code: SpanStatusCode.ERROR });
          span.setAttributes(attributes).end(performance.now());
        },
      };
    },
    close: () => provider.shutdown(),
  };
}
