import type { ChainAnswer } from '@counterfoil/contract';
import { checkLog, hashAt, LogDamaged, type EventStore } from '@counterfoil/event-store';

const eventsPerCheck = 50_000;

/** Reads the stored lines afresh each time: a remembered verdict would miss what was changed since. */
export async function chainState(
  log: EventStore,
  book: string,
  after: number,
  head: number,
): Promise<ChainAnswer> {
  const tip = { position: head, hash: (await hashAt(log, book, head)) ?? null };
  let checkedUpTo = after;
  try {
    for await (checkedUpTo of checkLog(log, book, after, Math.min(head, after + eventsPerCheck)));
  } catch (error) {
    if (!(error instanceof LogDamaged)) throw error;
    const { position, fault: cause } = error;
    return { ...tip, checkedUpTo: position - 1, state: 'broken', fault: { position, cause } };
  }
  return { ...tip, checkedUpTo, state: checkedUpTo === head ? 'intact' : 'unfinished' };
}
