import type { Journal } from '@counterfoil/journal';
import type { Entry } from '@counterfoil/ledger';
import { withPlaces } from '@counterfoil/money';
import type { Matching } from './match';
import type { MissingRecord } from './plan';

/**
 * A bank's file shows a stretch of time, and perhaps a few earlier rows that were reported late. So a row that it lacks
 * is gone only after the first row that it shares with the book, and is otherwise changed only if a new one resembles it.
 */
export function missingFromStatement(
  absent: MissingRecord[],
  { items }: Journal,
  { isHeld }: Matching,
): MissingRecord[] {
  const marksOf = ({ date, description, postings: [first] }: Entry): string[] => [
    `${date} ${withPlaces(first?.amount.quantity ?? '0', 0)}`,
    ...(date > start && date < last ? [`${date}\t${description}`] : []),
  ];
  const entries = (wanted: (isKnown: boolean) => boolean): Entry[] =>
    items.flatMap(({ kind, data }, index) =>
      kind === 'entry' && wanted(isHeld[index] === true) ? data : [],
    );
  const datesOf = (rows: Entry[]): string[] => rows.map(({ date }) => date).sort();
  const dates = datesOf(entries(() => true));
  const [start = '', last = ''] = [dates[0], dates.at(-1)];
  const [firstShared = last] = datesOf(entries((isKnown) => isKnown));
  const fresh = new Set(entries((isKnown) => !isKnown).flatMap(marksOf));
  return absent.filter(
    ({ kind, data }) =>
      kind === 'entry' &&
      ((data.date > firstShared && data.date < last) || marksOf(data).some((mark) => fresh.has(mark))),
  );
}
