/**
 * Double-entry bookkeeping as two pure functions. `decide` turns a command into events, or refuses it;
 * `evolve` folds events into the catalog that the next decision reads. Every entry of a book, whether it
 * comes from the API, a journal or a document, has the model that is defined here.
 */
export * from './account';
export * from './balancing';
export * from './book-name';
export * from './catalog';
export * from './commands';
export * from './contact-details';
export * from './decide';
export * from './entry';
export * from './events';
export * from './evolve';
export * from './history';
export * from './limits';
export * from './names';
export * from './needs';
export * from './prices';
export type * from './record-change';
export * from './refusal';
export * from './refusal-codes';
export * from './reversal';
export * from './timeline';
export * from './company';
export { isSame, patched, type Patch } from './patch';
export { checkImportedEntries, completeDrafts, postEntries } from './decide-entries';
