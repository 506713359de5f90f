import { readDateCell } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { columnsMax } from '../statement';
import type { Topic } from './languages';
import { Heading, sideOfMark } from './words';

export interface Row {
  line: number;
  cells: string[];
}

const sampledValuesMax = 500;

/** The rows under one header, and what their columns are called and hold. A file may have several. */
export class Table {
  readonly columns: number[];
  private readonly headings: Heading[];
  private readonly dated: Row[];
  private readonly samples = new Map<number, string[]>();

  constructor(
    readonly header: Row | undefined,
    /** The rows above the header. */
    readonly titles: Row[],
    readonly rows: Row[],
    /** The columns that some of its rows were written without. */
    readonly partial: number[] = [],
  ) {
    let [dateAt, date] = [0, ''];
    this.dated = rows.filter(({ cells }) => {
      // Most rows have their date where the one before had it.
      const cell = cells[dateAt] ?? '';
      if (cell !== '' && (cell === date || readDateCell(cell, true))) {
        date = cell;
        return true;
      }
      const found = cells.findIndex((cell) => /\d/.test(cell) && readDateCell(cell, true));
      dateAt = Math.max(found, 0);
      return found >= 0;
    });
    let width =
      header?.cells.length ?? this.dated.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
    if (width > columnsMax) throw new InputError(`a table may have at most ${columnsMax} columns`);
    // A last column of marks may have no header.
    if (this.values(width).length > 0 && this.values(width).every(sideOfMark)) width++;
    this.columns = Array.from({ length: width }, (_, column) => column);
    this.headings = this.columns.map((column) => new Heading(header?.cells[column] ?? ''));
  }

  heading(column: number): Heading {
    return this.headings[column] ?? new Heading('');
  }

  /** The columns whose header suits one of these topics, in the order of the topics. */
  named(...topics: Topic[]): number[] {
    return [
      ...new Set(topics.flatMap((topic) => this.columns.filter((column) => this.heading(column).is(topic)))),
    ];
  }

  /** The column with this header, or this number from 1. */
  find(name: string): number | undefined {
    const headers = this.header?.cells ?? [];
    const byName = headers.findIndex((header) => header.toLowerCase() === name.trim().toLowerCase());
    const column = byName >= 0 ? byName : /^\d+$/.test(name) ? Number(name) - 1 : -1;
    return this.columns.includes(column) ? column : undefined;
  }

  /** What `find` takes for a column. */
  nameOf(column: number): string {
    const header = this.header?.cells[column] ?? '';
    const isPlain = /^[^\p{Cc}:]{1,60}$/u.test(header) && !/^none$/i.test(header);
    return isPlain && this.find(header) === column ? header : String(column + 1);
  }

  label(column: number): string {
    const header = this.header?.cells[column];
    return header ? quoted(header) : `column ${column + 1}`;
  }

  /** The first cells of a column that are not empty. */
  values(column: number): string[] {
    let values = this.samples.get(column);
    if (values === undefined) {
      this.samples.set(column, (values = []));
      for (const { cells } of this.dated)
        if (cells[column] && values.push(cells[column]) >= sampledValuesMax) break;
    }
    return values;
  }

  mostly(column: number, test: (cell: string) => unknown): boolean {
    const values = this.values(column);
    return values.length > 0 && values.filter(test).length * 2 >= values.length;
  }
}
