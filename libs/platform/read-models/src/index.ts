/**
 * The tables that reports read, derived from the log. A `Projector` commits rows together with its checkpoint, so
 * it can be stopped at any time and its tables can be thrown away and made again. Each projector app decides on
 * its own rows and writes them. This library has what they share with the report service: the schema, the loop,
 * and the queries, which are written once for SQLite and PostgreSQL.
 */
export * from './balance-changes';
export * from './following';
export * from './projection-store';
export * from './projector';
export * from './read-models';
export * from './rows';
export * from './sql/audit-queries';
export { readWholeDictionaries } from './sql/dictionary';
export { pageOf, pagePositions, textPageOf, type TextPage } from './text-pages';
export { rewoundEventsMax, summaryPeriodsOf, type StoredLine } from './sql/summaries';
export type { Tables } from './sql/tables';
