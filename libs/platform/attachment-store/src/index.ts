/**
 * The bytes of a book's attachments, under their SHA-256, in SQLite or PostgreSQL. The log says which files a book
 * has. The store is not trusted: whatever is read from it is held against the hash in the log.
 */
export * from './attachment-store';
export * from './logged';
