/** Finds the rows and cells of a table that was saved as text. */
import { InputError, readCsv, withPlainLineEnds, type CsvRow } from '@counterfoil/text';
import { readDateCell } from './dates';
import { readNumberCell } from './numbers';

export const headerDepthMax = 200;
const separators = [',', ';', '\t', '|'];
const sampledCharacters = 20_000;

export const firstLineOf = ({ line, raw }: CsvRow): number =>
  raw.includes('\n') ? line - raw.split('\n').length + 1 : line;

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === '');

/** It has a date, and a number in another cell. */
export function looksLikeMovement(cells: string[]): boolean {
  const dateAt = cells.findIndex((cell) => readDateCell(cell.trim()) !== undefined);
  return dateAt >= 0 && cells.some((cell, at) => at !== dateAt && readNumberCell(cell.trim()) !== undefined);
}

/** How well a separator splits the start of a text: by the movements that it shows, then by its cells. */
function fitOf(text: string, separator: string): { movements: number; cells: number } {
  const rows = text
    .slice(0, sampledCharacters)
    .split('\n')
    .map((line) => line.replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replaceAll(separator, '')))
    .map((line) => line.split(separator));
  const cells = rows.reduce((count, row) => count + row.length - 1, 0);
  return { movements: rows.filter(looksLikeMovement).length, cells };
}

export function looksLikeTable(text: string): boolean {
  const start = withPlainLineEnds(text.slice(0, sampledCharacters));
  return separators.some((separator) => fitOf(start, separator).movements > 0);
}

function separatorFor(text: string, expected: string | undefined): string {
  const fits = [...(expected === undefined ? [] : [expected]), ...separators].map((separator) => ({
    separator,
    ...fitOf(text, separator),
  }));
  const [first] = fits;
  const showsMovements = fits.some(({ movements }) => movements > 0);
  if (expected !== undefined && (showsMovements ? first?.movements : first?.cells)) return expected;
  return fits.sort((a, b) => b.movements - a.movements || b.cells - a.cells)[0]?.separator ?? ',';
}

/** `expected` is the separator unless the text plainly has another. */
export function splitTable(
  written: string,
  path: string,
  expected?: string,
): { separator: string; rows: CsvRow[] } {
  const text = withPlainLineEnds(written)
    .replace(/^"?sep=.?"?.*/i, '')
    .replace(/^```\w*$/gm, '')
    .replace(/[\0\x1a]/g, ''); // eslint-disable-line no-control-regex
  const separator = separatorFor(text, expected);
  // Some banks pad a quoted cell with a tab, so that a spreadsheet keeps it as text.
  const padded = (): RegExp =>
    new RegExp(`((?:^|[${separator}])"[^"\\n]{0,1000}")[ \\t]{1,100}(?=[${separator}]|$)`, 'gm');
  const unpadded = /^[,;|]$/.test(separator) && /"[ \t]/.test(text) ? text.replace(padded(), '$1') : text;
  const rows = readCsv(unpadded, path, { separator, isLenient: true, skipsIndent: separator !== ' ' });
  for (const row of rows) {
    const swallowsRow = (cell: string): boolean =>
      cell.includes('\n') &&
      cell
        .split('\n')
        .slice(1)
        .map((line) => line.split(separator))
        .some((cells) => looksLikeMovement(cells) || (cells.length > 1 && readDateCell(cells[0] ?? '')));
    if (row.raw.includes('\n') && row.cells.some(swallowsRow))
      throw new InputError(
        `${path}:${firstLineOf(row)}: a quotation mark is not closed, and hides the next row`,
      );
  }
  return { separator, rows };
}

const summaryWords =
  /^\W*((sub|grand |running )?-?totals?|totaal|totale|totaux|sum|summe|summa|gesamt\w*|(\w+ )?balance|\w*saldo|(nouveau |ancien )?solde|\w*kontostand)\b/i;

/** A title, a repeated header or a total: it has no date, and either no amount or a word such as Total. */
export function isRemark(cells: string[], dateColumn: number, amountColumns: number[]): boolean {
  const date = cells[dateColumn]?.trim() ?? '';
  if (readDateCell(date, true) !== undefined) return false;
  if (!amountColumns.some((column) => readNumberCell(cells[column]?.trim() ?? ''))) return true;
  return !/^\d/.test(date) && cells.some((cell) => summaryWords.test(cell));
}
