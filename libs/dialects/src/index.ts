export * from './books';
export * from './engine';
export type * from './host';
export * from './ledger/command-line';
export * from './ledger/help';
export * from './ledger/invocation';
export * from './ledger/run';
export * from './ledger/shell';
export * from './money';
