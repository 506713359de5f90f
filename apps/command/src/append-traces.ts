import { traceEvents } from '@counterfoil/tracing';
import type { Receipt, Sender } from './handle';

/** Records the time from a command's queueing until it was durable. A retry's receipt is of an earlier trace. */
export function traceAppend({ traceparent }: Sender, { events }: Receipt, startedAt: number): void {
  if (traceparent !== undefined && events.at(-1)?.traceparent === traceparent)
    traceEvents('append', 'internal', startedAt, events.slice(-1));
}
