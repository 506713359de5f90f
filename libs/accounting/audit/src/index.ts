/**
 * Checks of a book's log that rely on nothing but the log and the auditor's own keys. Signed checkpoints show
 * that history was not rewritten, and an independent trial balance shows that the reports agree with it.
 */
export * from './changes';
export * from './checkpoints';
export * from './examine';
export * from './keys';
export * from './trial-balance';
