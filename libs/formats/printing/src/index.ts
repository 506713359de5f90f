/**
 * Lays out finished statements and invoices for people to read. Text and CSV are here. PDF and workbooks have
 * entry points of their own (`/pdf`, `/invoice-pdf`, `/workbook`), so that their large packages load only
 * when asked for.
 */
export * from './plain';
export type { NamedTable, TableCell } from './table-workbook';
export type { PrintedRow, PrintedTable } from './table-pdf';
