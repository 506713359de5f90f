import type { NamedTable, TableCell } from '@counterfoil/printing';
import { asSpreadsheetText } from '@counterfoil/text';
import { stringify } from 'csv-stringify/sync';

export const csvType = 'text/csv; charset=utf-8';

const textOf = (cell: TableCell): string =>
  typeof cell === 'string' ? asSpreadsheetText(cell) : cell.figure;

export const csvLines = (rows: TableCell[][]): string => stringify(rows.map((row) => row.map(textOf)));

export const csvOf = ({ columns, rows }: NamedTable): string => csvLines([columns, ...rows]);
