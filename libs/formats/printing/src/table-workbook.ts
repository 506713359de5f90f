import { decimalPlaces, type Quantity } from '@counterfoil/money';
import writeExcelFile, { type Row } from 'write-excel-file/node';

export type TableCell = string | { figure: Quantity };

export interface NamedTable {
  name: string;
  columns: string[];
  rows: TableCell[][];
}

const columnWidths = { least: 12, most: 60 };

/** A sheet for each table. Figures are numbers, and all else is text whatever it starts with. */
export function tablesAsWorkbook(tables: NamedTable[]): Promise<Buffer> {
  const cellOf = (cell: TableCell): Row[number] => {
    if (typeof cell === 'string') return { value: cell, type: String };
    const places = decimalPlaces(cell.figure);
    return {
      value: Number(cell.figure),
      type: Number,
      format: `#,##0${places ? `.${'0'.repeat(places)}` : ''}`,
    };
  };
  const sheets = tables.map(({ name, columns, rows }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: columns.map((title, at) => {
      const lengths = [title, ...rows.map((row) => row[at])].map((cell) =>
        typeof cell === 'string' ? cell.length : 0,
      );
      const widest = lengths.reduce((most, length) => Math.max(most, length + 2), columnWidths.least);
      return { width: Math.min(widest, columnWidths.most) };
    }),
    data: [
      columns.map((value) => ({ value, type: String, fontWeight: 'bold' }) as const),
      ...rows.map((row) => row.map(cellOf)),
    ],
  }));
  return writeExcelFile(sheets).toBuffer();
}
