import { alignLeft, alignRight, displayWidth } from '@counterfoil/text';

/** Lines of aligned cells. The columns in `right` hold numbers. */
export function inColumns(rows: string[][], right: number[], indent = '  '): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
  const aligned = (cell: string, column: number): string =>
    (right.includes(column) ? alignRight : alignLeft)(cell.replace(/\p{Cc}/gu, ' '), widths[column] ?? 0);
  return rows.map((row) => `${indent}${row.map(aligned).join('  ')}`.trimEnd() + '\n');
}
