/**
 * Receipts and other evidence. A file's id is the SHA-256 of its bytes, and the log holds that id, so a file cannot
 * be swapped unnoticed. An entry or document names the files that it is recorded with. Since neither is ever edited,
 * what is attached or taken off later is a record of its own. The bytes are kept elsewhere, in `attachment-store`.
 */
export * from './attaching';
export * from './finding';
export * from './records';
