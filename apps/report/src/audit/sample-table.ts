import type { SampleAnswer } from '@counterfoil/contract';
import type { NamedTable } from '@counterfoil/printing';

/** Each row says how it was drawn, so that the file alone is enough to draw it again. */
export function sampleTable(
  { entries, currency, seed, method, size, from, to, position, warnings }: SampleAnswer,
  account = '',
): NamedTable {
  return {
    name: 'Sample',
    columns: [
      ...[
        'entry',
        'date',
        'description',
        'amount',
        'currency',
        'hits',
        'document',
        'actor',
        'recorded-at',
        'entry-id',
      ],
      ...['seed', 'method', 'size', 'from', 'to', 'account', 'as-of', 'warnings'],
    ],
    rows: entries.map((row) => [
      ...[row.number, row.date, row.description, { figure: row.amount }, currency, String(row.hits)],
      ...[row.document ?? '', row.actor, row.recordedAt, row.entryId],
      ...[seed, method, String(size), from, to, account, String(position), warnings.join('; ')],
    ]),
  };
}
