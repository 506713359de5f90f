/**
 * Bank statements. Their lines are staged, checked for duplicates, and then matched to what the book already
 * has or imported as something new. Reconciliation explains the gap between the bank's balance and the
 * book's.
 */
export * from './account-postings';
export * from './booking';
export * from './coding';
export * from './duplicates';
export * from './job-changes';
export * from './mapping';
export * from './matching';
export * from './open-documents';
export * from './posted-items';
export * from './reconciliation';
export * from './records';
export * from './staging';
export * from './suggestions';
export * from './undoing';
