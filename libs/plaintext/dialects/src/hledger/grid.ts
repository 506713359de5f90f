/** Tables as text, CSV and HTML. */
import { alignLeft, alignRight, asSpreadsheetText, displayWidth } from '@counterfoil/text';

/** A label and its cells. A cell may have several lines. */
export type GridRow = string[];
export type Rule = 'single' | 'double';

export interface Grid {
  /** The first is the heading. */
  rows: (GridRow | Rule)[];
  /** The first column after the labels holds text, not figures. */
  hasCommodities?: boolean;
  /** How many of the last columns a line sets apart. */
  lastApart?: number;
}

const strokes = {
  plain: { labels: ['||', '++', '++'], last: ['|', '+', '+'], single: '-', double: '=' },
  pretty: { labels: ['║', '╫', '╬'], last: ['│', '┼', '╪'], single: '─', double: '═' },
};

export function columnWidths(rows: string[][]): number[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [index, cell] of row.entries())
      widths[index] = Math.max(widths[index] ?? 0, displayWidth(cell));
  return widths;
}

export function gridText({ rows, hasCommodities, lastApart }: Grid, isPretty: boolean): string {
  const style = isPretty ? strokes.pretty : strokes.plain;
  const lines = rows.flatMap((row): (GridRow | Rule)[] => {
    if (typeof row === 'string' || !row.some((cell) => cell.includes('\n'))) return [row];
    const cells = row.map((cell) => cell.split('\n'));
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, at) =>
      cells.map((cell) => cell[at] ?? ''),
    );
  });
  const widths = columnWidths(lines.filter((row) => typeof row !== 'string'));
  const joined = ([label = '', ...cells]: string[], fill: string, kind: number): string => {
    const last = lastApart ? [cells.splice(-lastApart).join(fill + fill)] : [];
    const blocks = [fill + label + fill, style.labels[kind], fill + cells.join(fill + fill) + fill];
    return [...blocks, ...last.map((cell) => `${style.last[kind] ?? ''}${fill}${cell}${fill}`), '\n'].join(
      '',
    );
  };
  const align = (row: GridRow): string[] =>
    widths.map((width, at) =>
      (at === 0 || (at === 1 && hasCommodities) ? alignLeft : alignRight)(row[at] ?? '', width),
    );
  return lines
    .map((row) =>
      typeof row === 'string'
        ? joined(
            widths.map((width) => style[row].repeat(width)),
            style[row],
            row === 'single' ? 1 : 2,
          )
        : joined(align(row), ' ', 0),
    )
    .join('');
}

export function transposed(rows: string[][]): string[][] {
  return (rows[0] ?? []).map((_, index) => rows.map((row) => row[index] ?? ''));
}

/** `textColumns` hold what people wrote, which a spreadsheet must not run. */
export function csvText(rows: string[][], textColumns: number[] = [0]): string {
  const quote = (cell: string, index: number): string =>
    `"${(textColumns.includes(index) ? asSpreadsheetText(cell) : cell).replaceAll('"', '""')}"`;
  return rows.map((row) => `${row.map(quote).join(',')}\n`).join('');
}

/** Whole rows of CSV, with tabs between their cells and no quotes. */
export function tsvText(csv: string): string {
  return csv.replace(
    /"((?:[^"]|"")*)"(,?)/g,
    (_, cell: string, comma: string) =>
      cell
        .replaceAll('""', '"')
        .replace(/[\t\r\n]/g, ' ')
        .replace(/^"/, '\'"') + (comma && '\t'),
  );
}

const entities = new Map(
  Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }),
);

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => entities.get(sign) ?? sign);
}

export function element(name: string, attributes: Record<string, string>, content: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === '' ? ` ${key}` : ` ${key}="${value}"`,
  );
  return `<${name}${written.join('')}>${content}</${name}>`;
}

export function fit(text: string, width: number, keeps: 'start' | 'end' = 'start'): string {
  if (displayWidth(text) <= width) return text;
  const characters = keeps === 'start' ? [...text].slice(0, width) : [...text].slice(-width);
  while (characters.length > 0 && displayWidth(characters.join('')) > width - 2)
    characters.splice(keeps === 'start' ? -1 : 0, 1);
  return keeps === 'start' ? `${characters.join('')}..` : `..${characters.join('')}`;
}
