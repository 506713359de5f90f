/**
 * Balances, registers, budgets and financial statements. Each report is a function of a query and a
 * `ReportSource`, which is either a journal in memory or the read models, so both give the same answer.
 */
export * from './balance';
export * from './budget';
export * from './environment';
export * from './export';
export * from './journal-source';
export * from './market';
export * from './price-history';
export * from './query';
export * from './register';
export * from './series';
export * from './source';
export { matchingPostings, matchingTotals, SeriesTally } from './tally';
export * from './financial';
