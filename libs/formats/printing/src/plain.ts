import type { FinancialStatement } from '@counterfoil/reports';
import { alignLeft, alignRight, asSpreadsheetText, displayWidth } from '@counterfoil/text';
import { stringify } from 'csv-stringify/sync';
import { captionOf, figuresOf, isSum, labelOf, type Document } from './layout';

export function asText({ name, subtitle, statements }: Document): string {
  return statements
    .map((statement) =>
      [
        name,
        statement.title,
        subtitle,
        captionOf(statement),
        '',
        ...tableLines(statement),
        ...statement.warnings,
        '',
      ]
        .filter((line) => line !== undefined)
        .join('\n'),
    )
    .join('\n');
}

function tableLines(statement: FinancialStatement): string[] {
  // A closing bracket hangs to the right of the digits.
  const hung = (figure: string): string => (figure.endsWith(')') ? figure : `${figure} `);
  const rows = [
    ['', ...statement.columns.map(hung)],
    ...statement.rows.map((row) => [
      '  '.repeat(row.level) + labelOf(row),
      ...figuresOf(row, statement).map(hung),
    ]),
  ];
  const widths = (rows[0] ?? []).map((_, at) =>
    rows.reduce((most, row) => Math.max(most, displayWidth(row[at] ?? '')), 0),
  );
  const lineOf = (cells: string[]): string =>
    cells
      .map((cell, at) => (at === 0 ? alignLeft : alignRight)(cell, widths[at] ?? 0))
      .join('  ')
      .trimEnd();
  const rule = lineOf(widths.map((width, at) => (at === 0 ? '' : '-'.repeat(width))));
  return rows.flatMap((cells, index) => {
    const row = statement.rows[index - 1];
    return row !== undefined && isSum(row) ? [rule, lineOf(cells)] : [lineOf(cells)];
  });
}

/** Figures are exact. Each statement has a header of its own. */
export function asCsv({ statements }: Document): string {
  return stringify(
    statements.flatMap(({ title, columns, rows, currency, warnings }) => [
      ['statement', 'kind', 'label', 'account', 'code', 'note', 'currency', ...columns],
      ...rows.map(({ kind, label, account = '', code = '', note = '', values }) => [
        title,
        kind,
        ...[label, account, code, note, currency].map(asSpreadsheetText),
        ...columns.map((_, at) => values[at] ?? ''),
      ]),
      ...warnings.map((warning) => [
        title,
        'warning',
        asSpreadsheetText(warning),
        '',
        '',
        '',
        '',
        ...columns.map(() => ''),
      ]),
    ]),
  );
}
