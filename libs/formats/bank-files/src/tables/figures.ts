/** The numbers of a table, each read once. */
import {
  markShownBy,
  quantityOf,
  readDateCell,
  readNumberCell,
  type DecimalMark,
} from '@counterfoil/journal';
import { isNegative, isZero, type Quantity } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import type { Columns } from './columns';
import type { SortedRow } from './rows';
import type { Table } from './table';

/** Each is tried against each other. */
const numericColumnsMax = 100;

export const isEmptyCell = (cell = ''): boolean => /^[-–—/]*$/.test(cell);

export class Figures {
  /** The places in `rows` of those that are movements. */
  readonly movements: number[];
  /** The columns that hold numbers, or nothing. */
  readonly numeric: number[];
  private readonly read = new Map<number, (Quantity | undefined)[]>();
  private readonly moving = new Map<number, number[]>();

  constructor(
    readonly table: Table,
    readonly rows: SortedRow[],
    { date, otherDates, id, account, status }: Columns,
    /** For a number that can be read in two ways. */
    readonly mark: DecimalMark,
  ) {
    this.movements = rows.flatMap(({ kind }, at) => (kind === 'movement' ? at : []));
    this.numeric = table.columns.filter((column) => {
      if ([date, id, account, status].includes(column)) return false;
      const heading = table.heading(column);
      const values = table.values(column).filter((cell) => !isEmptyCell(cell));
      if (heading.namesAmount && !heading.namesDate)
        return values.length === 0 || values.some(readNumberCell);
      const numbers = values.filter((cell) => readNumberCell(cell) && !readDateCell(cell));
      return !otherDates.includes(column) && numbers.length * 2 >= values.length;
    });
    if (this.numeric.filter((column) => table.values(column).length > 0).length > numericColumnsMax)
      throw new InputError(`a table without rules may have at most ${numericColumnsMax} columns of numbers`);
  }

  quantity(cell: string | undefined): Quantity | undefined {
    const number = cell ? readNumberCell(cell) : undefined;
    return number && quantityOf(number, this.mark);
  }

  /** For each row. */
  in(column: number): (Quantity | undefined)[] {
    let quantities = this.read.get(column);
    if (quantities === undefined)
      this.read.set(column, (quantities = this.rows.map(({ cells }) => this.quantity(cells[column]))));
    return quantities;
  }

  /** The places of the movements that have a number other than zero in a column. */
  filled(column: number): number[] {
    const quantities = this.in(column);
    const places = this.moving.get(column) ?? this.movements.filter((at) => !isZero(quantities[at] ?? '0'));
    this.moving.set(column, places);
    return places;
  }

  nonZero(column: number): Quantity[] {
    const quantities = this.in(column);
    return this.filled(column).map((at) => quantities[at] ?? '0');
  }

  isComplete(column: number): boolean {
    const quantities = this.in(column);
    return this.movements.every((at) => quantities[at] !== undefined);
  }

  isUnsigned(column: number): boolean {
    return !this.nonZero(column).some(isNegative);
  }

  /** It has a sign, a decimal mark or a currency, which a reference number lacks. */
  looksLikeMoney(column: number): boolean {
    return this.table.values(column).some((cell) => /[^\d']/.test(cell) && readNumberCell(cell));
  }

  /** The mark that the numbers of these columns show. */
  markIn(columns: number[]): DecimalMark | undefined {
    const { rows } = this;
    const numbers = function* (): Iterable<ReturnType<typeof readNumberCell>> {
      for (const { kind, cells, figure } of rows) {
        if (figure !== undefined) yield readNumberCell(figure);
        if (kind !== 'undated')
          for (const column of columns) if (cells[column]) yield readNumberCell(cells[column]);
      }
    };
    return markShownBy(numbers());
  }
}

export const isMostlyNegative = (quantities: Quantity[]): boolean =>
  quantities.filter(isNegative).length * 2 > quantities.length;
