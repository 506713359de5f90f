/**
 * Records as the API gives them: without the internal figures of posting, and with the actions that are
 * possible next.
 */
import type { Settlement } from '@counterfoil/open-items';
import {
  actionsOf,
  type Document,
  type DocumentKind,
  type Identified,
  type RecordKind,
} from '@counterfoil/records';

export type SettlementSummary = Pick<Settlement, 'type' | 'by' | 'byNumber' | 'date' | 'amount'>;

export type Presented<Kept> = Omit<Kept, 'held' | 'settlements' | 'restated' | 'costSteps' | 'waitingTax'> &
  (Kept extends Document ? { actions: string[] } : unknown) &
  (Kept extends { settlements: unknown } ? { settlements: SettlementSummary[] } : unknown);

export function presented<Kept extends Identified>(kind: RecordKind<Kept>, record: Kept): Presented<Kept> {
  const { settlements } = record as { settlements?: Settlement[] };
  return Object.assign({}, record, {
    held: undefined,
    restated: undefined,
    costSteps: undefined,
    waitingTax: undefined,
    settlements: settlements?.map(({ type, by, byNumber, date, amount }) => ({
      type,
      by,
      byNumber,
      date,
      amount,
    })),
    actions:
      'actions' in kind
        ? actionsOf(kind as RecordKind as DocumentKind, record as Identified as Document)
        : undefined,
  }) as unknown as Presented<Kept>;
}
