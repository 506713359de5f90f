/**
 * Ledger's and hledger's command lines. Each reads its own options and lays out its reports as that program
 * does, from a journal file or from a book. Reports that only these command lines use live here, as does the
 * engine that programs import. Files and the date come from the host, so nothing here does I/O.
 */
export * from './books';
export * from './columns';
export * from './engine';
export type * from './host';
export * from './ledger/command-line';
export * from './ledger/help';
export * from './ledger/invocation';
export * from './ledger/run';
export * from './ledger/shell';
export * from './money';
export * from './hledger/command-line';
export * from './hledger/invocation';
export { helpFor, runHledger } from './hledger/run';
export * from './hledger/web';
