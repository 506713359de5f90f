/** What the answers of every feature share. */

/**
 * A moment in UTC.
 * @format date-time
 */
export type Timestamp = string;

export interface Positioned {
  /** The place in the book's log that the answer reflects. */
  position: number;
}

export interface Created extends Positioned {
  id: string;
}

export interface CreatedMany extends Positioned {
  ids: string[];
}

/** RFC 9457 problem details. */
export interface ProblemDetails {
  type?: string;
  title?: string;
  status: number;
  /** Stable, for programs to act on. */
  code: string;
  detail: string;
  field?: string;
  /** Each field that is wrong, where a request was checked field by field. */
  errors?: { field: string; cause: string }[];
  [extra: string]: unknown;
}

export const csvMedia = 'text/csv';
export const jsonLinesMedia = 'application/x-ndjson';
export const pdfMedia = 'application/pdf';
export const xmlMedia = 'application/xml';
export const xlsxMedia = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
