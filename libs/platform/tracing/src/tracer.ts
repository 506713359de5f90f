export interface TracingSettings {
  /** Where spans are posted, by OTLP over HTTP. */
  url: string;
  /** The share of new traces that are kept. A caller's trace is kept if the caller keeps it. */
  sample: number;
}

/** Names and positions, and never amounts or texts from the books. */
export type Attributes = Record<string, string | number | undefined>;

export interface SpanOptions {
  kind: 'server' | 'consumer' | 'producer' | 'internal';
  /** A W3C `traceparent`. Anything else starts a new trace. */
  parent: unknown;
  /** By `performance.now()`. */
  startedAt?: number;
}

export interface Span {
  /** Undefined if this trace is not kept. */
  traceparent: string | undefined;
  end(attributes: Attributes, isFailure?: boolean): void;
}

export interface Tracer {
  start(name: string, options: SpanOptions): Span;
  /** Sends what is waiting. */
  close(): Promise<void>;
}

let active: Tracer | undefined;

/** This thread's, if tracing is on. */
export const activeTracer = (): Tracer | undefined => active;

export function activate(tracer: Tracer | undefined): void {
  active = tracer;
}
