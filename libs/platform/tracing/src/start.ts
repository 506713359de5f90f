import { Unavailable, withTimeout } from '@counterfoil/runtime';
import { activate, type TracingSettings } from './tracer';

/** A collector that is down must not hold up a stop. */
const flushMsMax = 3_000;
const complaintIntervalMs = 60_000;

/** Turns tracing on for this thread, if there are settings. Returns a function that turns it off. */
export async function startTracing(
  service: string,
  settings: TracingSettings | undefined,
  log: (error: unknown, context: string) => void,
): Promise<() => Promise<void>> {
  if (settings === undefined) return () => Promise.resolve();
  const dependency = 'The trace collector';
  let toldAt = -Infinity;
  const onError = (error: unknown): void => {
    if (performance.now() - toldAt < complaintIntervalMs) return;
    toldAt = performance.now();
    log(error instanceof Unavailable ? error : new Unavailable(dependency, error), 'sending traces');
  };
  const { openTracer } = await import('./opentelemetry');
  const tracer = openTracer(service, settings, onError);
  activate(tracer);
  return async () => {
    activate(undefined);
    await withTimeout(dependency, flushMsMax, tracer.close()).catch(onError);
  };
}
