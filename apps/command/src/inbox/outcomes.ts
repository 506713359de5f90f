import type { Accepted, ProblemDetails, RefusedMessage } from '@counterfoil/contract';
import { isAttribute, type Attributes } from '@counterfoil/messaging';
import { answerOf } from '@counterfoil/records';
import type { Receipt } from '../handle';
import { created } from '../sender';

const excerptBytesMax = 2_000;

export function accepted(names: Pick<Accepted, 'book' | 'source' | 'id'>, receipt: Receipt): Accepted {
  const { id: eventId, position } = created(receipt);
  const last = answerOf(receipt.events, (kind) => kind !== 'revaluation');
  if (last === undefined) return { outcome: 'accepted', ...names, position, eventId };
  const { kind, id, record } = last;
  const { number, state } = record as { number?: string; state?: string };
  return { outcome: 'accepted', ...names, position, eventId, document: { kind, id, number, state } };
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
