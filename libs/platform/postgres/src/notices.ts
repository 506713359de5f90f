/** Telling listeners of many books in few notifications. */
import type { Postgres } from './database';

/** A payload must stay under 8,000 bytes, and a book's name has at most 100. */
const booksPerNotice = 64;

/** An expression that notifies a channel of the books in a table, for the statement that moves them. */
export const noticeOf = (channel: string, table: string): string => `(
  SELECT count(*) FROM (
    SELECT pg_notify('${channel}', string_agg(book, ' '))
    FROM (SELECT book, row_number() OVER () / ${booksPerNotice} AS part FROM ${table}) numbered GROUP BY part) sent)`;

export function watchBooks(
  database: Postgres,
  channel: string,
  listener: (book: string) => void,
): () => void {
  return database.listen(channel, (payload) => payload.split(' ').forEach((book) => listener(book)));
}
