import type { Accepted, ProblemDetails, RefusedMessage } from '@counterfoil/contract';
import { isAttribute, type Attributes } from '@counterfoil/messaging';
import { answerOf } from '@counterfoil/records';
import type { Receipt } from '../handle';
import { created } from '../sender';

const excerptBytesMax = 2_000;

export function accepted(names: Pick<Accepted, 'book' | 'source' | 'id'>, receipt: Receipt): Accepted {
  const { id: eventId, position } = created(receipt);
  // A payment that only stands in for a prepaid amount, and a revaluation, follow from the message's own document.
  const events = receipt.events.filter(
    (event) => event.type !== 'RecordChanged' || !('standsInFor' in event.data.record),
  );
  const last = answerOf(events, (kind) => kind !== 'revaluation');
  if (last === undefined) return { outcome: 'accepted', ...names, position, eventId };
  const { kind, id, action, record } = last;
  const { number, state, warnings } = record as { number?: string; state?: string; warnings?: string[] };
  const document = { kind, id, number, state };
  return {
    outcome: 'accepted',
    ...names,
    position,
    eventId,
    document,
    warnings: action === 'void' ? undefined : warnings,
  };
}

/** Those of a message's attributes that can be read. */
export function labelsOf(attributes: Attributes): Pick<RefusedMessage, 'source' | 'id' | 'type'> {
  const labels: ReturnType<typeof labelsOf> = {};
  for (const name of ['source', 'id', 'type'] as const) {
    const value = attributes[name];
    if (isAttribute(value)) labels[name] = value;
  }
  return labels;
}

export function refusedMessage(
  labels: ReturnType<typeof labelsOf>,
  problem: ProblemDetails,
  sent: Buffer,
  now: Date,
): RefusedMessage {
  const excerpt = sent.subarray(0, excerptBytesMax).toString();
  return { ...labels, refusedAt: now.toISOString(), problem, excerpt };
}
