import type { Journal } from '@counterfoil/journal';
import type { Entry } from '@counterfoil/ledger';
import { withPlaces } from '@counterfoil/money';
import type { Matching } from './match';
import type { MissingRecord } from './plan';

/**
 * A bank's file shows only a stretch of time, so what lies outside it is not gone. It may start or end within a
 * day, so on those two days a row counts as changed only if a new one has its amount.
 */
export function missingFromStatement(
  absent: MissingRecord[],
  { items }: Journal,
  { isHeld }: Matching,
): MissingRecord[] {
  const rowOf = ({ date, postings: [first] }: Entry): string =>
    `${date} ${withPlaces(first?.amount.quantity ?? '0', 0)}`;
  const dates = items.flatMap(({ kind, data }) => (kind === 'entry' ? data.date : [])).sort();
  const fresh = new Set(
    items.flatMap(({ kind, data }, index) => (kind === 'entry' && !isHeld[index] ? rowOf(data) : [])),
  );
  const [first = '', last = ''] = [dates[0], dates.at(-1)];
  return absent.filter(
    ({ kind, data }) =>
      kind === 'entry' && ((data.date > first && data.date < last) || fresh.has(rowOf(data))),
  );
}
