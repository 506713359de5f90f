/**
 * Banks export the same facts in many formats. This library tells the format from the bytes and reads each
 * into one kind of statement: an account, its lines and the balances that the bank states. Matching those
 * lines to a book is the banking library's job.
 */
export * from './doubt';
export * from './read';
export * from './statement';
export * from './table-with-rules';
