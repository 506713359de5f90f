import { alignLeft, alignRight, displayWidth } from '@counterfoil/text';

/** Names come from a log that nobody vouches for, and must not be able to redraw the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\ufffd');

/** A column of names, and up to two of figures. */
export function figuresTable(rows: string[][]): string {
  const plain = rows.map((row) => row.map(printable));
  const widths = [0, 1, 2].map((column) =>
    plain.reduce((widest, row) => Math.max(widest, displayWidth(row[column] ?? '')), 0),
  );
  const aligned = (cell: string, column: number): string =>
    (column === 0 ? alignLeft : alignRight)(cell, widths[column] ?? 0);
  return plain.map((row) => `${row.map(aligned).join('  ').trimEnd()}\n`).join('');
}
