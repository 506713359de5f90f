/** What every kind of workbook is turned into. */
import { dateOfSerial } from '@counterfoil/journal';
import { decimalPlaces, shiftPoint, withPlaces } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { bankFileBytesMax, columnsMax, tableCellsMax, textLengthMax } from '../statement';

export interface Sheet {
  name: string;
  /** As CSV with ISO dates and decimal points, each row on the line of its number. */
  text: string;
}

export const rowsMax = 1_048_576;
const sheetsMax = 100;
const daysFrom1900To1904 = 1_462;
const lastSerial = 2_958_465;
/** What a spreadsheet keeps. Further digits are the noise of binary floats. */
const significantDigits = 15;

export function checkSheetCount(count: number): void {
  if (count > sheetsMax) throw new InputError(`a workbook may have at most ${sheetsMax} sheets`);
}

export function isDateFormat(format: string): boolean {
  const code = format.slice(0, textLengthMax).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /[dy]/i.test(code) && !/[#?]|0\.0|standard/i.test(code);
}

/** A cell's number as it was typed, or the day that it counts to. */
export function numberText(value: string, { isDate = false, is1904 = false } = {}): string {
  const number = Number(value);
  if (!Number.isFinite(number) || value.trim() === '') return value;
  if (isDate && number >= 1 && number <= lastSerial)
    return dateOfSerial(number + (is1904 ? daysFrom1900To1904 : 0) + 1e-8);
  if (/^-?\d+(\.\d\d?)?$/.test(value)) return value;
  const [digits = '', exponent] = number.toExponential(significantDigits - 1).split('e');
  const quantity = Math.abs(number) < 1e-10 ? '0' : withPlaces(shiftPoint(digits, Number(exponent)), 0);
  // A fourth decimal keeps 1.234 from looking like a thousand.
  return decimalPlaces(quantity) === 3 ? `${quantity}0` : quantity;
}

/** Collects the cells of a workbook, one sheet after another. */
export class SheetWriter {
  private rows: string[][] = [];
  /** Cells can repeat one shared text without limit. */
  private characters = 0;
  private cells = 0;

  /** Both count from 0. */
  set(row: number, column: number, value: string): void {
    if (value === '') return;
    if (!(column >= 0 && column < columnsMax))
      throw new InputError(`a sheet may have at most ${columnsMax} columns`);
    if (!(row >= 0 && row < rowsMax)) throw new InputError(`a sheet may have at most ${rowsMax} rows`);
    if ((this.characters += value.length) > bankFileBytesMax)
      throw new InputError(`a workbook may hold at most ${bankFileBytesMax} characters`);
    const cells = (this.rows[row] ??= []);
    this.cells += Math.max(column + 1 - cells.length, 0);
    checkCellCount(this.cells);
    cells[column] = value;
  }

  finish(name: string): Sheet {
    const { rows } = this;
    [this.rows, this.cells] = [[], 0];
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    checkCellCount(width * rows.filter((row) => row.length > 0).length);
    const cell = (text = ''): string => text && `"${text.replaceAll('"', '""').replace(/[\r\n]+/g, ' ')}"`;
    const line = (row: string[] | undefined): string =>
      row?.length ? Array.from({ length: width }, (_, column) => cell(row[column])).join(',') : '';
    return { name, text: Array.from(rows, line).join('\n') };
  }
}

function checkCellCount(count: number): void {
  if (count > tableCellsMax) throw new InputError(`a sheet may have at most ${tableCellsMax} cells`);
}
