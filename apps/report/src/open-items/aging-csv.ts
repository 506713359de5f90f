import { agingBuckets, type Aging } from '@counterfoil/open-items';
import { asSpreadsheetText } from '@counterfoil/text';
import { stringify } from 'csv-stringify/sync';

export function agingCsv({ parties }: Aging): string {
  const rows = parties.map(({ name, currency, buckets, open, credits, balance }) => [
    ...[name, currency].map(asSpreadsheetText),
    ...[...agingBuckets.map((bucket) => buckets[bucket]), open, credits, balance],
  ]);
  // A spreadsheet reads "1-30" as a date.
  const ages = agingBuckets.map((bucket) => (bucket === 'current' ? bucket : `${bucket} days`));
  return stringify([['party', 'currency', ...ages, 'open', 'credits', 'balance'], ...rows]);
}
