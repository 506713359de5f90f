import { CsvError, parse } from 'csv-parse/sync';
import { withPlainLineEnds } from './decode';
import { InputError } from './input-error';

export interface CsvRow {
  cells: string[];
  /** Where the row ends in its file. */
  line: number;
  raw: string;
}

export interface CsvOptions {
  separator: string;
  /** A stray quote stands for itself. */
  isLenient?: boolean;
  /** Spaces may come before a cell's opening quote. */
  skipsIndent?: boolean;
}

/** Rows may differ in length, and empty lines are left out. */
export function readCsv(
  text: string,
  path: string,
  { separator, isLenient = false, skipsIndent = false }: CsvOptions,
): CsvRow[] {
  try {
    const options = {
      delimiter: separator,
      bom: true,
      relax_column_count: true,
      relax_quotes: isLenient,
      ltrim: skipsIndent && separator !== '\t',
      skip_empty_lines: true,
      raw: true,
      info: true,
    };
    const parsed = parse(withPlainLineEnds(text), options) as unknown as {
      record: string[];
      raw: string;
      info: { lines: number };
    }[];
    return parsed.map(({ record, raw, info }) => ({
      cells: record,
      line: info.lines,
      raw: raw.replace(/^\n+|\n+$/g, ''),
    }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${path}:${String(error['lines'])}: this is not valid CSV: ${error.message}`);
  }
}

/** A spreadsheet would run a cell that starts like a formula. */
export function asSpreadsheetText(text: string): string {
  return /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}
