import { isZero } from '@counterfoil/money';
import { agingBuckets, type Aging, type AgingFigures } from '@counterfoil/open-items';
import type { NamedTable, TableCell } from '@counterfoil/printing';
import type { AgingComparison } from '@counterfoil/tie-out';

function rowOf(name: string, { currency, buckets, open, credits, balance }: AgingFigures): TableCell[] {
  const figures = [...agingBuckets.map((bucket) => buckets[bucket]), open, credits, balance];
  return [name, currency, ...figures.map((figure) => ({ figure }))];
}

/**
 * The differences follow the parties in the last column, and add up with them to the accounts' balance. Totals are for
 * paper, since they would spoil a column's sum.
 */
export function agingTable(
  { side, parties, totals }: Aging,
  differences: AgingComparison[] = [],
  { hasTotals = false } = {},
): NamedTable {
  const rows = parties.map((party) => rowOf(party.name, party));
  if (hasTotals) rows.push(...totals.map((total) => rowOf('Total', total)));
  for (const { currency, items, unexplained } of differences)
    for (const { reason, amount } of [
      ...items,
      ...(isZero(unexplained) ? [] : [{ reason: 'Unexplained', amount: unexplained }]),
    ])
      rows.push([`(${reason})`, currency, ...agingBuckets.map(() => ''), '', '', { figure: amount }]);
  // A spreadsheet reads "1-30" as a date.
  const ages = agingBuckets.map((bucket) => (bucket === 'current' ? bucket : `${bucket} days`));
  return {
    name: side === 'sale' ? 'Aged receivables' : 'Aged payables',
    columns: ['party', 'currency', ...ages, 'open', 'credits', 'balance'],
    rows,
  };
}
