/** What the answers of every feature share. */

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
  status: number;
  /** Stable, for programs to act on. */
  code: string;
  detail: string;
  field?: string;
  [extra: string]: unknown;
}

export const csvMedia = 'text/csv';
export const jsonLinesMedia = 'application/x-ndjson';
export const pdfMedia = 'application/pdf';
export const xlsxMedia = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
