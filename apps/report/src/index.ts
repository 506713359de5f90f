export { readBalanceChanges } from './balance-changes';
export * from './report-module';
export * from './report-service';
