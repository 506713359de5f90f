import type { InboxOutcome } from '@counterfoil/contract';
import type { ReceivedMessage } from '@counterfoil/messaging';
import { activeTracer } from '@counterfoil/tracing';
import type { Sender } from '../handle';

interface TracedDelivery {
  message: ReceivedMessage;
  names: Pick<InboxOutcome, 'book' | 'source' | 'id'>;
  /** The CloudEvent's attribute, in the structured mode. */
  traceparent?: unknown;
  sent?: { sender: Sender };
  outcome?: InboxOutcome;
}

/** Gives each message a span, under its sender's if it names one, that lasts until `answer` has ended. */
export async function traceDeliveries(
  deliveries: TracedDelivery[],
  startedAt: number,
  answer: () => Promise<void>,
): Promise<void> {
  const tracer = activeTracer();
  if (tracer === undefined) return answer();
  const spans = deliveries.map(({ message: { topic, headers }, traceparent, sent }) => {
    const parent = (headers['traceparent'] ?? headers['ce_traceparent'])?.toString() ?? traceparent;
    const span = tracer.start(`process ${topic}`, { kind: 'consumer', parent, startedAt });
    if (sent !== undefined) sent.sender.traceparent = span.traceparent;
    return span;
  });
  let isFailure = true;
  try {
    await answer();
    isFailure = false;
  } finally {
    for (const [index, { message, names, outcome }] of deliveries.entries()) {
      const attributes = {
        'messaging.system': 'kafka',
        'messaging.destination.name': message.topic,
        'messaging.destination.partition.id': String(message.partition),
        'messaging.kafka.offset': Number(message.offset),
        'cloudevents.event_source': names.source,
        'cloudevents.event_id': names.id,
        'counterfoil.book': names.book,
        'counterfoil.outcome': outcome?.outcome,
        'counterfoil.refusal': outcome?.outcome === 'refused' ? outcome.problem.code : undefined,
      };
      spans[index]?.end(attributes, isFailure);
    }
  }
}
