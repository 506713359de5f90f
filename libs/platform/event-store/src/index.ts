/**
 * The log, which is the books: one stream of events for each book, only ever appended to. Positions have no gaps
 * and each event holds the hash of the one before, so a lost or changed event shows when it is read. This entry
 * point has the ports and the checks. The stores are under `/sqlite`, `/postgres` and `/kurrentdb`, and pass one
 * contract suite.
 */
export { bookNamePattern, isBookName } from '@counterfoil/ledger';
export * from './batched-log';
export * from './chain';
export * from './check-log';
export * from './checksums';
export * from './copy';
export * from './damage';
export * from './event-id';
export * from './event-store';
export * from './packing/packed-text';
export * from './snapshot-store';
export * from './verify';
