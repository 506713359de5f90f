/**
 * A table that was saved again, by a spreadsheet or in another country, no longer looks quite as its rules expect.
 * Where only one reading is possible, it is made to fit them.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { InputError, quoted, type CsvRow } from '@counterfoil/text';
import { columnOf, type CsvRules } from '../csv-rules';
import { ordersFitting, readDateCell, type DateOrder } from './dates';
import { markShownBy, quantityOf, readNumberCell, type DecimalMark } from './numbers';
import { headerDepthMax, isRemark } from './rows';

/** Columns that were moved are put back, if the header has the names that the rules use. */
export function inRulesOrder(rows: CsvRow[], { columns }: CsvRules): CsvRow[] {
  const dateColumn = columns.indexOf('date');
  if (dateColumn < 0 || rows.some(({ cells }) => readDateCell(cells[dateColumn]?.trim() ?? ''))) return rows;
  const order = rows
    .slice(0, headerDepthMax)
    .map(({ cells }) => columns.map((name) => cells.findIndex((cell) => cell.trim().toLowerCase() === name)))
    .find((places) => !places.includes(-1) && places[dateColumn] !== dateColumn);
  return order ? rows.map((row) => ({ ...row, cells: order.map((place) => row.cells[place] ?? '') })) : rows;
}

export class TableFit {
  /** The index of the first row below the header. */
  readonly start: number;
  readonly mark: DecimalMark | undefined;
  private readonly dateColumn: number | undefined;
  private readonly amountColumns: number[];
  private readonly numberColumns: number[];
  private readonly rulesReadSigns: boolean;
  private readonly headerWidth: number;
  private order: DateOrder[] | undefined;

  constructor(
    private readonly rows: CsvRow[],
    private readonly rules: CsvRules,
    { skip, mark }: { skip: number; mark: DecimalMark | undefined },
  ) {
    const [dateColumn, ...otherDateColumns] = this.columnsIn(/^date$/);
    this.amountColumns = this.columnsIn(/^amount/);
    this.numberColumns = this.columnsIn(/^(amount|balance)/);
    this.dateColumn = otherDateColumns.length === 0 && this.amountColumns.length > 0 ? dateColumn : undefined;
    this.start = this.startAfter(skip);
    this.headerWidth = rows[this.start - 1]?.cells.length ?? Infinity;
    const numbers = rows
      .slice(this.start)
      .flatMap(({ cells }) =>
        this.numberColumns.map((column) => readNumberCell(cells[column]?.trim() ?? '')),
      );
    this.mark = markShownBy(numbers) ?? mark;
    this.rulesReadSigns = rules.conditionals.some(({ groups }) =>
      groups.flat().some(({ field, pattern }) => {
        const isOnAmount = field === undefined || this.amountColumns.includes(columnOf(rules, field));
        return isOnAmount && (field === undefined ? /-\$/ : /\\\(|\[\(|-\$|[a-z]/i).test(pattern.source);
      }),
    );
  }

  isRemark(cells: string[]): boolean {
    return this.dateColumn !== undefined && isRemark(cells, this.dateColumn, this.amountColumns);
  }

  /** The cells, with their numbers spelled as a journal would. */
  respelled(cells: string[]): string[] {
    const isSplit = (column: number): boolean => /^\d{1,3}(\.\d+)?$/.test(cells[column + 1] ?? '');
    if (cells.slice(this.headerWidth).some(Boolean) && this.numberColumns.some(isSplit))
      throw new InputError(
        'this row has more fields than the header; a number in it may lack its quotation marks',
      );
    return cells.map((cell, column) =>
      this.numberColumns.includes(column) ? this.number(cell.trim()) : cell,
    );
  }

  /** A date that does not fit the rules' format. Their order of day and month is never overruled. */
  date(text: string): IsoDate | undefined {
    const { dateColumn, rows, rules } = this;
    const readings = readDateCell(text, true);
    if (readings?.dmy !== undefined && readings.dmy === readings.mdy && readings.dmy === readings.ymd)
      return readings.dmy;
    if (dateColumn === undefined) return undefined;
    this.order ??= ordersFitting(rows.slice(this.start).map(({ cells }) => cells[dateColumn]?.trim() ?? ''));
    const [order, other] = this.order;
    const format = rules.settings.get('date-format') ?? '';
    const ruledOut = /^%-?[de]\W*%-?m/.test(format)
      ? 'mdy'
      : /^%-?m/.test(format) && !text.includes('.') && 'dmy';
    return order === undefined || other !== undefined || order === ruledOut ? undefined : readings?.[order];
  }

  private number(cell: string): string {
    const number = readNumberCell(cell);
    if (number === undefined) {
      // A journal would take the word in "about 12" for a commodity.
      if (/^\p{Ll}{2,}\.?\s+-?[\d.,]+$/u.test(cell)) throw new InputError(`${quoted(cell)} is not an amount`);
      return cell;
    }
    const quantity = quantityOf(number, this.mark);
    const isPlain = /^[-+]?[^\d\s(\u2010-\u2212]* ?-?[\d.,]+$|^-?[\d.,]+ ?(\p{Sc}|[A-Z]{3})$/u.test(cell);
    const fitsMark = number.values[this.mark ?? '.'] !== undefined || this.mark === undefined;
    if (quantity === undefined || (isPlain && fitsMark) || (this.rulesReadSigns && /[(a-z]|-$/i.test(cell)))
      return cell;
    return `${quantity.replace('.', this.mark ?? '.')}${number.unit === undefined ? '' : ` ${number.unit}`}`;
  }

  private columnsIn(fields: RegExp): number[] {
    const { rules } = this;
    const columns = [rules, ...rules.conditionals]
      .flatMap(({ assignments }) => [...assignments])
      .flatMap(([name, template]) => (fields.test(name) ? [...template.matchAll(/%([\p{L}\d_-]+)/gu)] : []))
      .map(([, name = '']) => columnOf(rules, name));
    return [...new Set(columns)].filter((column) => column >= 0);
  }

  /** Titles that were added above the header move it down. A row that may be a movement is never passed over. */
  private startAfter(skip: number): number {
    const { dateColumn, rows, amountColumns } = this;
    if (dateColumn === undefined) return skip;
    const hasAmount = (cells: string[]): boolean =>
      amountColumns.some((column) => readNumberCell(cells[column]?.trim() ?? ''));
    const hasDigits = (cells: string[]): boolean =>
      /^\W*\d|^\p{L}{3,9}\W+\d\d?\W+\d/u.test(cells[dateColumn] ?? '');
    const first = rows.findIndex(({ cells }) => hasDigits(cells) && hasAmount(cells));
    const header = rows.slice(0, Math.max(first, 0)).findLastIndex(({ cells }) => {
      const named = [dateColumn, ...amountColumns].map((column) => cells[column] ?? '');
      return named.every((cell) => /\p{L}/u.test(cell) && !/\d\d/.test(cell));
    });
    return Math.max(skip, header + 1);
  }
}
