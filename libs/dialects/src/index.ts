export * from './ledger/command-line';
export * from './ledger/help';
export * from './ledger/run';
