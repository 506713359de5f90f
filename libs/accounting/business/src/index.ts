/**
 * Every kind of record in one place, for code that handles them all: the type of each kind, the indexes and
 * list columns that are derived from a record, and the form in which the API shows it.
 */
export * from './derived';
export * from './document-events';
export * from './follow-up';
export * from './kinds';
export * from './presented';
export type * from './record-types';
