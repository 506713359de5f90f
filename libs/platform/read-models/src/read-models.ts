import type { RecordSource } from '@counterfoil/records';
import type { BookEntry, ReportSource } from '@counterfoil/reports';
import type { AuditQueries } from './sql/audit-queries';

export interface BookSource extends ReportSource {
  records: RecordSource;
  audit: AuditQueries;
  entry(id: string): Promise<(BookEntry & { reversedBy?: string }) | undefined>;
  /** By position or id, in no order. */
  entriesAt(wanted: (number | string)[]): Promise<BookEntry[]>;
}

export interface DueHold {
  sort: string;
  book: string;
  id: string;
}

/** The reading side of the projections. */
export interface ReadModels {
  /** How far every projection of the book has come; 0 if one has not begun. */
  position(book: string): Promise<number>;
  /** Changes whenever a projection of a book is thrown away beside a running service. */
  removals(): Promise<number>;
  /** As `position`, for those of these books, or of all, that have begun. */
  positions(books?: string[]): Promise<Map<string, number>>;
  /** The last position recorded at or before an ISO 8601 time in UTC. */
  positionAt(book: string, time: string): Promise<number>;
  /** The book as of a position that the projections have reached. It stays the same while they move on. */
  source(book: string, position: number): Promise<BookSource>;
  /** The books with a schedule that is due at this ISO 8601 time in UTC. The others cost nothing. */
  booksDue(time: string): Promise<string[]>;
  /** A page of the open holds of all books that have expired by that time, the earliest first. */
  holdsDue(time: string, limit: number, after?: DueHold): Promise<DueHold[]>;
  /** A hint that a projection of a book has moved. Returns a function that stops watching. */
  watch(listener: (book: string) => void): () => void;
  close(): Promise<void>;
}

/** The read models cannot answer now, but will later: they are being rebuilt, or are too busy. */
export class ReadModelsUnavailable extends Error {
  override name = 'ReadModelsUnavailable';
}
