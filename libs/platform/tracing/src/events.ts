import { activeTracer, type SpanOptions } from './tracer';

export interface TracedEvent {
  book: string;
  position: number;
  type: string;
  traceparent?: string;
}

/** Adds a step that has just ended to the trace of each event that is in one. Events of a batch share its times. */
export function traceEvents(
  name: string,
  kind: SpanOptions['kind'],
  startedAt: number,
  events: Iterable<TracedEvent>,
): void {
  const tracer = activeTracer();
  if (tracer === undefined) return;
  for (const { book, position, type, traceparent: parent } of events) {
    if (parent === undefined) continue;
    tracer
      .start(name, { kind, parent, startedAt })
      .end({ 'counterfoil.book': book, 'counterfoil.position': position, 'counterfoil.event.type': type });
  }
}

/** One batch of a projector. */
export interface ProjectingTrace {
  take(events: TracedEvent[]): void;
  /** Only the books that have reached a position were committed. */
  end(reached: ReadonlyMap<string, unknown>): void;
}

/** Undefined while tracing is off. */
export function traceProjecting(projection: string): ProjectingTrace | undefined {
  if (activeTracer() === undefined) return undefined;
  const startedAt = performance.now();
  const taken: TracedEvent[][] = [];
  return {
    take: (events) => void taken.push(events),
    end(reached): void {
      const committed = taken.flat().filter(({ book }) => typeof reached.get(book) === 'number');
      traceEvents(`project ${projection}`, 'consumer', startedAt, committed);
    },
  };
}
