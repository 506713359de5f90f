import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from './input-error';

export interface CsvRow {
  cells: string[];
  /** Where the row ends in its file. */
  line: number;
  raw: string;
}

/** Rows may differ in length, and empty lines are left out. `isLenient` lets a stray quote stand for itself. */
export function readCsv(
  text: string,
  path: string,
  { separator, isLenient = false }: { separator: string; isLenient?: boolean },
): CsvRow[] {
  try {
    const options = {
      delimiter: separator,
      bom: true,
      relax_column_count: true,
      relax_quotes: isLenient,
      skip_empty_lines: true,
      raw: true,
      info: true,
    };
    const parsed = parse(text.replace(/\r+\n|\r/g, '\n'), options) as unknown as {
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
