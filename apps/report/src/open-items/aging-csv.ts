import { isZero } from '@counterfoil/money';
import { agingBuckets, type Aging } from '@counterfoil/open-items';
import { asSpreadsheetText } from '@counterfoil/text';
import type { AgingComparison } from '@counterfoil/tie-out';
import { stringify } from 'csv-stringify/sync';

/** The differences follow the parties in the last column, and add up with them to the accounts' balance. */
export function agingCsv({ parties }: Aging, differences: AgingComparison[] = []): string {
  const rows = parties.map(({ name, currency, buckets, open, credits, balance }) => [
    ...[name, currency].map(asSpreadsheetText),
    ...[...agingBuckets.map((bucket) => buckets[bucket]), open, credits, balance],
  ]);
  for (const { currency, items, unexplained } of differences)
    for (const { reason, amount } of [
      ...items,
      ...(isZero(unexplained) ? [] : [{ reason: 'Unexplained', amount: unexplained }]),
    ])
      rows.push([`(${reason})`, asSpreadsheetText(currency), ...agingBuckets.map(() => ''), '', '', amount]);
  // A spreadsheet reads "1-30" as a date.
  const ages = agingBuckets.map((bucket) => (bucket === 'current' ? bucket : `${bucket} days`));
  return stringify([['party', 'currency', ...ages, 'open', 'credits', 'balance'], ...rows]);
}
