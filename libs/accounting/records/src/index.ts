/**
 * What parties, items and documents have in common. Each is a record, saved whole in a `RecordChanged` event.
 * A command on records is a `Job`: it reads and writes through a `UnitOfWork`, and `decideJob` turns what it
 * did into events.
 */
export * from './accounts';
export * from './document';
export * from './figures';
export * from './holdings';
export * from './index-facts';
export * from './job';
export * from './kind';
export * from './master';
export * from './numbering';
export type * from './party';
export * from './rates';
export * from './summaries';
export * from './unit-of-work';
export * from './watched-postings';
