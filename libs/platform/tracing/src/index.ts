/**
 * Follows one write across processes. The span of its request or inbox message is named in the `traceparent` of the
 * last event that it records, and whoever handles that event adds a span under it. Until `startTracing` is given
 * settings, nothing is recorded and the OpenTelemetry SDK is not loaded.
 */
export * from './events';
export * from './start';
export { activeTracer, type Span, type TracingSettings } from './tracer';
