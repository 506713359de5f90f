export * from './account-roles';
export * from './fiscal';
export * from './holdings';
export type * from './records';
export * from './roles';
export { accountNamed, withAccountNames } from './posting-rules';
export { findSubLedger } from './drafts';
export { accountWithRole, retainedEarningsOf, openingEntry } from './cycle';
export { completedAccount } from './charts';
