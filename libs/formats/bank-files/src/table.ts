import {
  firstLineOf,
  headerDepthMax,
  isBlank,
  looksLikeMovement,
  readDateCell,
  readNumberCell,
  splitTable,
} from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { headerPatterns, plainHeader, type HeaderRole } from './headers';

export interface Row {
  line: number;
  cells: string[];
}

const sampledRowsMax = 500;
const columnsMax = 500;

const namesRole = (cell: string, role: HeaderRole): boolean =>
  cell.length < 80 && headerPatterns[role].some((pattern) => pattern.test(plainHeader(cell)));

/** A table's rows below its header, and what its columns are called and hold. */
export class Table {
  readonly separator: string;
  readonly header: Row | undefined;
  /** The rows above the header. */
  readonly titles: Row[];
  readonly rows: Row[];
  readonly columns: number[];
  /** What `skip` would be in a rules file. */
  readonly skip: number;
  private readonly sample: Row[];
  private readonly names: string[];

  constructor(text: string, path: string) {
    const split = splitTable(text, path);
    const all = split.rows.map((row) => ({
      line: firstLineOf(row),
      cells: row.cells.map((cell) => cell.trim().replace(/^="(.*)"$/, '$1')),
    }));
    const headerAt = headerIndexOf(all.slice(0, headerDepthMax));
    const start = headerAt < 0 ? all.findIndex(({ cells }) => looksLikeMovement(cells)) : headerAt + 1;
    if (start < 0) throw new InputError('no row has a date and an amount, so this is not a statement');
    this.separator = split.separator;
    this.skip = start;
    this.header = all[headerAt];
    this.titles = all.slice(0, headerAt < 0 ? start : headerAt);
    this.rows = all.slice(start).filter(({ cells }) => !isBlank(cells));
    const dated = this.rows
      .slice(0, sampledRowsMax)
      .filter(({ cells }) => cells.some((cell) => readDateCell(cell, true)));
    this.sample = dated;
    const width = this.header?.cells.length ?? Math.max(...dated.map(({ cells }) => cells.length));
    if (width > columnsMax) throw new InputError(`a table may have at most ${columnsMax} columns`);
    this.columns = Array.from({ length: width }, (_, column) => column);
    this.names = this.columns.map((column) => plainHeader(this.header?.cells[column] ?? ''));
  }

  /** The columns whose header suits a role, best first. */
  named(role: HeaderRole): number[] {
    const matching = (pattern: RegExp): number[] =>
      this.columns.filter((column) => pattern.test(this.names[column] ?? ''));
    return [...new Set(headerPatterns[role].flatMap(matching))];
  }

  /** The column with this header, or this number from 1. */
  chosen(name: string): number {
    const headers = this.header?.cells ?? [];
    const byName = headers.findIndex((header) => header.toLowerCase() === name.trim().toLowerCase());
    const column = byName >= 0 ? byName : /^\d+$/.test(name) ? Number(name) - 1 : -1;
    if (this.columns.includes(column)) return column;
    throw new InputError(
      `there is no column ${quoted(name)}; there are ${this.columns.map((each) => this.label(each)).join(', ')}`,
    );
  }

  label(column: number): string {
    const header = this.header?.cells[column];
    return header ? quoted(header) : `column ${column + 1}`;
  }

  /** The cells of a column that are not empty, from the first rows. */
  values(column: number): string[] {
    return this.sample.map(({ cells }) => cells[column] ?? '').filter((cell) => cell !== '');
  }

  mostly(column: number, test: (cell: string) => unknown): boolean {
    const values = this.values(column);
    return values.length > 0 && values.filter(test).length * 2 >= values.length;
  }
}

/** The last row that names a date and an amount before any is followed by data, or else the words above the data. */
function headerIndexOf(rows: Row[]): number {
  const isWords = ({ cells }: Row): boolean =>
    cells.filter((cell) => /\p{L}/u.test(cell)).length >= 2 &&
    !cells.some(
      (cell) =>
        readDateCell(cell) ?? (cell.includes('.') || cell.includes(',') ? readNumberCell(cell) : undefined),
    );
  const names = (row: Row, ...roles: HeaderRole[]): boolean =>
    row.cells.some((cell) => roles.some((role) => namesRole(cell, role)));
  const named = rows.flatMap((row, index) =>
    isWords(row) && names(row, 'date') && names(row, 'amount', 'in', 'out') ? index : [],
  );
  // A summary of the account may stand above the movements, as a narrower table of its own.
  const filled = (index: number): number => rows[index]?.cells.filter(Boolean).length ?? 0;
  const [first] = named;
  if (first !== undefined) {
    const isShort = (index: number, next = Infinity): boolean =>
      next - index <= 3 && filled(next) > filled(index);
    return named.find((index, at) => !isShort(index, named[at + 1])) ?? first;
  }
  const data = rows.findIndex(({ cells }) => looksLikeMovement(cells));
  const width = rows[data]?.cells.filter(Boolean).length ?? Infinity;
  return rows
    .slice(0, Math.max(data, 0))
    .findLastIndex((row, index) => isWords(row) && filled(index) >= width);
}
